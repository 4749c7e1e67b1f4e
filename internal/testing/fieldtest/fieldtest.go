// Package fieldtest finds the public surveys and reference files that some
// tests read. Their licences keep them out of the repository.
package fieldtest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file in the folder "shared" beside the
// repository, such as "data/penobscot/L-30.las". It skips the test when that
// folder is absent, and fails it when only the file is.
func Path(t testing.TB, name string) string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	shared := filepath.Join(filepath.Dir(source), "..", "..", "..", "..", "shared")
	if _, err := os.Stat(filepath.Join(shared, "data")); err != nil {
		t.Skip("needs the public data in ../shared/data")
	}
	path := filepath.Join(shared, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	return path
}
