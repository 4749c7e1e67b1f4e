package sessions

import (
	"encoding/json"
	"fmt"

	"invertty/algos"
)

// A Method names a method and holds the parameters that are set. In JSON they
// stand beside the name.
type Method struct {
	Name   string
	Values algos.Values
}

// IsZero reports whether nothing is set.
func (m Method) IsZero() bool { return m.Name == "" && len(m.Values) == 0 }

// findMethod returns the method of that name, or nil.
func findMethod(name string) *algos.Method {
	for _, m := range methods {
		if m.Name == name {
			return m
		}
	}
	return nil
}

// methodName returns the method that the session names, or the default for
// its inputs.
func (s *Session) methodName() string {
	switch {
	case s.Method.Name != "":
		return s.Method.Name
	case s.IsPrestack():
		return "simultaneous"
	}
	return "model-based"
}

// ChosenMethod returns the method that the session names, or the default for
// its inputs.
func (s *Session) ChosenMethod() (*algos.Method, error) {
	if m := findMethod(s.methodName()); m != nil {
		return m, nil
	}
	return nil, fmt.Errorf("method.name: there is no method %q; `invertty methods` lists them", s.methodName())
}

// MarshalJSON writes the name, then the parameters in the method's own order.
func (m Method) MarshalJSON() ([]byte, error) {
	members := object("name", textNode(m.Name))
	if described := findMethod(m.Name); described != nil {
		for _, p := range described.Params {
			if value, ok := m.Values[p.Name]; ok {
				members.put(p.Name, valueNode(p.Kind, value))
			}
		}
	}
	return []byte(members.line()), nil
}

// UnmarshalJSON reads the name and whatever parameters stand beside it.
func (m *Method) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	*m = Method{}
	for name, raw := range members {
		var value algos.Value
		var err error
		switch {
		case name == "name":
			err = json.Unmarshal(raw, &m.Name)
		case raw[0] == '"':
			err = json.Unmarshal(raw, &value.Choice)
		case raw[0] == '[':
			err = json.Unmarshal(raw, &value.Numbers)
		case raw[0] == 't' || raw[0] == 'f':
			err = json.Unmarshal(raw, &value.Switch)
		default:
			err = json.Unmarshal(raw, &value.Number)
		}
		if err != nil {
			return fmt.Errorf("method.%s: %w", name, err)
		}
		if name != "name" {
			if m.Values == nil {
				m.Values = algos.Values{}
			}
			m.Values[name] = value
		}
	}
	return nil
}

// valueNode returns a parameter's value as JSON.
func valueNode(kind algos.Kind, v algos.Value) *node {
	switch kind {
	case algos.Switch:
		return &node{kind: boolNode, text: fmt.Sprint(v.Switch)}
	case algos.Choice:
		return textNode(v.Choice)
	case algos.Numbers:
		list := &node{kind: listNode}
		for _, x := range v.Numbers {
			list.items = append(list.items, numberOf(x))
		}
		return list
	}
	return numberOf(v.Number)
}
