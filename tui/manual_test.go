package tui

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"invertty/tui/internal/bench"
	"invertty/tui/internal/shell"
)

var update = flag.Bool("update", false, "rewrite the tables of keys in docs/workbench.md")

// keyTables lists each key once, under the places where it works.
func keyTables(t *testing.T) string {
	var rows []string
	places := map[string][]string{}
	add := func(place string, actions []bench.Action) {
		for _, a := range actions {
			row := fmt.Sprintf("| `%s` | %s |\n", strings.Join(shell.KeyLabels(a), "` `"), a.Name)
			if a.Keys != "" && places[row] == nil {
				rows = append(rows, row)
			}
			if !slices.Contains(places[row], place) {
				places[row] = append(places[row], place)
			}
		}
	}
	s := openExample(t, "wedge")
	add("Anywhere", s.Shell.Groups()[2].Actions)
	s.Click("Results")
	inForms := s.Shell.Groups()[0].Actions
	add("In a form", inForms)
	s.Select("damping").Press("W")
	eachView(s, func(name string) {
		add(name, s.Shell.Groups()[1].Actions)
		for range 8 {
			add(name+" (in a pane)", slices.DeleteFunc(slices.Clone(s.Press("tab").Shell.Groups()[0].Actions), func(a bench.Action) bool {
				return slices.ContainsFunc(inForms, func(b bench.Action) bool { return a.Name == b.Name })
			}))
		}
	})

	var headings []string
	tables := map[string]string{}
	for _, row := range rows {
		heading := strings.Join(places[row], ", ")
		if strings.Contains(heading, " (in a pane)") {
			heading = strings.ReplaceAll(heading, " (in a pane)", "") + ": in the pane that it suits"
		}
		if tables[heading] == "" {
			headings = append(headings, heading)
		}
		tables[heading] += row
	}
	var all strings.Builder
	for _, heading := range headings {
		fmt.Fprintf(&all, "\n### %s\n\n| key | does |\n|---|---|\n%s", heading, tables[heading])
	}
	return all.String()
}

func TestTheManualListsTheKeys(t *testing.T) {
	const marker = "<!-- Made from the key bindings by: go test ./tui -run Manual -update -->\n"
	path, _ := filepath.Abs("../docs/workbench.md")
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, tables, _ := strings.Cut(string(page), marker)
	switch want := keyTables(t); {
	case *update:
		if err := os.WriteFile(path, []byte(prose+marker+want), 0o666); err != nil {
			t.Fatal(err)
		}
	case tables != want:
		t.Error("docs/workbench.md is out of date; run: go test ./tui -run Manual -update")
	}
}
