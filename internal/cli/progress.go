package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"invertty/internal/text"
	"invertty/sessions/runs"
)

// A progressDisplay shows a run's progress: on a terminal as one line that is
// drawn over, and anywhere else as a plain line now and then.
type progressDisplay struct {
	to       io.Writer
	terminal *os.File // nil if to is not one

	mutex       sync.Mutex
	drawn       bool
	last        string    // the last plain line
	began, next time.Time // next is when a plain line is due
}

func newProgressDisplay(to io.Writer) *progressDisplay {
	d := &progressDisplay{to: to, began: time.Now(), next: time.Now().Add(time.Second)}
	if file, ok := to.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		d.terminal = file
	}
	return d
}

// follow returns options whose progress and notices come here.
func (d *progressDisplay) follow(o runs.Options) runs.Options {
	o.Progress = d.show
	o.Notice = func(notice string) {
		d.clear()
		d.mutex.Lock()
		defer d.mutex.Unlock()
		fmt.Fprintln(d.to, text.Safe(notice))
	}
	return o
}

// step shows the progress of work that is not a run.
func (d *progressDisplay) step(name string, done, total int) {
	if total > 0 {
		name = fmt.Sprintf("%s %d%%", name, 100*done/total)
	}
	d.show(runs.Progress{Stage: name})
}

func (d *progressDisplay) show(p runs.Progress) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	line := text.Safe(p.String())
	if d.terminal == nil {
		// Lines come less often as time goes on, so that a day's log stays short.
		if now := time.Now(); now.After(d.next) && line != d.last {
			d.next, d.last = now.Add(min(now.Sub(d.began), time.Minute)), line
			fmt.Fprintln(d.to, line)
		}
		return
	}
	const barWidth = 20
	if p.Total > 0 {
		full := int(p.Fraction() * barWidth)
		line = "[" + strings.Repeat("#", full) + strings.Repeat(" ", barWidth-full) + "] " + line
	}
	if width, _, err := term.GetSize(int(d.terminal.Fd())); err == nil && width > 1 {
		line = fmt.Sprintf("%.*s", width-1, line)
	}
	fmt.Fprint(d.to, "\r", line, "\x1b[K")
	d.drawn = true
}

// clear takes the line off the terminal.
func (d *progressDisplay) clear() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.drawn {
		fmt.Fprint(d.to, "\r\x1b[K")
		d.drawn = false
	}
}
