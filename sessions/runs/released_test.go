package runs

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"invertty/sessions"
)

// The files under testdata were saved by releases, a folder for each format
// version. They are never made again: a later format needs a migration.

// leaves returns each value of a JSON text by its path, such as "qc.wells.0.name".
func leaves(t *testing.T, data []byte) map[string]string {
	found := map[string]string{}
	var walk func(path string, raw json.RawMessage)
	walk = func(path string, raw json.RawMessage) {
		var members map[string]json.RawMessage
		var items []json.RawMessage
		switch {
		case json.Unmarshal(raw, &members) == nil:
			for key, member := range members {
				walk(path+"."+key, member)
			}
		case json.Unmarshal(raw, &items) == nil:
			for i, item := range items {
				walk(path+"."+string(must(json.Marshal(i))), item)
			}
		case raw[0] == '"':
			var text string
			if err := json.Unmarshal(raw, &text); err != nil {
				t.Fatal(err)
			}
			found[path] = text
		default:
			found[path] = string(raw)
		}
	}
	walk("", data)
	return found
}

// checkWhole fails if what was read from a file lacks any of its values.
func checkWhole(t *testing.T, path string, read []byte) {
	t.Helper()
	kept := leaves(t, read)
	for key, want := range leaves(t, must(os.ReadFile(path))) {
		if kept[key] != want {
			t.Errorf("%s: %s was %s, and is read as %q", path, strings.TrimPrefix(key, "."), want, kept[key])
		}
	}
}

func released(t *testing.T, pattern string) []string {
	paths := must(filepath.Glob(filepath.Join("testdata", "v*", pattern)))
	if len(paths) == 0 {
		t.Fatalf("no sample matches %s", pattern)
	}
	return paths
}

func TestReleasedSessionsOpenWhole(t *testing.T) {
	for _, path := range append(released(t, "sessions/*.json"), released(t, "*/run/session.json")...) {
		s := must(sessions.Load(path))
		if err := s.Validate(); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		checkWhole(t, path, must(s.Encode()))
	}
}

func TestReleasedRunsOpenWholeAndReplay(t *testing.T) {
	for _, dir := range released(t, "*/run") {
		checkWhole(t, filepath.Join(dir, recordName), must(json.Marshal(must(Read(dir)))))
		if _, err := Verify(t.Context(), Options{Dir: dir}); err != nil {
			t.Error(err)
		}
	}
}
