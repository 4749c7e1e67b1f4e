package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"invertty/algos"
	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// Velocities is what a background from velocities was made of.
type Velocities struct {
	// Field gives the interval velocity at any bin and time.
	Field *background.Field
	// Fits has the picks, the RMS and interval velocities and their spread at
	// each picked place. It is empty for a volume.
	Fits []background.Fit
	// Crossplot is ln Zp at the wells, from velocities and from logs, and
	// Calibration the curve through it. Either may be empty.
	Crossplot   []background.Pair
	Calibration background.Calibration
}

// velocitiesHighCut is the default cut-off of a background from velocities
// alone, in Hz: about what picks 150 ms apart can resolve.
const velocitiesHighCut = 3

func (b *backgroundBuilder) fromVelocities(ctx context.Context) (err error) {
	b.Velocities, b.Given[model.Zp] = new(Velocities), true
	switch {
	case (b.given.Picks.Path == "") == (b.given.Volume.Path == ""):
		return errors.New(`background: kind "velocities" needs either picks or a volume`)
	case b.given.Picks.Path != "":
		if b.Velocities.Field, err = b.fitPicks(ctx); err != nil {
			return fmt.Errorf("background.picks: %w", err)
		}
	default:
		if b.Velocities.Field, err = b.readVelocities(ctx); err != nil {
			return fmt.Errorf("background.volume: %w", err)
		}
	}
	law := rock.GeneralGardner()
	if g := b.given.Gardner; g != nil {
		law = rock.Gardner{A: g[0], B: g[1]}
	}
	if rho := law.Rho(3000); !(rho > 1.2 && rho < 3.5) {
		return fmt.Errorf("background.gardner: [%g, %g] gives %.3g g/cm³ at 3000 m/s; expected a and b for m/s and g/cm³, such as [0.31, 0.25]", law.A, law.B, rho)
	}
	b.settle(func(s *sessions.Session) { s.Background.Gardner = []float64{law.A, law.B} })
	lnZp, err := b.calibrate(func(v float64) float64 { return math.Log(v * law.Rho(v)) })
	if err != nil {
		return err
	}
	below := func(cut float64) background.Model {
		return background.Derived{Zp: b.Velocities.Field.Model(b.in.Axis, lnZp, cut), Zs: b.trend(model.Zs, law), Rho: b.trend(model.Rho, law)}
	}
	if b.given.MergeHz == nil {
		b.newFiller = fillerOf(below(b.highCut(velocitiesHighCut)))
		return b.measureCut(ctx)
	}
	merge := *b.given.MergeHz
	if b.HighCut = b.highCut(wellsHighCut); merge >= b.HighCut {
		return fmt.Errorf("background.merge_hz: %g Hz must be below high_cut_hz, which is %g", merge, b.HighCut)
	}
	if len(b.wells) == 0 {
		return errors.New("background.merge_hz: needs a well that lies on the survey and is not blind")
	}
	b.newFiller = fillerOf(background.Sum{Low: below(merge), High: b.fromWells(merge, b.HighCut)})
	return nil
}

// calibrate returns ln Zp for a velocity, given its value by Gardner's law.
func (b *backgroundBuilder) calibrate(byLaw func(velocity float64) float64) (func(velocity float64) float64, error) {
	v, points := b.Velocities, b.given.Calibration
	v.Crossplot = v.Field.Crossplot(b.wells, byLaw, velocitiesHighCut)
	if points == nil {
		points = []sessions.CalibrationPoint{}
		for _, p := range background.Calibrate(v.Crossplot, b.in.Axis.Step) {
			points = append(points, sessions.CalibrationPoint{Velocities: algos.Round(math.Exp(p.Velocity)), Logs: algos.Round(math.Exp(p.Log))})
		}
		b.notef("background: %s", describeCalibration(points))
	}
	for i, p := range points {
		if i > 0 && (p.Velocities <= points[i-1].Velocities || p.Logs < points[i-1].Logs) {
			return nil, fmt.Errorf("background.calibration.%d: both impedances must rise from one point to the next", i)
		}
		if ratio := p.Logs / p.Velocities; ratio < 0.7 || ratio > 1/0.7 {
			b.warnf("the logs' impedance is far from what the velocities give: check whether these are RMS or interval velocities, their unit and their datum")
		}
		v.Calibration = append(v.Calibration, background.Pair{Velocity: math.Log(p.Velocities), Log: math.Log(p.Logs)})
	}
	b.settle(func(s *sessions.Session) { s.Background.Calibration = points })
	return func(velocity float64) float64 { return v.Calibration.Apply(byLaw(velocity)) }, nil
}

func describeCalibration(points []sessions.CalibrationPoint) string {
	if len(points) == 0 {
		return "with no well to calibrate it, its impedance rests on Gardner's law alone"
	}
	changes := make([]string, len(points))
	for i, p := range points {
		changes[i] = fmt.Sprintf("%+.1f%% at %.0f", 100*(p.Logs/p.Velocities-1), p.Velocities)
	}
	return "its impedance is calibrated to the logs, by " + strings.Join(changes, ", ")
}

// fitPicks fits the stacking velocities at each place.
func (b *backgroundBuilder) fitPicks(ctx context.Context) (*background.Field, error) {
	t, err := b.project.readTable(b.given.Picks, table.Options{})
	if err != nil {
		return nil, err
	}
	functions, notes, err := t.Velocities()
	if err != nil {
		return nil, err
	}
	b.noteFile(b.given.Picks.Path, notes)
	name := filepath.Base(string(b.given.Picks.Path))
	var profiles []background.Profile
	var impossible []string
	for _, f := range functions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		where := name + placeName(f.Place)
		if !f.HasBin && !f.HasPoint { // one function for the whole survey
			f.Place = placeOf(b.in.Survey, 0)
		}
		fit, warnings, err := background.FitPicks(f)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", where, err)
		}
		for _, warning := range warnings {
			impossible = append(impossible, where+": "+warning)
		}
		b.Velocities.Fits, profiles = append(b.Velocities.Fits, fit), append(profiles, fit.Profile)
	}
	b.notef("background: interval velocities fitted to the picks at %d places in %s, each the median of 100 trials", len(profiles), name)
	return b.spread(name, profiles, impossible)
}

// spread interpolates a file's profiles over the survey, and passes on the first
// of the warnings about them.
func (b *backgroundBuilder) spread(name string, profiles []background.Profile, impossible []string) (*background.Field, error) {
	const most = 5
	b.Warnings = appendNew(b.Warnings, impossible[:min(most, len(impossible))]...)
	if len(impossible) > most {
		b.warnf("%s has %d more impossible interval velocities", name, len(impossible)-most)
	}
	field, err := background.NewField(b.in.Survey, profiles)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var deepest float64
	for _, p := range profiles {
		deepest = max(deepest, p.Axis.End())
	}
	if end := b.in.Axis.At(b.in.Window.To - 1); deepest < end-margin {
		b.warnf("the velocities of %s end at %.0f ms; the last is held from there to %.0f ms", name, deepest/ms, end/ms)
	}
	return field, nil
}

// placeName returns a place as the end of a phrase, such as ", CDP 73".
func placeName(p model.Place) string {
	switch {
	case p.HasBin:
		return ", " + (&model.Survey{ByCDP: p.Bin.Inline == 0}).Name(p.Bin)
	case p.HasPoint:
		return fmt.Sprintf(", X %.0f, Y %.0f", p.Point.X, p.Point.Y)
	}
	return ""
}
