package sessions

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const line = `{
  "version": 1,
  "seismic": [{ "path": "line one.sgy" }],
  "wells": [{ "name": "L-30", "logs": "L-30.las", "inline": 1177, "crossline": 1155,
              "kb_m": 30.2, "water_depth_m": 137.5, "replacement_velocity": 1600 }],
  "window_ms": [1000, 2600],
  "method": { "name": "model-based" },
  "outputs": ["zp", "background", "synthetic", "residual"]
}`

func mustParse(t testing.TB, source string) *Session {
	t.Helper()
	s, err := Parse(source, ".")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v, want one with %q", err, part)
		}
	}
}

func TestParseReadsEachValue(t *testing.T) {
	s := mustParse(t, line)
	w := s.Wells[0]
	if *w.Inline != 1177 || *w.KBM != 30.2 || w.X != nil || s.Method.Name != "model-based" || s.WindowMs[1] != 2600 {
		t.Errorf("read %+v", s)
	}
	if err := s.Validate(); err != nil {
		t.Error(err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct {
		old, new string
		want     []string
	}{
		{`"kb_m"`, `"kb"`, []string{"line 5", "wells.0.kb", `"kb_m"`}},
		{`"window_ms"`, `"Window_MS"`, []string{"line 6", `"window_ms"`}},
		{`"model-based"`, `"model_based"`, []string{"method.name", `"model-based"`}},
		{`"model-based"`, `"model-based", "dampnig": 1`, []string{"method.dampnig", `"damping"`}},
		{`"model-based"`, `"model-based", "solver": 3`, []string{"method.solver", "direct, cg"}},
		{`30.2`, `"30.2"`, []string{"wells.0.kb_m", "a number"}},
		{`1177`, `1177.5`, []string{"wells.0.inline", "whole number"}},
		{`1600`, `1.6`, []string{"replacement_velocity", "from 300 to 7000 m/s"}},
		{`1600`, `1e999`, []string{"replacement_velocity"}},
		{`[1000, 2600]`, `[2600, 1000]`, []string{"window_ms", "rise"}},
		{`[1000, 2600]`, `[1000]`, []string{"window_ms", "a list of 2"}},
		{`"version": 1`, `"version": 2, "new_key": 0`, []string{"version 2", "upgrade"}},
		{`"version": 1,`, `"version": 1, "version": 1,`, []string{"already set on line 2"}},
		{`"residual"]`, `"residual",]`, []string{"line 8, column 59", "comma"}},
		{`line one.sgy`, `C:\data\x.sgy`, []string{"line 3", "backslash"}},
		{`"version": 1,`, `"version": 1, // note`, []string{"line 2, column 17", "comments"}},
		{`"kb_m": 30.2`, `"tie": {"anchors": [{"shift_ms": 2}]}`, []string{"anchors.0.time_ms", "missing"}},
		{`"version": 1,`, "\"version\":\u00a01,", []string{"line 2", "no-break space"}},
		{line, "```json\n{}\n```", []string{"line 1", "remove the ```"}},
		{line, `[]`, []string{"JSON object"}},
		{line, ` `, []string{"empty"}},
		{line, strings.Repeat("[", 99) + strings.Repeat("]", 99), []string{"nested"}},
	} {
		_, err := Parse(strings.Replace(line, c.old, c.new, 1), ".")
		wantError(t, err, c.want...)
	}
}

func TestLoadTakesWhatEditorsSave(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(line)
	dir := t.TempDir()
	want := mustParse(t, line)
	want.Dir = dir
	for name, content := range map[string]string{
		"mark": "\ufeff" + line, "crlf": strings.ReplaceAll(line, "\n", "\r\n"), "utf16": utf16,
		"null":  strings.Replace(line, `"kb_m"`, `"x": null, "kb_m"`, 1),
		"float": strings.Replace(line, "1177", "1177.0", 1),
	} {
		path := filepath.Join(dir, name+".json")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := Load(path); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestKeyOrderDoesNotDependOnTheSource(t *testing.T) {
	a, _ := mustParse(t, `{"method":{"solver":"cg","damping":2},"seismic":[{"mode":"pp","path":"a<b.sgy"}]}`).Encode()
	b, _ := mustParse(t, `{"seismic":[{"path":"a<b.sgy","mode":"pp"}],"method":{"damping":2,"solver":"cg"}}`).Encode()
	if string(a) != string(b) || !strings.Contains(string(a), `"a<b.sgy"`) {
		t.Errorf("saved as\n%s\nand\n%s", a, b)
	}
}

func TestSavingElsewhereReachesTheSameFiles(t *testing.T) {
	root := t.TempDir()
	t.Setenv("HOME", root)
	deep := filepath.Join(root, "scratch", "deep")
	for _, dir := range []string{deep, filepath.Join(root, "data")} {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	// A run folder is often behind a link to another disk.
	if err := os.Symlink(deep, filepath.Join(root, "run")); err != nil {
		t.Fatal(err)
	}
	s := mustParse(t, `{"seismic":[{"path":"a b.sgy"}],"wells":[{"logs":"~/w.las","tops":{"path":"t.txt","well":"W"}}],"background":{"zp":"a b.sgy","rho":2.3}}`)
	s.Dir = filepath.Join(root, "data")
	if got := s.Files(); !slices.Equal(got, []Path{"a b.sgy", "~/w.las", "t.txt"}) {
		t.Fatalf("files %q", got)
	}
	for _, file := range s.Files() {
		if err := os.WriteFile(s.Resolve(file), []byte(file), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(root, "run", "session.json")
	if err := s.Save(path); err != nil {
		t.Fatal(err)
	}
	moved, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range moved.Files() {
		if got, err := os.ReadFile(moved.Resolve(file)); err != nil || string(got) != string(s.Files()[i]) {
			t.Errorf("%s holds %q, %v", file, got, err)
		}
	}
}

func TestValidateNamesWhatIsMissing(t *testing.T) {
	for source, want := range map[string]string{
		`{}`:               "seismic: is missing",
		`{"seismic":[{}]}`: "seismic.0.path",
		`{"seismic":[{"path":"a"},{"path":"b"}]}`:                                                 "seismic.0: needs angles_deg",
		`{"seismic":[{"path":"a","gather":"angle","offsets_m":[0,9]}]}`:                           "use angles_deg",
		`{"seismic":[{"path":"a"}],"method":{"name":"simultaneous"}}`:                             "needs gathers or partial stacks",
		`{"seismic":[{"path":"a","gather":"angle"}],"method":{"name":"recursive"}}`:               "inverts one stack",
		`{"seismic":[{"path":"a","mode":"ps"}]}`:                                                  "inverts PP data",
		`{"seismic":[{"path":"a"}],"wells":[{"name":"A"}]}`:                                       "wells.0.logs",
		`{"seismic":[{"path":"a"}],"wells":[{"name":"A","logs":"a"},{"name":"A","logs":"b"}]}`:    "also named",
		`{"seismic":[{"path":"a"}],"horizons":[{"path":"h.txt","seed":{"cdp":1,"time_ms":100}}]}`: "either a path or a seed",
	} {
		wantError(t, mustParse(t, source).Validate(), want)
	}
}

// FuzzParse checks that whatever is accepted saves to something that reads back the same.
func FuzzParse(f *testing.F) {
	f.Add(line)
	f.Add(`{"seismic":[{"path":"a","angles_deg":8,"ranges":[{"scale":2}]}],"wells":[{"tie":{"anchors":[]},"tops":{"columns":{"md":2}}}]}`)
	f.Add(`{"background":{"zp":5000,"zs":"zs.sgy"},"method":{"lateral":true},"worked_out":["wells.3"]}`)
	f.Fuzz(func(t *testing.T, source string) {
		s, err := Parse(source, ".")
		if err != nil {
			return
		}
		first, err := s.Encode()
		if err != nil {
			t.Fatal(err)
		}
		if second, _ := mustParse(t, string(first)).Clone().Encode(); string(second) != string(first) {
			t.Errorf("saved as\n%s\nand then\n%s", first, second)
		}
		_ = s.Validate()
		if _, err := s.AsGiven(); err != nil && len(s.WorkedOut) == 0 {
			t.Error(err)
		}
	})
}
