package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"invertty/algos"
	"invertty/internal/text"
	"invertty/sessions/prepare"
)

func tieCommand() *cobra.Command {
	var changes edits
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "tie SESSION.json",
		Short: "Tie the wells to the seismic and print how well they match",
		Long: `Tie puts each well in time and moves it onto the seismic, as run does, and
prints the result. It writes no file.

The tie searches for a bulk shift, a few anchors that stretch and squeeze, and
a constant phase. It keeps a plain shift and zero phase unless the data clearly
ask for more. "Upside down" is what the log scores when it is turned over and
tied as freely: a tie that is no better than that is chance.

The table under each well is its match to each stack with the wavelet and scale
that an inversion would use. A positive shift moves the synthetic later.`,
		Example: `  invertty tie session.json
  invertty tie session.json --set wells.0.tie.shift_ms=8 --set wavelet.kind=ricker
  invertty tie session.json --set wells.0.tie.search_traces=3 --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := changes.load(args[0])
			if err != nil {
				return err
			}
			if len(s.Wells) == 0 {
				return fmt.Errorf(`%s has no well to tie; add one under "wells"`, args[0])
			}
			report, err := tieWells(cmd.Context(), prepare.New(s, nil))
			if err != nil {
				return err
			}
			printWarnings(cmd.ErrOrStderr(), report.Warnings)
			if asJSON {
				return printJSON(cmd.OutOrStdout(), report)
			}
			return report.print(cmd.OutOrStdout())
		},
	}
	changes.addTo(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the figures as JSON")
	return cmd
}

type tieReport struct {
	Wells    []wellTie `json:"wells"`
	Notes    []string  `json:"notes"`
	Warnings []string  `json:"warnings"`
}

type wellTie struct {
	Name  string `json:"name"`
	Place string `json:"place"`
	Blind bool   `json:"blind"`
	prepare.TieFigures
	UpsideDown     float64 `json:"upside_down_correlation"`
	StretchPercent float64 `json:"stretch_percent"`
	// Anchors are pairs of a seismic time and the whole shift there.
	Anchors [][2]float64       `json:"anchors_ms"`
	Stacks  []prepare.StackTie `json:"stacks"`
}

func tieWells(ctx context.Context, p *prepare.Project) (*tieReport, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	wells, err := p.Wells(ctx)
	if err != nil {
		return nil, err
	}
	ties, err := p.Ties(ctx)
	if err != nil {
		return nil, err
	}
	if len(ties.Wells) == 0 {
		return nil, errors.New("no well is on the survey: " + strings.Join(ties.Warnings, "; "))
	}
	wavelets, err := p.Wavelets(ctx)
	if err != nil {
		return nil, err
	}

	report := &tieReport{Notes: []string{}, Warnings: []string{}}
	for _, f := range []*prepare.Findings{&wells.Findings, &ties.Findings, &wavelets.Findings} {
		report.Notes, report.Warnings = append(report.Notes, f.Notes...), append(report.Warnings, f.Warnings...)
	}
	for w, well := range ties.Wells {
		tie := wellTie{
			Name: well.Name, Place: in.Survey.Name(in.Survey.Bins[well.Bin]), Blind: well.Blind, TieFigures: well.Tie,
			UpsideDown: well.UpsideDown, StretchPercent: algos.Round(100 * well.Stretch.VelocityChange()), Anchors: [][2]float64{},
		}
		for _, a := range well.Stretch {
			if len(well.Stretch) > 1 {
				tie.Anchors = append(tie.Anchors, [2]float64{algos.Round(1000 * a.Time), algos.Round(1000 * a.Shift)})
			}
		}
		for s, stack := range in.Stacks {
			tie.Stacks = append(tie.Stacks, prepare.StackTie{Stack: stack.Name, TieFigures: wavelets.Stacks[s].Ties[w]})
		}
		report.Wells = append(report.Wells, tie)
	}
	return report, nil
}

func (r *tieReport) print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, well := range r.Wells {
		well.print(w)
	}
	fmt.Fprintln(w, "Notes")
	for _, note := range r.Notes {
		fmt.Fprintln(w, " ", text.Safe(note))
	}
	return w.Flush()
}

func (t wellTie) print(w io.Writer) {
	kind := "in-sample"
	if t.Blind {
		kind = "blind"
	}
	fmt.Fprintf(w, "%s at %s (%s)\n", text.Safe(t.Name), t.Place, kind)
	if t.WindowMs == [2]float64{} {
		fmt.Fprint(w, "  not tied\n\n")
		return
	}
	fmt.Fprintf(w, "  correlation\t%.2f (upside down %.2f)\n  predictability\t%.2f\n", t.Correlation, t.UpsideDown, t.Predictability)
	fmt.Fprintf(w, "  window\t%g-%g ms\n  shift\t%+.1f ms\n  phase\t%g°\n", t.WindowMs[0], t.WindowMs[1], t.ShiftMs, t.PhaseDeg)
	if len(t.Anchors) > 0 {
		anchors := make([]string, len(t.Anchors))
		for i, a := range t.Anchors {
			anchors[i] = fmt.Sprintf("%+.1f ms at %.0f", a[1], a[0])
		}
		fmt.Fprintf(w, "  anchors\t%s; velocities change by up to %.1f%%\n", strings.Join(anchors, ", "), t.StretchPercent)
	}
	fmt.Fprint(w, "\n  with the final wavelet\tcorrelation\tpredictability\tshift\tphase\n")
	for _, s := range t.Stacks {
		if s.WindowMs == [2]float64{} {
			fmt.Fprintf(w, "  %s\t-\t-\t-\t-\n", text.Safe(s.Stack))
		} else {
			fmt.Fprintf(w, "  %s\t%.2f\t%.2f\t%+.1f ms\t%g°\n", text.Safe(s.Stack), s.Correlation, s.Predictability, s.ShiftMs, s.PhaseDeg)
		}
	}
	fmt.Fprintln(w)
}
