package runs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func verifyError(t *testing.T, dir string) error {
	_, err := Verify(t.Context(), Options{Dir: dir})
	return err
}

func TestVerifyNamesWhatHasChanged(t *testing.T) {
	s := newSurvey(t, small)
	want, dir := s.reference(t), s.folder("reference")
	checks := must(Verify(t.Context(), Options{Dir: dir}))
	if last := checks[len(checks)-1]; last != (Check{replayKind, "zp.sgy", true, "is reproduced byte for byte"}) {
		t.Errorf("the last check is %+v", last)
	}
	wantContents(t, dir, want)
	for _, name := range []string{"stack.sgy", "well.las", "checkshots.csv", "reference/session.json", "reference/zp.sgy"} {
		flipByte(t, s.folder(name), 3)
		wantError(t, verifyError(t, dir), name+" has changed")
		flipByte(t, s.folder(name), 3)
	}
	check(t, os.Rename(s.folder("well.las"), s.folder("moved.las")))
	wantError(t, verifyError(t, dir), "well.las is missing or has been moved")
	check(t, os.Rename(s.folder("moved.las"), s.folder("well.las")))

	moved := filepath.Join(t.TempDir(), "archive")
	check(t, os.Rename(s.Dir, moved))
	check(t, verifyError(t, filepath.Join(moved, "reference")))
}

func TestVerifyReplaysAndDoesNotTrustTheHashes(t *testing.T) {
	s := newSurvey(t, small, quick...)
	s.reference(t)
	dir := folder(s.folder("reference"))
	alter := func(fromEnd int, build string) {
		flipByte(t, dir.path("zp.sgy"), fromEnd)
		r := must(Read(string(dir)))
		r.Outputs[0].SHA256, r.Program.Build = contents(string(dir))["zp.sgy"], build
		check(t, writeJSON(dir.path(recordName), r))
	}
	alter(1, thisProgram().Build) // the last bits of the last sample
	wantError(t, verifyError(t, string(dir)), "zp.sgy differs from the replay in 1 traces from trace 1120")

	alter(5, "another")
	checks := must(Verify(t.Context(), Options{Dir: string(dir)}))
	if !slices.ContainsFunc(checks, func(c Check) bool { return strings.Contains(c.Finding, "not byte for byte") }) {
		t.Errorf("another build's last bits should pass, and be mentioned: %+v", checks)
	}
	alter(3, "another")
	wantError(t, verifyError(t, string(dir)), "differs from the replay", "build another")
}

func TestReadRefusesWhatIsNotARecord(t *testing.T) {
	dir := t.TempDir()
	for says, content := range map[string]string{
		"is damaged":        `{"version": 1,`,
		"upgrade invertty":  `{"version": 2}`,
		"is not the record": `{}`,
		"is not a volume":   `{"version": 1, "session": {"path": "session.json"}, "inputs": [{}], "outputs": [{"path": "../stack.sgy"}]}`,
	} {
		check(t, os.WriteFile(filepath.Join(dir, recordName), []byte(content), 0o666))
		_, err := Read(dir)
		wantError(t, err, says)
	}
}

func TestProgressGivesTheRateAndTimeLeft(t *testing.T) {
	if got, want := (Progress{inverting, 42000, 100000, 400}).String(), "inverting 42%, 400 traces/s, 2m26s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
