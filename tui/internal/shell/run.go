package shell

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"invertty/sessions/runs"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

// askToRun starts the whole volume in a process of its own.
func (s *Shell) askToRun() {
	b := s.bench
	if prepared := b.Prepared(); prepared.Fresh() && b.Fail(prepared.Value.Err) {
		return
	}
	first := runs.DefaultDir(s.stem() + ".json")
	folder := first
	for n := 2; exists(folder); n++ {
		folder = fmt.Sprint(first, "-", n)
	}
	const help = "The run folder. The run goes on if you quit or the connection drops. An unfinished run there is resumed."
	b.Dialog = dialog.Ask("Run the whole volume", help, folder, func(answer string) error {
		if strings.TrimSpace(answer) == "" {
			return errors.New("type a name for the folder")
		}
		session, dir := b.Session, dialog.Expand(answer, ".")
		b.Say("starting the run in %s", dir)
		bench.Go(b, func(ctx context.Context) (string, error) {
			return dir, runs.Start(context.WithoutCancel(ctx), s.options.Program, session, runs.Options{Dir: dir})
		}, func(dir string, err error) {
			if !b.Fail(err) {
				b.RunDir = dir
				b.Say("started the run in %s; the Runs view follows it", dir)
			}
		})
		return nil
	})
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
