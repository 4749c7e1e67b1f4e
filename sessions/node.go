package sessions

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A node is a JSON value that remembers the order of its keys and where it
// stood in the file. Checking, editing and printing work on nodes.
type node struct {
	kind     nodeKind
	text     string   // of a string, number or bool
	keys     []string // of an object, one for each of items
	items    []*node
	fileLine int // the line in the file, from 1; 0 if it came from no file
}

type nodeKind int

const (
	nullNode nodeKind = iota
	boolNode
	numberNode
	stringNode
	listNode
	objectNode
)

func textNode(text string) *node { return &node{kind: stringNode, text: text} }

// numberOf spells x as encoding/json does. A NaN or Inf, which JSON lacks,
// becomes a word that no parser accepts, so that it cannot be saved unnoticed.
func numberOf(x float64) *node {
	text, err := json.Marshal(x)
	if err != nil {
		text = fmt.Append(nil, x)
	}
	return &node{kind: numberNode, text: string(text)}
}

// child returns the member or element with that key or index, or nil.
func (n *node) child(key string) *node {
	if n == nil {
		return nil
	}
	if i := n.position(key); i >= 0 {
		return n.items[i]
	}
	return nil
}

func (n *node) position(key string) int {
	if n.kind != listNode {
		return slices.Index(n.keys, key)
	}
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(n.items) {
		return i
	}
	return -1
}

// at follows the parts of a key down from n, and returns nil where it ends.
func (n *node) at(parts []string) *node {
	for _, part := range parts {
		n = n.child(part)
	}
	return n
}

// put replaces a child, or adds one at the end.
func (n *node) put(key string, value *node) {
	if i := n.position(key); i >= 0 {
		n.items[i] = value
		return
	}
	n.items = append(n.items, value)
	if n.kind == objectNode {
		n.keys = append(n.keys, key)
	}
}

func (n *node) remove(key string) {
	if i := n.position(key); i >= 0 {
		n.items = slices.Delete(n.items, i, i+1)
		if n.kind == objectNode {
			n.keys = slices.Delete(n.keys, i, i+1)
		}
	}
}

// line returns the value as JSON on one line.
func (n *node) line() string {
	switch n.kind {
	case nullNode:
		return "null"
	case stringNode:
		return quote(n.text)
	case listNode, objectNode:
		return n.joined("", ", ", "", (*node).line)
	}
	return n.text
}

// indented returns the value as JSON with a key on each line, so that two
// sessions diff well. Lists of numbers and short lists stay on one line.
func (n *node) indented(margin string) string {
	const shortLine = 72
	if len(n.items) == 0 {
		return n.line()
	}
	if first := n.items[0].kind; n.kind == listNode && first != objectNode {
		if line := n.line(); first == numberNode || len(line) <= shortLine {
			return line
		}
	}
	inner := margin + "  "
	return n.joined("\n"+inner, ",\n"+inner, "\n"+margin, func(item *node) string { return item.indented(inner) })
}

func (n *node) joined(before, between, after string, print func(*node) string) string {
	parts := make([]string, len(n.items))
	for i, item := range n.items {
		parts[i] = print(item)
		if n.kind == objectNode {
			parts[i] = quote(n.keys[i]) + ": " + parts[i]
		}
	}
	body := before + strings.Join(parts, between) + after
	if n.kind == objectNode {
		return "{" + body + "}"
	}
	return "[" + body + "]"
}

// quote returns text as a JSON string, with <, > and & left readable.
func quote(text string) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}

// forgetLines marks a tree as coming from no file.
func (n *node) forgetLines() {
	n.fileLine = 0
	for _, item := range n.items {
		item.forgetLines()
	}
}

func object(key string, value *node) *node {
	return &node{kind: objectNode, keys: []string{key}, items: []*node{value}}
}

func texts(values ...string) *node {
	list := &node{kind: listNode}
	for _, value := range values {
		list.items = append(list.items, textNode(value))
	}
	return list
}
