package sessions

import (
	"slices"
	"strconv"
	"strings"

	"invertty/internal/text"
)

// splitKey returns the parts of "wells.0.kb_m", or of "wells[0].kb_m".
func splitKey(key string) []string {
	return strings.FieldsFunc(key, func(r rune) bool { return r == '.' || r == '[' || r == ']' })
}

// Get returns a key's value as it would be typed for Set, and whether the
// session has it.
func (s *Session) Get(key string) (value string, ok bool) {
	root, err := s.tree()
	if err != nil {
		return "", false
	}
	parts := splitKey(key)
	n := root.at(parts)
	if last := len(parts) - 1; n == nil && last > 0 && parts[last] == "path" {
		// A table that is written as its path alone.
		if table := root.at(parts[:last]); table != nil && table.kind == stringNode {
			n = table
		}
	}
	switch {
	case n == nil:
		return "", false
	case n.kind == stringNode:
		return n.text, true
	}
	return n.line(), true
}

// Set returns a copy of the session with one key changed. The key is dotted,
// with list entries counted from 0; the entry after the last adds one. The
// value is JSON, but a text needs no quotes and a list no brackets. An empty
// value, "auto" or "null" removes the key, so that it is worked out again.
func (s *Session) Set(key, value string) (*Session, error) {
	parts := splitKey(key)
	if len(parts) == 0 {
		return nil, keyErrorf("", "expected a key, such as method.name")
	}
	key = strings.Join(parts, ".")
	f, err := s.Field(key)
	if err != nil {
		return nil, err
	}
	root, err := s.tree()
	if err != nil {
		return nil, err
	}
	if err := setNode(root, Describe(s.methodName()), parts, f.parse(value)); err != nil {
		return nil, err
	}
	if i := slices.Index(parts, "wavelet"); i >= 0 && i+1 < len(parts) && parts[i+1] != "estimate" {
		if wavelet := root.at(parts[:i+1]); wavelet != nil {
			wavelet.remove("estimate")
		}
	}
	if key == "method.name" {
		s.keepSharedParams(root)
	}
	edited, err := fromTree(root, s.Dir)
	if err != nil {
		return nil, err
	}
	edited.WorkedOut = s.stillWorkedOut(edited, parts)
	return edited, nil
}

// parse reads a typed value, and returns nil for one that removes the key.
func (f Field) parse(value string) *node {
	value = strings.TrimSpace(value)
	if value == "" || value == "null" || value == "auto" && !slices.Contains(f.Choices, value) {
		return nil
	}
	if on, ok := map[string]string{"on": "true", "yes": "true", "off": "false", "no": "false"}[value]; ok && f.Kind == KindSwitch {
		value = on
	}
	n, err := parseJSON(value)
	if err == nil {
		n.forgetLines()
	}
	switch f.Kind {
	case KindText, KindPath, KindChoice:
		if err != nil || n.kind != stringNode {
			return textNode(value)
		}
	case KindNumbers, KindInterval, KindTexts:
		if err != nil || n.kind != listNode {
			return f.parseList(value)
		}
	}
	if x, isNumber := text.Number(value, '.'); err != nil && isNumber {
		return numberOf(x) // .5 or +3, which JSON refuses
	} else if err != nil {
		return textNode(value)
	}
	return n
}

func (f Field) parseList(value string) *node {
	item := Field{Kind: KindNumber}
	if f.Kind == KindTexts {
		item.Kind = KindText
	}
	list := &node{kind: listNode}
	for _, word := range strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune("[], ", r) }) {
		n := item.parse(word)
		if n == nil {
			n = textNode(word)
		}
		list.items = append(list.items, n)
	}
	return list
}

// setNode puts value at a key that root's description knows, making the
// objects on the way. A nil value removes the key.
func setNode(n *node, root Field, parts []string, value *node) error {
	for i, part := range parts {
		if index, _ := strconv.Atoi(part); n.kind == listNode && (index < 0 || index > len(n.items)) {
			return keyErrorf(strings.Join(parts[:i+1], "."), "there are %d entries, counted from 0", len(n.items))
		}
		next := n.child(part)
		switch f, _ := root.below(parts[:i+1]); {
		case i == len(parts)-1 && value == nil:
			n.remove(part)
			return nil
		case i == len(parts)-1:
			next = value
		case next == nil && value == nil:
			return nil
		case next == nil && f.Kind == KindList:
			next = &node{kind: listNode}
		case next == nil:
			next = &node{kind: objectNode}
		case next.kind == stringNode: // a table that was only a path
			next = object("path", next)
		}
		n.put(part, next)
		n = next
	}
	return nil
}

// keepSharedParams drops, after a change of method, each parameter but the
// switches and choices that the user set and the new method also takes. A
// number that suits one method need not suit another.
func (s *Session) keepSharedParams(root *node) {
	method := root.child("method")
	name := method.child("name")
	if name == nil {
		root.remove("method")
		return
	}
	if name.text == s.methodName() {
		return
	}
	described := Field{Fields: methodFields(findMethod(name.text))}
	for _, param := range slices.Clone(method.keys) {
		f, unknown := described.member("method", param)
		shared := unknown == nil && (f.Kind == KindSwitch || f.Kind == KindChoice) && f.check(param, method.child(param)) == nil
		if param != "name" && (!shared || slices.Contains(s.WorkedOut, "method."+param)) {
			method.remove(param)
		}
	}
}
