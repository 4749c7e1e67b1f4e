package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"invertty/algos"
	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/model"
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

func (b *backgroundBuilder) fromVelocities(ctx context.Context) error {
	source, err := b.project.velocitySource(ctx, b.in)
	if err != nil {
		return err
	}
	b.include(&source.Findings)
	b.Velocities, b.Given[model.Zp] = &Velocities{Field: source.field, Fits: source.fits}, true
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
