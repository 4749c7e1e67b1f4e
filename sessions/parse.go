package sessions

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Limits on a session's shape, far above real use. They keep a hostile or
// mistaken file from costing more than its size.
const (
	maxDepth   = 16
	maxMembers = 256
)

// parseJSON returns the tree of a JSON text. A syntax error gives its line and
// column.
func parseJSON(source string) (*node, error) {
	if strings.TrimSpace(source) == "" {
		return nil, errors.New("it is empty; `invertty new` drafts a session from data files")
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(source), new(json.RawMessage)); errors.As(err, &syntax) {
		return nil, syntaxError(source, syntax)
	}
	p := parser{source: source, decoder: json.NewDecoder(strings.NewReader(source)), line: 1}
	p.decoder.UseNumber()
	return p.value(0)
}

func syntaxError(source string, err *json.SyntaxError) error {
	at := max(0, min(int(err.Offset), len(source))-1)
	before := source[:at]
	line := 1 + strings.Count(before, "\n")
	column := 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
	hint := ""
	switch c := source[at]; {
	case strings.Contains(err.Error(), "escape"):
		hint = `; write a backslash as \\, or use / in paths`
	case (c == '}' || c == ']') && strings.HasSuffix(strings.TrimSpace(before), ","):
		hint = "; remove the comma before it"
	case c == '/' || c == '#':
		hint = "; JSON has no comments"
	case strings.HasPrefix(source[at:], "\u00a0"):
		hint = "; it is a no-break space, as in text copied from a web page: type a plain one"
	case c == '`':
		hint = "; remove the ``` lines round the JSON"
	case c == '\'' || strings.HasPrefix(source[at:], "“"):
		hint = `; use straight double quotes, "`
	}
	return fmt.Errorf("line %d, column %d: %v%s", line, column, err, hint)
}

// A parser builds nodes from text that is known to be valid JSON.
type parser struct {
	source  string
	decoder *json.Decoder
	line    int // of the last token
	counted int // bytes whose lines are counted
}

func (p *parser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	end := int(p.decoder.InputOffset())
	p.line += strings.Count(p.source[p.counted:end], "\n")
	p.counted = end
	return token, err
}

func (p *parser) value(depth int) (*node, error) {
	token, err := p.token()
	if err != nil {
		return nil, err
	}
	n := &node{fileLine: p.line}
	switch token := token.(type) {
	case bool:
		n.kind, n.text = boolNode, strconv.FormatBool(token)
	case json.Number:
		n.kind, n.text = numberNode, token.String()
	case string:
		n.kind, n.text = stringNode, token
	case json.Delim:
		if depth == maxDepth {
			return nil, fmt.Errorf("line %d: brackets are nested more than %d deep", p.line, maxDepth)
		}
		n.kind = listNode
		if token == '{' {
			n.kind = objectNode
		}
		return n, p.children(n, depth)
	}
	return n, nil
}

func (p *parser) children(n *node, depth int) error {
	for p.decoder.More() {
		if n.kind == objectNode {
			token, err := p.token()
			if err != nil {
				return err
			}
			key, _ := token.(string)
			if first := n.child(key); first != nil {
				return fmt.Errorf("line %d: %q is already set on line %d; keep one", p.line, key, first.fileLine)
			}
			if len(n.keys) == maxMembers {
				return fmt.Errorf("line %d: an object has more than %d keys", p.line, maxMembers)
			}
			n.keys = append(n.keys, key)
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		n.items = append(n.items, item)
	}
	_, err := p.token()
	return err
}
