package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"invertty/internal/inspect"
	"invertty/internal/text"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

func newCommand() *cobra.Command {
	var changes edits
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "new SESSION.json FILE...",
		Short: "Draft a session from data files, and say what it still needs",
		Long: `Draft a session from data files, or from folders of them. Tables go to the wells
that they or their paths name. Angles, offsets and modes come from the names and
text headers of the seismic files. Each such choice is printed, with each file
that was left out, and then whatever the session still needs.

A file that is there already is never overwritten.`,
		Example: "  invertty new survey.json data/\n  invertty new line.json line.sgy well.las --set wells.0.cdp=159",
		Args:    cobra.MinimumNArgs(2),
	}
	cmd.Flags().SortFlags = false
	changes.addTo(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the path, the notes and the needs as JSON")
	reading := readingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path := args[0]
		if !strings.EqualFold(filepath.Ext(path), ".json") {
			return usageErrorf("the first argument is the session to write, and must end in .json: %s does not", path)
		}
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s is there already, and is left as it is: choose another name, or remove it", path)
		}
		overrides, err := reading()
		if err != nil {
			return err
		}
		s, notes, err := inspect.Draft(cmd.Context(), filepath.Dir(path), args[1:], overrides)
		if err != nil {
			return err
		}
		if s, err = changes.apply(s); err != nil {
			return err
		}
		if err := saveNew(s, path); err != nil {
			return err
		}
		result := draft{path, append([]string{}, notes...), append([]inspect.Need{}, inspect.Missing(s)...)}
		if len(result.Missing) == 0 {
			result.Missing = append(result.Missing, tryOut(cmd, s)...)
		}
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		if asJSON {
			return printJSON(cmd.OutOrStdout(), result)
		}
		return result.print(cmd.OutOrStdout())
	}
	return cmd
}

// tryOut finds what shows only when the files meet, such as a well off the survey.
func tryOut(cmd *cobra.Command, s *sessions.Session) []inspect.Need {
	project := prepare.New(s, nil)
	ties, err := project.Ties(cmd.Context())
	if err == nil {
		printWarnings(cmd.ErrOrStderr(), ties.Warnings)
		_, err = project.Background(cmd.Context())
	}
	switch {
	case err != nil:
		return []inspect.Need{{Keys: []string{}, Problem: err.Error()}}
	case len(s.Wells) > 0 && len(ties.Wells) == 0:
		return []inspect.Need{{Keys: []string{"wells"}, Problem: "none can be tied to this seismic: see the warnings"}}
	}
	return nil
}

// saveNew claims the name first, so that it cannot replace a file made meanwhile.
func saveNew(s *sessions.Session, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	claim, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	claim.Close()
	if err := s.Save(path); err != nil {
		os.Remove(path)
		return err
	}
	return nil
}

// A draft is what `new` has to say.
type draft struct {
	Session string         `json:"session"`
	Notes   []string       `json:"notes"`
	Missing []inspect.Need `json:"missing"`
}

func (d draft) print(w io.Writer) error {
	lines := append([]string{}, d.Notes...)
	if len(d.Missing) == 0 {
		lines = append(lines, "", fmt.Sprintf("Wrote %s. Nothing is missing: `invertty run %s` inverts it, and `invertty %[2]s` opens it.", d.Session, text.Shell(d.Session)))
	} else {
		lines = append(lines, "", fmt.Sprintf("Wrote %s. It still needs:", d.Session))
		for _, need := range d.Missing {
			line := "  " + strings.TrimPrefix(strings.Join(need.Keys, " and ")+": "+need.Problem, ": ")
			if len(need.Answers) > 0 {
				line += "; choose from " + text.List(need.Answers)
			}
			lines = append(lines, line)
		}
		lines = append(lines, "Add them to the file, pass them to `invertty run` as --set KEY=VALUE, or open it in the workbench.")
	}
	for _, line := range lines {
		if _, err := fmt.Fprintln(w, text.Safe(line)); err != nil {
			return err
		}
	}
	return nil
}
