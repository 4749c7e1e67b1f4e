package layout

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A source is a Go file of the product: no test, and nothing under testdata.
type source struct {
	dir  string // from the repository's root
	file *ast.File
}

func sources(t *testing.T) []source {
	t.Helper()
	const root = "../../.."
	var all []source
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "testdata") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		dir, _ := filepath.Rel(root, filepath.Dir(path))
		all = append(all, source{filepath.ToSlash(dir), file})
		return err
	})
	if err != nil || len(all) == 0 {
		t.Fatalf("found %d files: %v", len(all), err)
	}
	return all
}

// layers lists the packages from the bottom up. A package belongs to the entry
// that is its longest prefix, and may import its own layer and those below.
var layers = [][]string{
	{"internal/kernel", "internal/text", "internal/version", "internal/testing"},
	{"model"},
	{"algos"},
	{"internal/earth"},
	{"sessions"},
	{"internal/inspect", "internal/testing/cube"},
	{"internal/figure", "internal/qctable"},
	{"internal/cells", "internal/report", "tui/plot"},
	{"tui"},
	{"internal/cli"},
	{".", "internal/cmd"},
}

func layerOf(dir string) int {
	layer, longest := -1, 0
	for i, prefixes := range layers {
		for _, prefix := range prefixes {
			if strings.HasPrefix(dir+"/", prefix+"/") && len(prefix) > longest {
				layer, longest = i, len(prefix)
			}
		}
	}
	return layer
}

func TestImportsPointOneWay(t *testing.T) {
	for _, s := range sources(t) {
		if layerOf(s.dir) < 0 {
			t.Errorf("%s is in no layer", s.dir)
		}
		for _, spec := range s.file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			dir, ours := strings.CutPrefix(path, "invertty/")
			switch {
			case ours && layerOf(dir) > layerOf(s.dir), ours && s.dir == "internal/kernel":
				t.Errorf("%s imports %s, which is above it", s.dir, dir)
			case strings.HasPrefix(s.dir, "algos") && (strings.HasPrefix(dir, "model/") || slices.Contains([]string{"os", "io", "encoding/json"}, path)):
				t.Errorf("%s imports %s, but the mathematics knows no files or JSON", s.dir, path)
			case strings.HasPrefix(path, "charm.land/") && layerOf(s.dir) < layerOf("tui/plot"):
				t.Errorf("%s imports %s, but knows no terminal", s.dir, path)
			}
		}
	}
}
