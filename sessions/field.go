package sessions

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"invertty/algos"
)

// A Kind is what a key holds.
type Kind int

// The kinds of key.
const (
	KindNumber   Kind = iota
	KindInteger       // a whole number
	KindSwitch        // true or false
	KindChoice        // one of Field.Choices
	KindText          // any text
	KindPath          // a file
	KindNumbers       // a list of numbers
	KindTexts         // a list of texts
	KindInterval      // a number, or [from, to]
	KindSource        // a path or a number
	KindColumn        // a heading or a column's number
	KindTable         // a path, or an object with Field.Fields
	KindObject        // an object with Field.Fields
	KindList          // a list of objects with Field.Fields
)

// A Field describes one key of a session.
type Field struct {
	Name     string // the last part of the key
	Kind     Kind
	Unit     string
	Help     string
	Min, Max float64 // of a number, or of each in a list; infinite when unbounded
	Log      bool    // it steps and sweeps by ratio
	Choices  []string
	Len      int    // of a list that has a fixed length
	Rising   bool   // a list's numbers must rise
	Default  string // a method parameter's: JSON, or auto
	Required bool   // within its object
	Advanced bool   // seldom set by hand
	Fields   []Field
}

// sessionFields describes the keys at the top of a session. Those of "method"
// depend on the method, and are added by describe.
var sessionFields = sync.OnceValue(func() []Field { return structFields(reflect.TypeFor[Session]()) })

// Describe returns the description of every key of a session that uses the
// named method.
func Describe(method string) Field {
	fields := slices.Clone(sessionFields())
	for i := range fields {
		if fields[i].Name == "method" {
			fields[i].Fields = methodFields(findMethod(method))
		}
	}
	return Field{Kind: KindObject, Fields: fields}
}

// Field describes a key, such as "wells.0.tie.shift_ms" or "method". For an
// object or a list, its Fields are the keys below it.
func (s *Session) Field(key string) (Field, error) {
	return Describe(s.methodName()).below(splitKey(key))
}

// below follows the parts of a key down from f.
func (f Field) below(parts []string) (Field, error) {
	for i, part := range parts {
		above := strings.Join(parts[:i], ".")
		if _, err := strconv.Atoi(part); err == nil && f.Kind == KindList {
			f.Kind = KindObject
			continue
		} else if f.Kind == KindList {
			return f, keyErrorf(above, "is a list; name an entry by its number from 0, as in %s.0.%s", above, part)
		}
		next, err := f.member(above, part)
		if err != nil {
			return f, err
		}
		f = next
	}
	return f, nil
}

func structFields(t reflect.Type) []Field {
	var fields []Field
	for i := range t.NumField() {
		member := t.Field(i)
		name, options, _ := strings.Cut(member.Tag.Get("json"), ",")
		switch {
		case member.Anonymous:
			fields = append(fields, structFields(member.Type)...)
		case name != "-":
			f := taggedField(member.Tag)
			f.Name, f.Required = name, options == ""
			f.setType(member.Type)
			fields = append(fields, f)
		}
	}
	return fields
}

func taggedField(tag reflect.StructTag) Field {
	f := Field{Unit: tag.Get("unit"), Help: tag.Get("help"), Min: math.Inf(-1), Max: math.Inf(1)}
	if x, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil {
		f.Min = x
	}
	if x, err := strconv.ParseFloat(tag.Get("max"), 64); err == nil {
		f.Max = x
	}
	if choices, ok := tag.Lookup("choices"); ok {
		f.Choices = strings.Split(choices, ",")
	}
	f.Len, _ = strconv.Atoi(tag.Get("len"))
	_, f.Log = tag.Lookup("log")
	_, f.Rising = tag.Lookup("rising")
	_, f.Advanced = tag.Lookup("advanced")
	return f
}

var kindOfType = map[reflect.Type]Kind{
	reflect.TypeFor[float64]():   KindNumber,
	reflect.TypeFor[int]():       KindInteger,
	reflect.TypeFor[bool]():      KindSwitch,
	reflect.TypeFor[string]():    KindText,
	reflect.TypeFor[Path]():      KindPath,
	reflect.TypeFor[[]float64](): KindNumbers,
	reflect.TypeFor[[]string]():  KindTexts,
	reflect.TypeFor[Interval]():  KindInterval,
	reflect.TypeFor[Source]():    KindSource,
	reflect.TypeFor[Column]():    KindColumn,
	reflect.TypeFor[Method]():    KindObject,
}

func (f *Field) setType(t reflect.Type) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	kind, plain := kindOfType[t]
	switch {
	case f.Choices != nil:
		f.Kind = KindChoice
	case plain:
		f.Kind = kind
	case t == reflect.TypeFor[Table]():
		f.Kind, f.Fields = KindTable, structFields(t)
	case t.Kind() == reflect.Slice:
		f.Kind, f.Fields = KindList, structFields(t.Elem())
	default:
		f.Kind, f.Fields = KindObject, structFields(t)
	}
}

var kindOfParam = map[algos.Kind]Kind{
	algos.Number: KindNumber, algos.Integer: KindInteger, algos.Switch: KindSwitch,
	algos.Choice: KindChoice, algos.Numbers: KindNumbers,
}

// methodFields describes the keys under "method"; m may be nil.
func methodFields(m *algos.Method) []Field {
	name := Field{Name: "name", Kind: KindChoice, Help: "The method; model-based for one stack and simultaneous for several, by default"}
	for _, each := range methods {
		name.Choices = append(name.Choices, each.Name)
	}
	if m == nil {
		return []Field{name}
	}
	return append([]Field{name}, Parameters(m)...)
}

// Parameters describes a method's parameters as keys of a session.
func Parameters(m *algos.Method) []Field {
	var fields []Field
	for _, p := range m.Params {
		f := Field{
			Name: p.Name, Kind: kindOfParam[p.Kind], Unit: p.Unit, Help: p.Help,
			Min: p.Min, Max: p.Max, Log: p.Log, Choices: p.Choices, Advanced: p.Advanced, Default: "auto",
		}
		if p.Min == p.Max {
			f.Min, f.Max = math.Inf(-1), math.Inf(1)
		}
		if p.Default != nil {
			f.Default = valueNode(p.Kind, *p.Default).line()
		}
		fields = append(fields, f)
	}
	return fields
}
