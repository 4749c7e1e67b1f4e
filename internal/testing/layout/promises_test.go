package layout

import (
	"flag"
	"go/ast"
	"go/types"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"invertty/internal/cli"
	"invertty/sessions"
)

var update = flag.Bool("update", false, "add new exported names to the list of promises")

const promisesFile = "testdata/promised.txt"

// TestPromisedNamesAreKept compares the exported Go names outside internal/, the
// commands, flags, session keys and outputs with the list of those that were
// released. -update adds to the list, and never removes.
func TestPromisedNamesAreKept(t *testing.T) {
	content, err := os.ReadFile(promisesFile)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
	exported := slices.Concat(commandNames(), sessionNames())
	for _, s := range sources(t) {
		if !slices.Contains(strings.Split(s.dir, "/"), "internal") {
			for _, name := range exports(s.file) {
				exported = append(exported, s.dir+": "+name)
			}
		}
	}
	for _, name := range promised {
		if !slices.Contains(exported, name) {
			t.Errorf("%s was released, and is gone or changed", name)
		}
	}
	for _, name := range exported {
		if !slices.Contains(promised, name) && !*update {
			t.Errorf("%s is a new promise; if it must be public, run go test ./internal/testing/layout -update", name)
		}
	}
	if *update {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(promised, exported))))
		if err := os.WriteFile(promisesFile, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func commandNames() []string {
	var names []string
	root := cli.Root()
	for _, cmd := range append(root.Commands(), root) {
		names = append(names, "command: "+cmd.CommandPath())
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden {
				names = append(names, "command: "+cmd.CommandPath()+" --"+f.Name)
			}
		})
	}
	return names
}

// sessionNames lists each key under the name of the object that holds it, and
// each word that a key takes.
func sessionNames() []string {
	var names []string
	var walk func(object string, fields []sessions.Field)
	walk = func(object string, fields []sessions.Field) {
		for _, f := range fields {
			names = append(names, "key: "+object+"."+f.Name)
			for _, choice := range f.Choices {
				names = append(names, "key: "+object+"."+f.Name+"="+choice)
			}
			if f.Kind == sessions.KindTable {
				f.Name = "table"
			}
			walk(f.Name, f.Fields)
		}
	}
	walk("session", sessions.Describe("").Fields)
	for _, m := range sessions.Methods() {
		walk(m.Name, sessions.Parameters(m))
		for _, output := range m.Outputs {
			names = append(names, "output: "+m.Name+" "+output)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// exports returns a line for each exported name of a file, with its type.
func exports(file *ast.File) []string {
	var names []string
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			owner := ""
			if decl.Recv != nil {
				owner = strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*") + "."
			}
			if decl.Name.IsExported() && ast.IsExported(owner+decl.Name.Name) {
				names = append(names, owner+decl.Name.Name+typesOf(decl.Type.Params)+" "+typesOf(decl.Type.Results))
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				names = append(names, specExports(spec)...)
			}
		}
	}
	return names
}

func specExports(spec ast.Spec) []string {
	var names []string
	switch spec := spec.(type) {
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
	case *ast.TypeSpec:
		record, isStruct := spec.Type.(*ast.StructType)
		if !isStruct {
			names = append(names, spec.Name.Name+" "+types.ExprString(spec.Type))
			break
		}
		names = append(names, spec.Name.Name+" struct")
		for _, field := range record.Fields.List {
			kind := types.ExprString(field.Type)
			if field.Names == nil && ast.IsExported(kind[strings.LastIndexAny(kind, "*.")+1:]) {
				names = append(names, spec.Name.Name+" embeds "+kind)
			}
			if field.Tag != nil {
				key, _, _ := strings.Cut(reflect.StructTag(strings.Trim(field.Tag.Value, "`")).Get("json"), ",")
				kind += " as " + strconv.Quote(key)
			}
			for _, name := range field.Names {
				if name.IsExported() {
					names = append(names, spec.Name.Name+"."+name.Name+" "+kind)
				}
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !ast.IsExported(name) })
}

// typesOf returns the types of parameters or results, whose names are free to change.
func typesOf(list *ast.FieldList) string {
	var kinds []string
	if list != nil {
		for _, field := range list.List {
			kinds = append(kinds, slices.Repeat([]string{types.ExprString(field.Type)}, max(1, len(field.Names)))...)
		}
	}
	return "(" + strings.Join(kinds, ", ") + ")"
}
