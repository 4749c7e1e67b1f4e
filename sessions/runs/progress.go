package runs

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
)

// Progress says how far a stage of a run has come.
type Progress struct {
	Stage string `json:"stage"`
	// Done and Total count traces, or gathers, and are 0 in a stage that has no measure.
	Done  int     `json:"done"`
	Total int     `json:"total"`
	Rate  float64 `json:"traces_per_s"` // 0 until it is known
}

// The stages.
const (
	preparing = "preparing"
	inverting = "inverting"
	merging   = "merging"
	checking  = "hashing"
)

// Fraction returns the part that is done, from 0 to 1.
func (p Progress) Fraction() float64 { return min(1, float64(p.Done)/float64(max(1, p.Total))) }

// String returns one line, as in "inverting 42%, 81200 traces/s, 3m10s left".
func (p Progress) String() string {
	var line strings.Builder
	line.WriteString(p.Stage)
	if p.Total > 0 {
		fmt.Fprintf(&line, " %d%%", int(100*p.Fraction()))
	}
	if p.Rate > 0 && p.Done < p.Total {
		left := time.Duration(float64(p.Total-p.Done)/p.Rate+1) * time.Second
		fmt.Fprintf(&line, ", %.0f traces/s, %s left", p.Rate, left)
	}
	return line.String()
}

// A heartbeat is what a working process tells others in its part's progress file.
type heartbeat struct {
	Progress
	Host  string `json:"host"`
	PID   int    `json:"pid"`
	Error string `json:"error,omitempty"` // why it gave up
}

const (
	reportEvery    = 100 * time.Millisecond
	heartbeatEvery = time.Second
)

// A meter measures progress, and passes it on from a goroutine of its own, so
// that a slow terminal cannot hold up the work.
type meter struct {
	report func(Progress) // may be nil
	stop   func()

	mutex    sync.Mutex
	progress Progress
	began    time.Time // this stage, in this process; zero if it has no rate
	before   int       // traces that were done by then
	file     string    // for heartbeats, once this process has the part's lock
	written  time.Time
}

func startMeter(report func(Progress)) *meter {
	m := &meter{report: report, progress: Progress{Stage: preparing}}
	stop, stopped := make(chan struct{}), make(chan struct{})
	m.stop = func() {
		close(stop)
		<-stopped
	}
	go func() {
		defer close(stopped)
		for ticks := time.Tick(reportEvery); ; {
			select {
			case <-ticks:
				m.tick()
			case <-stop:
				return
			}
		}
	}()
	return m
}

func (m *meter) tick() {
	m.mutex.Lock()
	if done := m.progress.Done - m.before; done > 0 && !m.began.IsZero() {
		m.progress.Rate = float64(done) / time.Since(m.began).Seconds()
	}
	if time.Since(m.written) >= heartbeatEvery {
		m.beat("")
	}
	p := m.progress
	m.mutex.Unlock()
	if m.report != nil {
		m.report(p)
	}
}

// begin starts a stage, of which some traces may be done already.
func (m *meter) begin(stage string, done, total int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress, m.began, m.before = Progress{Stage: stage, Done: done, Total: total}, time.Now(), done
	m.beat("")
}

// step follows a slow step of preparing, such as the indexing of a file.
func (m *meter) step(name string, done, total int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.progress = (Progress{Stage: name, Done: done, Total: total}); done >= total {
		m.progress = Progress{Stage: preparing}
	}
	m.began = time.Time{}
}

func (m *meter) add(traces int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress.Done += traces
}

// attach starts the heartbeats of a part.
func (m *meter) attach(p part) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.file = p.file(progressExt)
	m.beat("")
}

// detach ends the heartbeats with a last one, which gives any failure.
func (m *meter) detach(failure string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.beat(failure)
	m.file = ""
}

// beat writes a heartbeat. No result depends on it, so it is not synced, and a
// failure is let pass.
func (m *meter) beat(failure string) {
	if m.file == "" {
		return
	}
	host, _ := os.Hostname()
	data, _ := json.Marshal(heartbeat{m.progress, host, os.Getpid(), failure})
	if os.WriteFile(m.file+partialExt, data, 0o666) == nil {
		os.Rename(m.file+partialExt, m.file)
	}
	m.written = time.Now()
}
