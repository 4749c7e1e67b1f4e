// Package inspect says what data files are and hold, drafts a session from
// them, and lists what a session still needs.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"invertty/internal/text"
	"invertty/model"
	"invertty/model/las"
	"invertty/model/segy"
	"invertty/model/table"
	"invertty/sessions"
)

// The kinds of file, besides those of package table.
const (
	kindSEGY    = "segy"
	kindLAS     = "las"
	kindLogs    = "logs"  // in a table
	kindTable   = "table" // of nothing that is known
	kindSession = "session"
)

// A File is what one file holds. At most one of its parts is set.
type File struct {
	Path string `json:"path"`
	// Kind is segy, las, logs (in a table), session, a table.Kind, or table.
	Kind string `json:"kind"`
	Rows *int   `json:"rows,omitempty"` // of logs or a table
	*Seismic
	*Logs
	*Table
	Inputs []sessions.Path `json:"inputs,omitempty"` // of a session
	Notes  []string        `json:"notes"`            // every guess made in reading it
}

// Options says how files are read.
type Options struct {
	Reading sessions.Reading // of SEG-Y
	Table   sessions.Table   // of tables; its path is not used
	Stats   bool             // read every trace, for the range of the samples
}

// Describe returns what a file holds. It goes by content, not by name.
func Describe(ctx context.Context, path string, options Options) (*File, error) {
	file := &File{Path: path, Notes: []string{}}
	found, err := identify(path, options.Table.Options())
	header, _ := errors.AsType[*las.HeaderOnly](err)
	switch file.Kind = found.kind; {
	case header != nil && len(header.Logs.Curves) > 0:
		file.describeLogs(header.Logs, header)
		return file, nil
	case err != nil:
	case found.kind == kindSEGY:
		err = file.describeSeismic(ctx, options)
	case found.kind == kindSession:
		if found.encoding != "" {
			file.Notes = append(file.Notes, found.encoding)
		}
		var s *sessions.Session
		if s, err = sessions.Load(path); err == nil {
			file.Inputs = s.Files()
		}
	case found.logs != nil:
		file.describeLogs(found.logs, nil)
	default:
		err = file.describeTable(found.table, options.Table.Options())
	}
	if err != nil {
		return nil, err
	}
	return file, nil
}

// A source is a file whose kind is known. Logs and tables have been read.
type source struct {
	path  string
	kind  string
	logs  *model.Logs
	table *table.Table
	holds []table.Kind

	encoding string // of a session, a note if it was guessed
}

// stem returns the file's name without its folder and extension.
func (s source) stem() string {
	return strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path))
}

func identify(path string, options table.Options) (source, error) {
	found := source{path: path}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return found, fmt.Errorf("%s is a folder: name the files in it", path)
	}
	if segy.Sniff(path) {
		found.kind = kindSEGY
		return found, nil
	}
	content, guess, err := text.ReadFile(path, text.MaxData)
	switch {
	case errors.Unwrap(err) == text.ErrBinary: // with no more precise cause
		return found, fmt.Errorf("%s is neither SEG-Y nor text", path)
	case err != nil:
		return found, err
	case strings.TrimSpace(content) == "":
		return found, fmt.Errorf("%s is empty", path)
	case strings.HasPrefix(strings.TrimSpace(content), "{"), strings.EqualFold(filepath.Ext(path), ".json"):
		found.kind, found.encoding = kindSession, guess
	case las.Sniff(content), strings.EqualFold(filepath.Ext(path), ".las"): // a damaged one is no table
		found.kind = kindLAS
		found.logs, err = las.Read(path)
	default:
		err = found.readTable(options)
	}
	return found, err
}

// readTable tells logs from the other tables, some of which also have a depth
// and a velocity.
func (s *source) readTable(options table.Options) (err error) {
	if s.table, err = table.Read(s.path, options); err != nil {
		return err
	}
	const fewestLogRows = 500 // logs come every foot or so, checkshots every few tens
	kinds := s.table.Kinds()
	s.holds = kinds
	if s.kind = kindTable; len(kinds) > 0 {
		s.kind = string(kinds[0])
	}
	if len(kinds) > 0 && (s.table.Rows() < fewestLogRows || s.kind == string(table.KindHorizon)) {
		return nil
	}
	logs, err := las.Read(s.path)
	if err != nil {
		return nil // it is a table of some other kind
	}
	_, _, _, err = las.Elastic(logs, las.Choice{Units: las.Names{Depth: "ft"}}) // any unit will do
	question, _ := errors.AsType[*las.Question](err)
	isLong, lacksUnit := s.table.Rows() >= fewestLogRows, question != nil && strings.HasPrefix(question.Key, "units.")
	if err == nil && !isTimeDepth(logs) || len(kinds) == 0 && (lacksUnit || isLong && question != nil && question.Key != "curves.depth") {
		*s = source{path: s.path, kind: kindLogs, logs: logs}
	}
	return nil
}

// isTimeDepth reports whether logs have an interval velocity, as dense
// checkshots and VSPs do.
func isTimeDepth(logs *model.Logs) bool {
	for _, curve := range logs.Curves {
		if name := strings.ToLower(curve.Name); strings.Contains(name, "interval") || strings.Contains(name, "vint") {
			return true
		}
	}
	return false
}
