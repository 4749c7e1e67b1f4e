package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// inFolder moves to a new folder of files, and returns a function that runs a
// command line there and gives all that it printed.
func inFolder(t *testing.T, files map[string]string) func(wantStatus int, line string) (stdout, stderr string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return func(wantStatus int, line string) (string, string) {
		t.Helper()
		var stdout, stderr bytes.Buffer
		if status := Main(strings.Fields(line), &stdout, &stderr); status != wantStatus {
			t.Fatalf("%s: status %d, want %d\n%s%s", line, status, wantStatus, &stdout, &stderr)
		}
		return stdout.String(), stderr.String()
	}
}

func TestInfoSaysWhatEachFileHolds(t *testing.T) {
	invertty := inFolder(t, map[string]string{
		"well.dat": "~W\nWELL. \x1b[2JA-1 :\n~C\nDEPT.M :\nDT.US/F :\n~A\n1 100\n2 -999.25\n",
		"td.txt":   "1000 700\n2000 1300\n",
	})
	for line, want := range map[string]string{
		"info well.dat":         `well  \x1b[2JA-1`,
		"info td.txt":           "md_m 1000 to 2000, twt_ms 700 to 1300",
		"info td.txt --one-way": "twt_ms 1400 to 2600",
		"info td.txt --one-way --columns tvdss=1,time=2": "tvdss_m 1000 to 2000",
	} {
		if got, _ := invertty(0, line); !strings.Contains(got, want) {
			t.Errorf("%s printed\n%s\nwithout %q", line, got, want)
		}
	}
	if _, got := invertty(2, "info td.txt --inline-byte 300"); !strings.Contains(got, "--inline-byte: ") {
		t.Errorf("a byte past the header gave %q", got)
	}

	stdout, stderr := invertty(1, "info --json absent.sgy well.dat")
	var files []struct {
		Kind   string
		Rows   int
		Curves []struct{ Count int }
	}
	if err := json.Unmarshal([]byte(stdout), &files); err != nil || !strings.Contains(stderr, "absent.sgy") {
		t.Fatalf("%v\n%s%s", err, stdout, stderr)
	}
	if files[0].Kind != "unreadable" || files[1].Kind != "las" || files[1].Rows != 2 || files[1].Curves[1].Count != 1 {
		t.Errorf("got %+v", files)
	}
}

func TestNewDraftsASessionThatTies(t *testing.T) {
	invertty := inFolder(t, nil)
	invertty(0, "example wedge data")
	if got, _ := invertty(0, "new work/draft.json data"); !strings.Contains(got, "Nothing is missing") {
		t.Fatalf("printed\n%s", got)
	}
	if got, _ := invertty(0, "tie work/draft.json"); !strings.Contains(got, "W-1") {
		t.Errorf("the tie is\n%s", got)
	}
	if got, warnings := invertty(0, "new far.json data --set wells.0.x=1000"); !strings.Contains(got+warnings, "off the survey") {
		t.Errorf("a well far away gave\n%s", got)
	}

	before, _ := os.ReadFile("work/draft.json")
	invertty(1, "new work/draft.json data/seismic.sgy")
	invertty(2, "new data/seismic.sgy data/w-1.las")
	invertty(1, "new other.json absent.sgy")
	after, _ := os.ReadFile("work/draft.json")
	if left, _ := filepath.Glob("other*"); !bytes.Equal(before, after) || left != nil {
		t.Errorf("a refusal changed the session, or left %v", left)
	}
}
