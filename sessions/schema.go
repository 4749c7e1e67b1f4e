package sessions

import (
	"math"
	"strings"
)

// Schema returns the JSON Schema of a session, for an editor's completion.
func Schema() []byte {
	root := Describe("").schema()
	root.put("$schema", textNode("http://json-schema.org/draft-07/schema#"))
	root.put("title", textNode("An invertty session"))

	// Each method allows its own parameters beside its name.
	method := root.at([]string{"properties", "method"})
	method.remove("additionalProperties")
	cases := &node{kind: listNode}
	for _, m := range methods {
		named := object("properties", object("name", object("const", textNode(m.Name))))
		named.put("required", texts("name"))
		each := object("if", named)
		each.put("then", Field{Kind: KindObject, Help: m.Summary, Fields: methodFields(m)}.schema())
		cases.items = append(cases.items, each)
	}
	method.put("allOf", cases)
	return []byte(root.indented("") + "\n")
}

var jsonTypes = map[Kind][]string{
	KindNumber: {"number"}, KindInteger: {"integer"}, KindSwitch: {"boolean"},
	KindChoice: {"string"}, KindText: {"string"}, KindPath: {"string"},
	KindNumbers: {"array"}, KindTexts: {"array"}, KindList: {"array"}, KindObject: {"object"},
	KindInterval: {"number", "array"}, KindSource: {"string", "number"},
	KindColumn: {"string", "integer"}, KindTable: {"string", "object"},
}

func (f Field) schema() *node {
	n := object("type", texts(jsonTypes[f.Kind]...))
	if f.Help != "" {
		n.put("description", textNode(strings.TrimSuffix(f.Help+" ("+f.Unit+")", " ()")))
	}
	item := f
	item.Help, item.Len, item.Default = "", 0, ""
	switch f.Kind {
	case KindNumber, KindInteger, KindSource:
		f.boundSchema(n)
	case KindChoice:
		n.put("enum", texts(f.Choices...))
	case KindNumbers, KindInterval:
		item.Kind = KindNumber
		n.put("items", item.schema())
	case KindTexts:
		n.put("items", object("type", textNode("string")))
	case KindList:
		item.Kind = KindObject
		n.put("items", item.schema())
	case KindObject, KindTable:
		f.memberSchema(n)
	}
	if f.Len > 0 {
		n.put("minItems", numberOf(float64(f.Len)))
		n.put("maxItems", numberOf(float64(f.Len)))
	}
	if value, err := parseJSON(f.Default); err == nil {
		n.put("default", value)
	}
	return n
}

func (f Field) boundSchema(n *node) {
	if !math.IsInf(f.Min, 0) {
		n.put("minimum", numberOf(f.Min))
	}
	if !math.IsInf(f.Max, 0) {
		n.put("maximum", numberOf(f.Max))
	}
}

func (f Field) memberSchema(n *node) {
	members := &node{kind: objectNode}
	var required []string
	for _, member := range f.Fields {
		members.put(member.Name, member.schema())
		if member.Required {
			required = append(required, member.Name)
		}
	}
	n.put("properties", members)
	n.put("additionalProperties", &node{kind: boolNode, text: "false"})
	if required != nil {
		n.put("required", texts(required...))
	}
}
