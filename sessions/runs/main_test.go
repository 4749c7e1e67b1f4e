package runs

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"invertty/internal/testing/cube"
	"invertty/sessions"
)

// With childEnv set, the test binary stands in for invertty. Its value is the
// change to the disk at which it kills itself, "hold" to wait in the midst of
// inverting until it is stopped, or "run".
const childEnv = "INVERTTY_TEST_CHILD"

func TestMain(m *testing.M) {
	checkpointEvery = time.Millisecond
	if role := os.Getenv(childEnv); role != "" {
		if err := child(role); err != nil {
			fmt.Fprintln(os.Stderr, "invertty:", err)
			os.Exit(1)
		}
		return
	}
	state, err := os.MkdirTemp("", "state")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(state)
	os.Setenv("XDG_STATE_HOME", state)
	m.Run()
}

func child(role string) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	flags := new(cobra.Command).Flags()
	dir, threads := flags.String("out", "", ""), flags.Int("threads", 2, "")
	shard, force := flags.String("shard", "", ""), flags.Bool("force", false, "")
	if err := flags.Parse(os.Args[1:]); err != nil {
		return err
	}
	var changes atomic.Int64
	beforeChange = func() error {
		if role == strconv.FormatInt(changes.Add(1), 10) {
			syscall.Kill(os.Getpid(), syscall.SIGKILL)
			select {}
		}
		if role == "hold" && (part{folder(*dir), 0}).isInverting() {
			<-ctx.Done()
		}
		return nil
	}
	if flags.Arg(0) == "merge" {
		_, err := Merge(ctx, Options{Dir: flags.Arg(1)})
		return err
	}
	s, err := sessions.Load(flags.Arg(1))
	if err == nil {
		o := Options{Dir: *dir, Threads: *threads, Force: *force}
		o.Shard, _ = ParseShard(*shard)
		_, err = Run(ctx, s, o)
	}
	return err
}

func (p part) isInverting() bool {
	beat := p.heartbeat()
	return beat != nil && beat.Stage == inverting
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantError fails unless the error says each of the given things.
func wantError(t *testing.T, err error, says ...string) {
	t.Helper()
	for _, words := range says {
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Fatalf("got the error %v, want one that says %q", err, words)
		}
	}
}

// A survey is a small cube with a saved session.
type survey struct {
	*sessions.Session
	path string
}

// small has 1,120 traces, which is five blocks.
var small = cube.Cube{Inlines: 32, Crosslines: 35, Samples: 100}

// quick are settings that leave little to work out, for tests that run many times.
var quick = []string{"wells=", "wavelet.kind=ricker", "wavelet.peak_hz=25", "seismic.0.scale=1", "method.name=one-step", "outputs=zp,residual"}

func newSurvey(t *testing.T, c cube.Cube, edits ...string) survey {
	t.Helper()
	s := survey{must(c.Write(t.TempDir())), ""}.with(edits...)
	s.path = filepath.Join(s.Dir, "survey.json")
	check(t, s.Save(s.path))
	return s
}

func (s survey) with(edits ...string) survey {
	for _, edit := range edits {
		key, value, _ := strings.Cut(edit, "=")
		s.Session = must(s.Set(key, value))
	}
	return s
}

// folder returns the path of a run folder beside the data.
func (s survey) folder(name string) string { return filepath.Join(s.Dir, name) }

func (s survey) run(t *testing.T, o Options) error {
	_, err := Run(t.Context(), s.Session, o)
	return err
}

// reference returns the contents of an undisturbed run.
func (s survey) reference(t *testing.T) map[string]string {
	t.Helper()
	check(t, s.run(t, Options{Dir: s.folder("reference"), Threads: 1}))
	return contents(s.folder("reference"))
}

// contents returns the hash of each file in a folder, and "folder" for each subfolder but the logs.
func contents(dir string) map[string]string {
	found := map[string]string{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() {
			found[entry.Name()] = hashOf(must(os.ReadFile(filepath.Join(dir, entry.Name()))))
		} else if entry.Name() != logsName {
			found[entry.Name()] = "folder"
		}
	}
	return found
}

func wantContents(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if got := contents(dir); !maps.Equal(got, want) {
		t.Fatalf("%s holds\n%v, want\n%v", dir, got, want)
	}
}

// flipByte changes one byte of a file, and keeps its size and time.
func flipByte(t *testing.T, path string, fromEnd int) {
	t.Helper()
	data, when := must(os.ReadFile(path)), modified(path)
	data[len(data)-fromEnd] ^= 0x40
	check(t, os.WriteFile(path, data, 0o666))
	check(t, os.Chtimes(path, when, when))
}

// failFrom makes the nth change to the disk fail, and all after it, until the
// returned function is called. That gives the number of changes tried.
func failFrom(n int64) (mend func() int64) {
	var changes atomic.Int64
	beforeChange = func() error {
		if changes.Add(1) >= n {
			return syscall.ENOSPC
		}
		return nil
	}
	return func() int64 {
		beforeChange = func() error { return nil }
		return changes.Load()
	}
}

// interrupt runs a survey until it has saved some blocks, but not all.
func (s survey) interrupt(t *testing.T, o Options) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := part{folder(o.Dir), o.Shard.Number}
	defer failFrom(1 << 60)()
	beforeChange = func() error {
		if p.isInverting() {
			cancel() // the block that is being written is still finished
		}
		return nil
	}
	defer func(every time.Duration) { checkpointEvery = every }(checkpointEvery)
	checkpointEvery, o.Threads = time.Hour, 1
	_, err := Run(ctx, s.Session, o)
	wantError(t, err, "interrupted", "the same command")
}
