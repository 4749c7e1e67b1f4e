package sessions

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"invertty/internal/text"
)

// A KeyError is a fault in one key of a session.
type KeyError struct {
	Key     string // dotted, such as "wells.0.kb_m"
	Problem string
	line    int
}

func (e *KeyError) Error() string {
	message := e.Problem
	if e.Key != "" {
		message = e.Key + ": " + message
	}
	if e.line > 0 {
		message = fmt.Sprintf("line %d: %s", e.line, message)
	}
	return message
}

func keyErrorf(key, format string, args ...any) *KeyError {
	return &KeyError{Key: key, Problem: fmt.Sprintf(format, args...)}
}

func (e *KeyError) at(n *node) *KeyError {
	e.line = n.fileLine
	return e
}

func joinKey(above, name string) string { return strings.TrimPrefix(above+"."+name, ".") }

// member returns the field of that name within f, whose own key is above.
func (f Field) member(above, name string) (Field, *KeyError) {
	var names []string
	for _, member := range f.Fields {
		if member.Name == name {
			return member, nil
		}
		names = append(names, member.Name)
	}
	key := joinKey(above, name)
	if names == nil {
		return f, keyErrorf(key, "unknown key; %s is one value, and is set as a whole", above)
	}
	if near := text.Nearest(name, names); near != "" {
		return f, keyErrorf(key, "unknown key; did you mean %q?", near)
	}
	return f, keyErrorf(key, "unknown key; the keys here are %s", strings.Join(names, ", "))
}

// check reports the first key of n that is unknown, of the wrong type or out
// of range. It drops keys that are null, which means left out.
func (f Field) check(key string, n *node) *KeyError {
	switch {
	case n.kind == objectNode && (f.Kind == KindObject || f.Kind == KindTable):
		return f.checkMembers(key, n)
	case n.kind == listNode && f.Kind == KindList:
		return f.checkItems(key, n, KindObject)
	case n.kind == listNode && f.Kind == KindTexts:
		return f.checkItems(key, n, KindText)
	case n.kind == listNode && (f.Kind == KindNumbers || f.Kind == KindInterval):
		return f.checkNumbers(key, n)
	case n.kind == numberNode && slices.Contains([]Kind{KindNumber, KindInteger, KindInterval, KindSource, KindColumn}, f.Kind):
		return f.checkNumber(key, n)
	case n.kind == stringNode && f.Kind == KindChoice:
		return f.checkChoice(key, n)
	case n.kind == stringNode && slices.Contains([]Kind{KindText, KindPath, KindSource, KindColumn, KindTable}, f.Kind),
		n.kind == boolNode && f.Kind == KindSwitch:
		return nil
	}
	return keyErrorf(key, "expected %s, found %s", f.Expects(), abridge(n.line())).at(n)
}

func (f Field) checkMembers(key string, n *node) *KeyError {
	for _, name := range slices.Clone(n.keys) {
		value := n.child(name)
		member, err := f.member(key, name)
		if err != nil {
			return err.at(value)
		}
		if value.kind == nullNode {
			n.remove(name)
		} else if err := member.check(joinKey(key, name), value); err != nil {
			return err
		}
	}
	for _, member := range f.Fields {
		// A missing text is caught later, so that a draft can be edited; a
		// missing number would silently become 0.
		if member.Required && member.Kind == KindNumber && n.child(member.Name) == nil {
			return keyErrorf(joinKey(key, member.Name), "is missing").at(n)
		}
	}
	return nil
}

func (f Field) checkItems(key string, n *node, kind Kind) *KeyError {
	f.Kind = kind
	for i, item := range n.items {
		if err := f.check(joinKey(key, strconv.Itoa(i)), item); err != nil {
			return err
		}
	}
	return nil
}

func (f Field) checkNumbers(key string, n *node) *KeyError {
	count := len(n.items)
	if f.Len > 0 && count != f.Len || f.Kind == KindInterval && (count < 1 || count > 2) {
		return keyErrorf(key, "expected %s, found %s", f.Expects(), abridge(n.line())).at(n)
	}
	if err := f.checkItems(key, n, KindNumber); err != nil {
		return err
	}
	for i := 1; i < count; i++ {
		a, _ := strconv.ParseFloat(n.items[i-1].text, 64)
		b, _ := strconv.ParseFloat(n.items[i].text, 64)
		if f.Rising && b <= a || f.Kind == KindInterval && b < a {
			return keyErrorf(key, "the numbers must rise, but %v follows %v", b, a).at(n)
		}
	}
	return nil
}

func (f Field) checkNumber(key string, n *node) *KeyError {
	x, err := strconv.ParseFloat(n.text, 64)
	whole := f.Kind == KindInteger || f.Kind == KindColumn
	if err != nil || x < f.Min || x > f.Max || whole && x != math.Trunc(x) {
		return keyErrorf(key, "expected %s, found %s", f.Expects(), abridge(n.text)).at(n)
	}
	if whole {
		n.text = strconv.FormatFloat(x, 'f', 0, 64) // 1177.0, as a spreadsheet writes it
	}
	return nil
}

func (f Field) checkChoice(key string, n *node) *KeyError {
	if slices.Contains(f.Choices, n.text) {
		return nil
	}
	if near := text.Nearest(n.text, f.Choices); near != "" {
		return keyErrorf(key, "there is no %s; did you mean %q?", abridge(n.line()), near).at(n)
	}
	return keyErrorf(key, "expected %s, found %s", f.Expects(), abridge(n.line())).at(n)
}

// Expects says in words what the key takes, with its range and unit.
func (f Field) Expects() string {
	bounds := ""
	if f.Max < 1e9 {
		bounds = strings.TrimSpace(fmt.Sprintf("from %g to %g %s", f.Min, f.Max, f.Unit))
	} else if f.Min > 0 {
		bounds = "above 0"
	}
	count := "a list of"
	if f.Len > 0 {
		count = fmt.Sprintf("a list of %d", f.Len)
	}
	return strings.TrimSpace(map[Kind]string{
		KindNumber:   "a number " + bounds,
		KindInteger:  "a whole number " + bounds,
		KindSwitch:   "true or false",
		KindChoice:   "one of " + strings.Join(f.Choices, ", "),
		KindText:     "a text",
		KindPath:     "a path",
		KindNumbers:  count + " numbers " + bounds,
		KindTexts:    "a list of names",
		KindInterval: "a number or [from, to], " + bounds,
		KindSource:   "a path, or a number " + bounds,
		KindColumn:   "a heading or a column's number",
		KindTable:    "a path, or an object with a path",
		KindObject:   "an object",
		KindList:     "a list of objects",
	}[f.Kind])
}

// abridge shortens a value that is quoted in a message.
func abridge(value string) string {
	const most = 40
	if runes := []rune(value); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return value
}
