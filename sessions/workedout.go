package sessions

import (
	"slices"
	"strconv"
	"strings"
)

// MarkWorkedOut lists in s.WorkedOut each key that s has and given has not,
// where s is given with its gaps filled. Keys that given lists stay listed.
func (s *Session) MarkWorkedOut(given *Session) error {
	filled, err := s.tree()
	if err != nil {
		return err
	}
	before, err := given.tree()
	if err != nil {
		return err
	}
	s.WorkedOut = slices.Clone(given.WorkedOut)
	filled.remove("worked_out")
	for _, key := range addedKeys("", filled, before) {
		if !slices.Contains(s.WorkedOut, key) {
			s.WorkedOut = append(s.WorkedOut, key)
		}
	}
	return nil
}

// addedKeys returns the keys of filled that before lacks. It names an object
// or list that is wholly new by its own key.
func addedKeys(key string, filled, before *node) []string {
	if before == nil && key != "method" {
		return []string{key}
	}
	var added []string
	for i, item := range filled.items {
		name := strconv.Itoa(i)
		if filled.kind == objectNode {
			name = filled.keys[i]
		}
		if name == "path" && before != nil && before.kind == stringNode {
			continue // a table that was only a path
		}
		added = append(added, addedKeys(joinKey(key, name), item, before.child(name))...)
	}
	return added
}

// IsWorkedOut reports whether a run filled in the key's value.
func (s *Session) IsWorkedOut(key string) bool {
	return slices.ContainsFunc(s.WorkedOut, func(listed string) bool { return within(key, listed) })
}

// within reports whether key is outer or lies below it.
func within(key, outer string) bool { return key == outer || strings.HasPrefix(key, outer+".") }

// AsGiven returns a copy of the session without the values that a run filled
// in, so that they are worked out again.
func (s *Session) AsGiven() (*Session, error) {
	root, err := s.tree()
	if err != nil {
		return nil, err
	}
	root.remove("worked_out")
	for _, key := range slices.Backward(s.WorkedOut) {
		if parts := splitKey(key); len(parts) > 0 {
			if parent := root.at(parts[:len(parts)-1]); parent != nil {
				parent.remove(parts[len(parts)-1])
			}
		}
	}
	return fromTree(root, s.Dir)
}

// stillWorkedOut returns the keys that remain worked out in edited, which is s
// after the user changed the key with those parts.
func (s *Session) stillWorkedOut(edited *Session, parts []string) []string {
	if len(s.WorkedOut) == 0 {
		return nil
	}
	before, _ := s.tree() // both were just made from trees
	after, _ := edited.tree()
	key := strings.Join(parts, ".")
	var kept []string
	var keep func(listed string)
	keep = func(listed string) {
		was, now := before.at(splitKey(listed)), after.at(splitKey(listed))
		switch {
		case was == nil || now == nil || within(listed, key):
		case within(key, listed):
			for _, name := range now.keys {
				keep(listed + "." + name)
			}
		case was.line() == now.line(): // not so when an entry above it was removed
			kept = append(kept, listed)
		}
	}
	for _, listed := range s.WorkedOut {
		keep(listed)
	}
	return kept
}
