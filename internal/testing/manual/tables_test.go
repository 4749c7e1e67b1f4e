package manual

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"invertty/internal/cli"
	"invertty/sessions"
)

var update = flag.Bool("update", false, "rewrite the generated tables in docs/")

const root = "../../.."

// tables makes the text between "<!-- generated -->" and "<!-- end -->" in each page.
var tables = map[string]func() string{
	"docs/session.md":  keyTables,
	"docs/methods.md":  methodTables,
	"docs/commands.md": commandTables,
}

func TestTablesAreCurrent(t *testing.T) {
	generated := regexp.MustCompile(`(?s)<!-- generated -->\n.*<!-- end -->\n`)
	for page, table := range tables {
		path := filepath.Join(root, page)
		old, err := os.ReadFile(path)
		if err != nil || !generated.Match(old) {
			t.Fatalf("%s has no generated part: %v", page, err)
		}
		current := generated.ReplaceAllLiteral(old, []byte("<!-- generated -->\n"+table()+"<!-- end -->\n"))
		if *update {
			if err := os.WriteFile(path, current, 0o666); err != nil {
				t.Fatal(err)
			}
		} else if string(current) != string(old) {
			t.Errorf("%s is out of date; run go test ./internal/testing/manual -update", page)
		}
	}
}

func row(cells ...string) string {
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(cell, "|", `\|`)
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}

// keyTables gives a table for each object, the first time that its keys occur.
func keyTables() string {
	var out strings.Builder
	headings := map[string]string{} // by the object's keys
	var write func(heading string, fields []sessions.Field)
	write = func(heading string, fields []sessions.Field) {
		fmt.Fprintf(&out, "\n### %s\n\n| key | takes | meaning |\n|---|---|---|\n", heading)
		var later []func()
		for _, f := range fields {
			takes := f.Expects()
			if f.Fields != nil && f.Name != "method" {
				id := fmt.Sprint(f.Fields)
				if headings[id] == "" {
					headings[id] = f.Name
					if f.Kind == sessions.KindTable {
						headings[id] = "table"
					}
					later = append(later, func() { write(headings[id], f.Fields) })
				}
				takes += fmt.Sprintf(": [%s](#%[1]s)", headings[id])
			}
			out.WriteString(row("`"+f.Name+"`", takes, f.Help))
		}
		for _, writeInner := range later {
			writeInner()
		}
	}
	write("Top level", sessions.Describe("").Fields)
	return out.String() + "\n"
}

func methodTables() string {
	var out strings.Builder
	for _, m := range sessions.Methods() {
		fmt.Fprintf(&out, "\n### %s\n\n%s.\n\nNeeds: %s. Outputs: `%s`.\n", m.Name, strings.TrimSuffix(m.Summary, "."), m.Needs, strings.Join(m.Outputs, "`, `"))
		if len(m.Params) > 0 {
			out.WriteString("\n| parameter | default | takes | meaning |\n|---|---|---|---|\n")
		}
		for _, f := range sessions.Parameters(m) {
			out.WriteString(row("`"+f.Name+"`", f.Default, f.Expects(), f.Help))
		}
	}
	return out.String() + "\n"
}

func commandTables() string {
	var out strings.Builder
	program := cli.Root()
	for _, cmd := range append(program.Commands(), program) {
		if cmd.Hidden {
			continue
		}
		fmt.Fprintf(&out, "\n### %s\n\n`%s`: %s.\n", cmd.Name(), strings.TrimSuffix(cmd.UseLine(), " [flags]"), cmd.Short)
		if cmd.HasAvailableLocalFlags() {
			out.WriteString("\n| flag | meaning |\n|---|---|\n")
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if value, usage := pflag.UnquoteUsage(f); !f.Hidden {
				out.WriteString(row("`"+strings.TrimSpace("--"+f.Name+" "+value)+"`", usage))
			}
		})
	}
	return out.String() + "\n"
}
