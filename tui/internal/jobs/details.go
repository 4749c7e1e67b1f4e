package jobs

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/qctable"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
	"invertty/tui/internal/bench"
)

// The starts of lines that have a colour of their own.
const (
	failed  = "failed: "
	warning = "warning: "
)

// sideways is how many columns a key scrolls the tables by.
const sideways = 16

// details is a page of text on one run, or on how it differs from the pinned one.
type details struct {
	dir        string
	top        int // the first line on the screen
	left       int // the columns hidden at the start of each table
	comparison bench.Task[[2]string, string]
}

func (d *details) pane(b *bench.Bench, run, pinned *runs.Status, verifying *verification) bench.Pane {
	if d.dir != run.Dir {
		d.dir, d.top, d.left = run.Dir, 0, 0
	}
	title, text := filepath.Base(run.Dir), describe(run)
	if pinned != nil && pinned.Dir != run.Dir && run.Record != nil {
		state := d.comparison.Get(b, [2]string{run.Dir + run.Record.Request, pinned.Dir + pinned.Record.Request},
			func(context.Context, *prepare.Project) (string, error) { return compare(run, pinned) })
		title, text = title+" against "+filepath.Base(pinned.Dir), state.Value+state.Lack()
	}
	if verifying.dir == run.Dir {
		text = verifying.report + "\n\n" + text
	}
	scroll := func(by int) func() { return func() { d.top += by } }
	return bench.Pane{
		Title: title,
		Actions: []bench.Action{
			{Keys: "up k", Name: "Scroll up", Hint: "scroll", Do: scroll(-1)}, {Keys: "down j", Name: "Scroll down", Hint: "scroll", Do: scroll(1)},
			{Keys: "pgup K", Name: "Scroll far up", Do: scroll(-10)}, {Keys: "pgdown J", Name: "Scroll far down", Do: scroll(10)},
			{Keys: "left h", Name: "Scroll the tables left", Hint: "scroll", Do: func() { d.left -= sideways }},
			{Keys: "right l", Name: "Scroll the tables right", Hint: "scroll", Do: func() { d.left += sideways }},
		},
		Mouse: func(m bench.Mouse) { d.top += 3 * m.Wheel },
		Draw: func(c cells.Canvas, _ bool) {
			if c = c.Sub(1, 0, c.W-1, c.H); run.State != runs.Finished {
				drawProgress(c, run)
				_, c = c.SplitY(2)
			}
			d.draw(c, text)
		},
	}
}

func drawProgress(c cells.Canvas, run *runs.Status) {
	width, label := c.W/3, stateOf(run.State, run.Progress)
	if run.State == runs.Running {
		label = run.Progress.String()
	}
	c.Sub(0, 0, width, 1).Fill('░', c.Ink(figure.Grey))
	c.Sub(0, 0, int(float64(width)*run.Progress.Fraction()), 1).Fill('█', c.Ink(figure.Green))
	c.Text(width+2, 0, label, cells.Style{Bold: true})
}

func (d *details) draw(c cells.Canvas, text string) {
	var lines []string
	var styles []cells.Style
	for line := range strings.SplitSeq(strings.TrimSpace(text), "\n") {
		style, parts := cells.Style{}, []string{line}
		if strings.HasPrefix(line, failed) {
			style = c.Ink(figure.Red)
		} else if strings.HasPrefix(line, warning) {
			style = c.Ink(figure.Orange)
		}
		if c.Width(line) >= c.W && !strings.HasPrefix(line, " ") { // the rows of tables are indented
			parts = c.Wrap(line, c.W-1)
		}
		for _, part := range parts {
			lines, styles = append(lines, part), append(styles, style)
		}
	}
	d.top = max(0, min(d.top, len(lines)-c.H))
	widest := 0
	for _, line := range lines {
		widest = max(widest, c.Width(line))
	}
	d.left = max(0, min(d.left, widest-c.W+1))
	for y := range min(c.H, len(lines)-d.top) {
		x, line := 0, lines[d.top+y]
		if strings.HasPrefix(line, " ") {
			x = -d.left
		}
		c.Text(x, y, line, styles[d.top+y])
	}
	if d.top+c.H < len(lines) {
		c.Set(c.W-1, c.H-1, '↓', c.Ink(figure.Grey))
	}
}

// describe says how a run stands, how well it fits, and what it wrote.
func describe(run *runs.Status) string {
	var page strings.Builder
	if run.Error != "" {
		fmt.Fprintf(&page, "%s%s\n\n", failed, run.Error)
	}
	if run.PID != 0 {
		fmt.Fprintf(&page, "process %d on %s\n\n", run.PID, run.Host)
	}
	if len(run.Jobs) > 0 {
		fmt.Fprintf(&page, "Slurm jobs %s\n\n", strings.Join(run.Jobs, ", "))
	}
	var shards, outputs []string
	for i, s := range run.Shards {
		shards = append(shards, fmt.Sprintf("%d\t%s\t%s\t%s", i+1, stateOf(s.State, s.Progress), s.Host, strings.ReplaceAll(s.Error, "\n", " ")))
	}
	qctable.Print(&page, "Shards", "shard\tstate\thost\t", shards)
	r := run.Record
	if r == nil {
		return page.String()
	}
	for _, w := range r.Warnings {
		fmt.Fprintf(&page, "%s%s\n\n", warning, w)
	}
	qctable.Write(&page, r.QC)
	for _, f := range r.Outputs {
		if run.State == runs.Finished {
			outputs = append(outputs, fmt.Sprintf("%s\t%.1f MB\t%.16s", f.Path, float64(f.Bytes)/1e6, f.SHA256))
		}
	}
	qctable.Print(&page, "Volumes in "+run.Dir, "file\tsize\tstart of SHA-256", outputs)
	fmt.Fprintln(&page, "Made by", r.Program)
	return page.String()
}
