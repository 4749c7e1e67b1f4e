package seismic

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"invertty/model/segy"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

// headers shows a trace's header. It opens the file itself, because it is most
// needed when the index cannot be made.
type headers struct {
	task bench.Task[[2]int, header]
	form form.Form
}

type header struct {
	trace, traces int
	text          []string
	fields        []segy.Field
}

func (h *headers) pane(b *bench.Bench, input, trace int) bench.Pane {
	state := h.task.Get(b, [2]int{input, trace}, func(_ context.Context, p *prepare.Project) (header, error) {
		in := p.Session().Seismic[input]
		file, err := segy.Open(p.Session().Resolve(in.Path), in.Options())
		if err != nil {
			return header{}, err
		}
		defer file.Close()
		fields, err := file.Fields(trace)
		return header{trace, file.Traces, file.Text, fields}, err
	})
	if !state.Has {
		return bench.Notice("Headers", state.Lack())
	}
	rows := []form.Row{form.Button("text header", "The file's 40 lines of text", func() {
		b.Dialog = dialog.Show("Text header", strings.Join(state.Value.text, "\n"))
	})}
	for _, f := range state.Value.fields {
		if f.Value == 0 {
			continue
		}
		row := form.Fact(fmt.Sprintf("%3d %s", f.Byte, f.Name), fmt.Sprint(f.Value), fmt.Sprintf("%d bytes; fields that are 0 are left out", f.Size))
		if f.Size == 4 {
			row.Field.Help = "Press enter to read the line numbers, offsets or coordinates from here"
			row.Do = func() { askForUse(b, input, f) }
		}
		rows = append(rows, row)
	}
	return h.form.Pane(b, fmt.Sprintf("Trace %d of %d", state.Value.trace+1, state.Value.traces), rows...)
}

func askForUse(b *bench.Bench, input int, f segy.Field) {
	var items []dialog.Item
	for _, row := range form.Keys(b, inputKey(input)+".bytes") {
		items = append(items, dialog.Item{Label: row.Label, Detail: row.Field.Help, Do: func() { b.Fail(row.Set(strconv.Itoa(f.Byte))) }})
	}
	b.Dialog = dialog.Choose(fmt.Sprintf("Byte %d holds", f.Byte), "", items...)
}
