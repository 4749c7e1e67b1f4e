package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"invertty/sessions/runs"
)

// runIn returns a function that runs a command line in an empty folder, and
// checks that its output holds each of some texts.
func runIn(t *testing.T) func(wantStatus int, line string, says ...string) string {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	return func(wantStatus int, line string, says ...string) string {
		t.Helper()
		stdout, stderr := invoke(t, wantStatus, strings.Fields(line)...)
		for _, want := range says {
			if !strings.Contains(stdout+stderr, want) {
				t.Errorf("%s: no %q in\n%s%s", line, want, stdout, stderr)
			}
		}
		if strings.ContainsAny(stdout+stderr, "\x1b\r") {
			t.Errorf("%s: control codes in a pipe", line)
		}
		return stdout
	}
}

func TestRunInvertsTheBuiltInExampleTwiceInARow(t *testing.T) {
	do := runIn(t)
	brief := do(0, "run", "band correlation", "background's", "in-sample", "blind", "Fit of the synthetic", "channel-run holds zp.sgy",
		"all 5 wells: the sonic is corrected", "one column of velocities", "status -v channel-run")
	if lines := strings.Count(brief, "\n"); lines > 48 {
		t.Errorf("%d lines are more than two small screens:\n%s", lines, brief)
	}
	record, err := runs.Read("channel-run")
	if err != nil {
		t.Fatal(err)
	}
	do(0, "status -v channel-run", record.Notes...)
	stdout := do(0, "run --json", "already holds this run")
	if saved, err := os.ReadFile("channel-run/run.json"); err != nil || stdout != string(saved) {
		t.Errorf("--json did not print run.json (%v)", err)
	}
	do(0, "verify channel-run", "zp.sgy is reproduced byte for byte", "is verified")
}

func TestShardsGoThroughStatusMergeAndVerify(t *testing.T) {
	do := runIn(t)
	do(0, "status", "no runs yet")
	do(0, "example wedge w")
	do(0, "submit w/session.json --shards 2 --threads 3 --dry-run -- --time=5", "--array=1-2", "--cpus-per-task=3", "--time=5 --dependency=afterok:")
	do(1, "status w/session-run", "holds no run")
	do(0, "run w/session.json --shard 2/2", "invertty merge w/session-run")
	do(0, "status w/session-run", "shard 1/2: missing", "shard 2/2: finished")
	do(0, "submit w/session.json --dry-run", "--array=1\n")
	do(1, "merge w/session-run", "shard 1/2 is missing")
	do(0, "run w/session.json --shard 1/2 --threads 1")
	do(0, "status w/session-run", "Every shard is done")
	do(0, "merge w/session-run", "W-1", "holds zp.sgy")
	var list []runs.Status
	if err := json.Unmarshal([]byte(do(0, "status --json")), &list); err != nil || len(list) != 1 || list[0].State != runs.Finished {
		t.Errorf("the list is %+v (%v)", list, err)
	}

	do(1, "run w/session.json --set method.damping=9", "different session", "--force")
	if err := os.WriteFile("w/w-1-tops.csv", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	do(1, "verify w/session-run", "FAILED", "w-1-tops.csv has changed")
}

func TestRunCommandsTellWrongUsageFromFailure(t *testing.T) {
	do := runIn(t)
	for _, line := range []string{
		"run s.json --shard 0/2", "run s.json --threads 0", "run s.json --json --detach", "run a.json b.json",
		"submit -- s.json", "submit s.json --shards 0", "status --cancel", "verify", "merge",
	} {
		do(2, line, "--help")
	}
	do(1, "run s.json", "s.json")
	do(1, "verify nowhere", "nowhere/run.json does not exist")
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("they left %v", left)
	}
}

func TestSlipsSayWhatWasWanted(t *testing.T) {
	do := runIn(t)
	do(0, "example wedge w")
	do(2, "tie", "expected `invertty tie SESSION.json`")
	do(1, "run w", "such as w/session.json")
	do(1, "tie w/seismic.sgy", "invertty new")
	do(0, "new s.json w", "`invertty run s.json`")
}

func TestProgressInAPipeIsAPlainLineNowAndThen(t *testing.T) {
	var out bytes.Buffer
	d := newProgressDisplay(&out)
	d.began, d.next = time.Now().Add(-time.Hour), time.Now().Add(-time.Second)
	for done := range 3 {
		d.show(runs.Progress{Stage: "inverting", Done: 500 + done, Total: 1000, Rate: 100})
	}
	if want := "inverting 50%, 100 traces/s, 6s left\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}
