package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions"
)

// edits holds the values of --set.
type edits []string

// addTo gives a command the --set flag.
func (e *edits) addTo(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(e), "set", nil,
		"change one key of the session, as `KEY=VALUE`: method.name=blimp, wells.0.blind=true")
}

// load reads a session and applies the edits.
func (e edits) load(path string) (*sessions.Session, error) {
	s, err := sessions.Load(path)
	if err != nil {
		if _, absent := os.Stat(path); absent == nil && !strings.EqualFold(filepath.Ext(path), ".json") {
			err = fmt.Errorf("%w\n%s", err, sessionAdvice(path))
		}
		return nil, err
	}
	return e.apply(s)
}

// sessionAdvice says what to do with a folder or a data file that was given for a session.
func sessionAdvice(path string) string {
	inside := filepath.Join(path, "session.json")
	if _, err := os.Stat(inside); err == nil {
		return "A session file is needed here, such as " + text.Shell(inside) + "."
	}
	return "A session file is needed here: `invertty new SESSION.json FILE...` drafts one from data."
}

// apply returns s with the edits made.
func (e edits) apply(s *sessions.Session) (_ *sessions.Session, err error) {
	for _, edit := range e {
		key, value, ok := strings.Cut(edit, "=")
		if !ok {
			return nil, usageErrorf("--set %s: expected KEY=VALUE", edit)
		}
		if s, err = s.Set(key, value); err != nil {
			return nil, usageErrorf("--set: %w", err)
		}
	}
	return s, nil
}

// printWarnings writes each warning on a line of its own.
func printWarnings(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, "warning:", text.Safe(warning))
	}
}
