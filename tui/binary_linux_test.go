package tui

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"invertty/sessions/runs"
	"invertty/tui/internal/story"
)

// A terminal is the real program on a pseudo-terminal that answers no query.
type terminal struct {
	testing.TB
	*os.File
	program *exec.Cmd
}

func buildProgram(t testing.TB) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "invertty")
	if out, err := exec.Command("go", "build", "-o", path, "..").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return path
}

func startInTerminal(t testing.TB, program string, args ...string) terminal {
	t.Helper()
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		t.Skip("there are no pseudo-terminals here:", err)
	}
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	err = errors.Join(err, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0), unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 48, Col: 160}))
	theirs, openErr := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	if err := errors.Join(err, openErr); err != nil {
		t.Fatal(err)
	}
	defer theirs.Close()
	term := terminal{t, os.NewFile(uintptr(fd), "terminal"), exec.CommandContext(t.Context(), program, args...)}
	term.program.Stdin, term.program.Stdout, term.program.Stderr = theirs, theirs, theirs
	term.program.Env = append(os.Environ(), "TERM=xterm-256color", "COLORTERM=truecolor", "LC_ALL=C.UTF-8", "TMUX=")
	term.program.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := term.program.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { term.Close() })
	return term
}

// answer types keys, and reads until the program has sent some text.
func (t terminal) answer(keys, until string) {
	t.Helper()
	t.WriteString(keys)
	t.SetReadDeadline(time.Now().Add(time.Minute))
	var seen []byte
	for buffer := make([]byte, 1<<16); !bytes.Contains(seen, []byte(until)); {
		n, err := t.Read(buffer)
		if seen = append(seen, buffer[:n]...); err != nil {
			t.Fatalf("after %q, waiting for %q: %v\n%q", keys, until, err, seen[max(0, len(seen)-2000):])
		}
	}
}

// ends fails unless the program ends by itself.
func (t terminal) ends() error {
	t.Helper()
	stuck := time.AfterFunc(time.Minute, func() { t.program.Process.Kill() })
	err := t.program.Wait()
	if !stuck.Stop() {
		t.Fatal("the program did not end")
	}
	return err
}

func TestTheRealProgram(t *testing.T) {
	program := buildProgram(t)
	path := writeExample(t, "wedge")

	t.Run("a hang-up keeps the edits and the run", func(t *testing.T) {
		term := startInTerminal(t, program, path)
		term.answer("", "W-1")
		term.answer("Ebackground.high_cut_hz\r9\rr", "Run the whole volume")
		term.answer("\r", "follows it")
		term.Close()
		term.ends()

		for tick := time.Tick(20 * time.Millisecond); ; <-tick {
			if status, err := runs.ReadStatus(t.Context(), "session-run"); err != nil || status.Error != "" || status.State == runs.Stopped {
				t.Fatalf("the run: %+v, %v", status, err)
			} else if status.State == runs.Finished {
				break
			}
		}
		if ran := load(t, "session-run/session.json"); *ran.Background.HighCutHz != 9 {
			t.Errorf("the run has a high cut of %g Hz", *ran.Background.HighCutHz)
		}

		term = startInTerminal(t, program, path)
		term.answer("", "never saved")
		term.answer("\rsq", "\x1b[?1049l") // it leaves the alternate screen
		if err := term.ends(); err != nil || *load(t, path).Background.HighCutHz != 9 {
			t.Errorf("restoring, saving and quitting: %v", err)
		}
	})

	t.Run("a hang-up with no signal ends it", func(t *testing.T) {
		if _, err := exec.LookPath("setsid"); err != nil {
			t.Skip(err)
		}
		term := startInTerminal(t, "sh", "-c", `trap "" HUP; setsid "$0" "$1"; exit 0`, program, path)
		term.answer("", "W-1")
		term.Close()
		term.ends()
	})

	t.Run("a run is resumed, and another cancelled", func(t *testing.T) {
		if out, err := exec.Command(program, "run", path, "--out", "half", "--shard", "1/2").CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		s := story.Start(t, Options{Paths: []string{path}, Program: program}, views()...).Press("7").Click("half ").See("stopped", "Shards")
		s.Press("R").WaitFor("Volumes in").Press("v").See("half is verified")

		// Conjugate gradients with almost no damping take far longer than a few keys.
		s = story.Start(t, Options{Paths: []string{writeExample(t, "channel")}, Program: program}, views()...)
		if err := s.Bench().Set("method.solver", "cg", "method.iterations", "10000", "method.damping", "0.0001"); err != nil {
			t.Fatal(err)
		}
		s.Press("7", "r").Answer("slow").WaitFor("running").Press("x").See("R resumes it").Press("enter").WaitFor("stopped slow")
		if status, err := runs.ReadStatus(t.Context(), "slow"); err != nil || status.State != runs.Stopped {
			t.Errorf("the cancelled run: %+v, %v", status, err)
		}
	})

	t.Run("a pipe gets one line", func(t *testing.T) {
		out, err := exec.Command(program, path).CombinedOutput()
		if err == nil || strings.Count(string(out), "\n") != 1 || !bytes.Contains(out, []byte("ssh -t")) || bytes.Contains(out, []byte("\x1b")) {
			t.Errorf("%v: %q", err, out)
		}
	})
}

// BenchmarkFirstFrame times the program from its start to its first frame, on a
// sparse file of 10 GB that it has never indexed.
func BenchmarkFirstFrame(b *testing.B) {
	program := buildProgram(b)
	alone(b)
	writeCube(b, "large.sgy", 1)
	const header, trace = 3600, 240 + 4*50
	if err := errors.Join(os.Truncate("large.sgy", header+10_000_000_000/trace*trace), os.WriteFile("large.json", []byte(`{"seismic": [{"path": "large.sgy"}]}`), 0o666)); err != nil {
		b.Fatal(err)
	}
	var used time.Duration
	for b.Loop() {
		term := startInTerminal(b, program, "large.json")
		term.answer("", "quit")
		b.StopTimer()
		term.program.Process.Kill()
		term.ends()
		used += term.program.ProcessState.UserTime() + term.program.ProcessState.SystemTime()
		b.StartTimer()
	}
	b.ReportMetric(used.Seconds()*1e3/float64(b.N), "cpu-ms/op")
}
