package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"invertty/internal/inspect"
	"invertty/internal/text"
)

func infoCommand() *cobra.Command {
	var options inspect.Options
	var asJSON, showText bool
	cmd := &cobra.Command{
		Use:   "info FILE...",
		Short: "Say what files hold, and every guess made in reading them",
		Long: `Say what each file holds: SEG-Y or Seismic Unix, logs in LAS or CSV, or a table of
checkshots, deviation, tops, a horizon, velocity picks or a wavelet. A file is known
by its content, not its name.

Each guess is a note. The flags overrule guesses, and each has the name of the
session key that does the same in a run. A file that cannot be read is reported
and the rest are still described.`,
		Example: "  invertty info line.sgy well.las\n  invertty info --inline-byte 221 --crossline-byte 225 --stats cube.sgy\n  invertty info --well F-4 picks.csv",
		Args:    cobra.MinimumNArgs(1),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON array with an object for each file")
	cmd.Flags().BoolVar(&options.Stats, "stats", false, "read every trace, for the range of the samples")
	cmd.Flags().BoolVar(&showText, "text", false, "print the SEG-Y text header")
	reading, tables := readingFlags(cmd), tableFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		if options.Reading, err = reading(); err != nil {
			return err
		}
		if options.Table, err = tables(); err != nil {
			return err
		}
		files, faults := describeFiles(cmd, paths, options)
		for i, file := range files {
			if file.Seismic != nil && !showText {
				file.Text = nil
			}
			if !asJSON && file.Kind != unreadable {
				faults = errors.Join(faults, printFile(cmd.OutOrStdout(), file, i > 0))
			}
		}
		if asJSON {
			faults = errors.Join(faults, printJSON(cmd.OutOrStdout(), files))
		}
		return faults
	}
	return cmd
}

// unreadable is the kind of a file that could not be read. Its note says why.
const unreadable = "unreadable"

func describeFiles(cmd *cobra.Command, paths []string, options inspect.Options) (files []*inspect.File, faults error) {
	for _, path := range paths {
		file, err := inspect.Describe(cmd.Context(), path, options)
		if err := cmd.Context().Err(); err != nil {
			return nil, err
		}
		if err != nil {
			file, faults = &inspect.File{Path: path, Kind: unreadable, Notes: []string{err.Error()}}, errors.Join(faults, err)
		}
		files = append(files, file)
	}
	return files, faults
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// A page is lines of aligned cells, in which users' text stays text.
type page struct{ *tabwriter.Writer }

func (p page) row(cells ...string) {
	for i := range cells {
		cells[i] = text.Safe(cells[i])
	}
	fmt.Fprintf(p, "  %s\n", strings.Join(cells, "\t"))
}

func (p page) rowf(label, format string, args ...any) { p.row(label, fmt.Sprintf(format, args...)) }

func printFile(w io.Writer, file *inspect.File, apart bool) error {
	if apart {
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "%s: %s\n", text.Safe(file.Path), file.Kind)
	p := page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)}
	switch {
	case file.Seismic != nil:
		p.seismic(file.Seismic)
	case file.Logs != nil:
		p.logs(file.Logs, *file.Rows)
	case file.Table != nil:
		p.table(file.Table, *file.Rows)
	}
	for _, input := range file.Inputs {
		p.row("reads", string(input))
	}
	for _, note := range file.Notes {
		p.row("note: " + note)
	}
	return p.Flush()
}

func (p page) seismic(s *inspect.Seismic) {
	interval := fmt.Sprintf("every %g ms", s.IntervalMs)
	if s.IntervalMs == 0 {
		interval = "at an unknown interval"
	}
	p.rowf("traces", "%d of %d samples, %s from %g ms", s.Traces, s.Samples, interval, s.StartMs)
	p.rowf("samples", "%s, %s-endian, revision %d", s.Format, s.ByteOrder, s.Revision)
	if s.Min != nil {
		p.rowf("range", "%.7g to %.7g, RMS %.4g", *s.Min, *s.Max, *s.RMS)
	}
	if g := s.Geometry; g != nil {
		p.rowf("bins", "%d, with a fold of up to %d", g.Bins, g.Fold)
		numbers := func(label string, n []int32, at int) {
			if n != nil {
				p.rowf(label, "%d to %d, step %d (byte %d)", n[0], n[1], n[2], at)
			}
		}
		numbers("inlines", g.Inlines, s.Bytes.Inline)
		numbers("crosslines", g.Crosslines, s.Bytes.Crossline)
		numbers("CDPs", g.CDPs, s.Bytes.CDP)
		numbers("offsets", g.Offsets, s.Bytes.Offset)
		if g.X != nil {
			p.rowf("x", "%.1f to %.1f m (byte %d)", g.X[0], g.X[1], s.Bytes.X)
			p.rowf("y", "%.1f to %.1f m (byte %d)", g.Y[0], g.Y[1], s.Bytes.Y)
		}
	}
	for _, card := range s.Text {
		p.row(strings.TrimRight(card, " "))
	}
}

// shortest prints a number with no exponent and no trailing zeros.
func shortest(v *float64) string {
	if v == nil {
		return "-"
	}
	return strconv.FormatFloat(*v, 'f', -1, 64)
}

func (p page) logs(l *inspect.Logs, rows int) {
	if l.Well != "" {
		p.row("well", l.Well)
	}
	p.rowf("rows", "%d", rows)
	for i, value := range []*float64{l.KBM, l.WaterDepthM, l.GroundM} {
		if value != nil {
			p.rowf([]string{"KB", "water", "ground"}[i], "%.1f m", *value)
		}
	}
	if l.Head != nil {
		p.rowf("head", "x %.1f, y %.1f m", l.Head[0], l.Head[1])
	}
	fmt.Fprintln(p) // ends the columns above
	p.row("curve", "unit", "count", "min", "max", "description")
	for _, c := range l.Curves {
		p.row(c.Name, c.Unit, strconv.Itoa(c.Count), shortest(c.Min), shortest(c.Max), c.Description)
	}
}

func (p page) table(t *inspect.Table, rows int) {
	p.rowf("rows", "%d", rows)
	p.row("columns", strings.Join(t.Columns, ", "))
	if len(t.Wells) > 0 {
		p.row("wells", text.List(t.Wells))
	}
	for _, h := range t.Holds {
		var ranges []string
		for _, r := range h.Ranges {
			ranges = append(ranges, fmt.Sprintf("%s %s to %s", r.Name, shortest(&r.Min), shortest(&r.Max)))
		}
		count := strconv.Itoa(h.Count)
		if h.Of != "" {
			count += " of " + h.Of
		}
		p.rowf(string(h.Kind), "%s: %s", count, strings.Join(ranges, ", "))
	}
}
