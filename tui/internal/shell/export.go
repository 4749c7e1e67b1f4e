package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"invertty/internal/figure"
	"invertty/internal/report"
	"invertty/model"
	"invertty/model/las"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

var notInNames = regexp.MustCompile(`[^\pL\pN]+`)

// askToExport offers the focused pane's figure, or else the page's first.
func (s *Shell) askToExport() {
	b := s.bench
	focused, _ := s.focused()
	panes := append([]pane{focused}, s.panes...)
	i := slices.IndexFunc(panes, func(p pane) bool { return p.Figure != nil })
	if i < 0 {
		b.Fail(errors.New("there is no picture here to export"))
		return
	}
	f := *panes[i].Figure
	f.Cursor = nil
	name := s.stem() + "-" + strings.Trim(notInNames.ReplaceAllString(strings.ToLower(f.Title), "-"), "-")
	offer := func(format, what string, write func(io.Writer) error) dialog.Item {
		return dialog.Item{Label: format, Detail: what, Do: func() {
			s.askForFile("Export as "+format, name+"."+strings.ToLower(format), func(path string) error {
				bench.Go(b, func(context.Context) (string, error) { return path, writeWhole(path, write) }, func(path string, err error) {
					if !b.Fail(err) {
						b.Say("wrote %s", path)
					}
				})
				return nil
			})
		}}
	}
	items := []dialog.Item{
		offer("PNG", "the picture", func(w io.Writer) error { return report.WritePNG(w, f, report.Size(f)) }),
		offer("CSV", "its numbers", f.WriteCSV),
	}
	if columns := f.Table(); columns != nil && f.Y.Down && f.Panels[0].Image == nil {
		items = append(items, offer("LAS", "its curves, as logs", func(w io.Writer) error { return las.Write(w, logsOf(f.Title, columns)) }))
	}
	question := f.Title
	if b.Busy() {
		question += "\nWork is still in hand, so this may not show the last edit."
	}
	b.Dialog = dialog.Choose("Export", question, items...)
}

func logsOf(well string, columns []figure.Column) *model.Logs {
	logs := &model.Logs{Well: well}
	for _, c := range columns {
		mnemonic := strings.ToUpper(notInNames.ReplaceAllString(c.Name, "_"))
		logs.Curves = append(logs.Curves, model.Curve{Name: mnemonic, Unit: c.Unit, Description: c.Name, Values: c.Values})
	}
	return logs
}

// writeWhole gives a file its name only once all of it is written.
func writeWhole(path string, write func(io.Writer) error) error {
	file, err := renameio.NewPendingFile(path, renameio.WithPermissions(0o666))
	if err == nil {
		defer file.Cleanup()
		if err = write(file); err == nil {
			err = file.CloseAtomicallyReplace()
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}
