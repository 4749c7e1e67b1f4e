package prepare

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/internal/text"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// A rayColumn is the one column of velocities that all the survey's rays pass
// through, from time zero to the end of Inputs.Axis. Each time takes its values
// from the best source that reaches it.
type rayColumn struct {
	axis    model.Axis
	vp      []float64
	vpvs    []float64 // NaN where nothing measured Vs
	sources []string  // of vp; nil when there is none
	top     float64   // above this time, vp is only held
}

// raySmoothing is the width, in seconds, that the column is smoothed over.
const raySmoothing = 0.02

func unknownValues(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func (b *geometryBuilder) newRayColumn(ctx context.Context) (*rayColumn, error) {
	above := max(0, int(b.in.Axis.Start/b.in.Axis.Step))
	c := &rayColumn{axis: b.in.Axis.Slice(model.Span{From: -above, To: b.in.Axis.N})}
	c.vp, c.vpvs = unknownValues(c.axis.N), unknownValues(c.axis.N)
	s := b.project.session
	if s.UsesAngles() || s.Seismic[0].Registration != nil {
		if err := b.fillColumn(ctx, c); err != nil {
			return nil, err
		}
	}
	if first := slices.IndexFunc(c.vp, func(v float64) bool { return !math.IsNaN(v) }); first >= 0 {
		c.top = c.axis.At(first)
	} else {
		c.vp[0], c.vpvs = 3000, slices.Repeat([]float64{2}, c.axis.N) // only angles as given can use this
	}
	holdOverUnknown(c.vp)
	c.vp = signal.Smooth(c.vp, raySmoothing/c.axis.Step)
	return c, nil
}

// fillColumn takes the sources in turn, the best first.
func (b *geometryBuilder) fillColumn(ctx context.Context, c *rayColumn) error {
	bg := b.background
	if picks := b.project.session.Prestack.Velocities; picks.Path != "" {
		vp, err := b.intervalVelocity(ctx, picks)
		if err != nil {
			return fmt.Errorf("prestack.velocities: %w", err)
		}
		c.take(filepath.Base(string(picks.Path)), func(t float64) (float64, float64) { return vp(t), math.NaN() })
	}
	if bg.Kind != "constant" {
		if err := b.takeBackground(ctx, c, bg, b.in.Axis.Start); err != nil {
			return err
		}
	}
	if v := bg.Velocities; v != nil {
		bins := b.sampleBins()
		c.take("the background's velocities", func(t float64) (vp, vpvs float64) {
			for _, bin := range bins {
				vp += v.Field.At(bin, t) / float64(len(bins))
			}
			return vp, math.NaN()
		})
	}
	c.take("the wells", b.atWells)
	if bg.Kind != "constant" && bg.Kind != "volumes" {
		return nil
	}
	// The user's own volumes and constants may reach above the window.
	whole := *b.in
	whole.Axis, whole.Window = c.axis, model.Span{To: c.axis.N}
	builder := &backgroundBuilder{Background: &Background{in: &whole, Kind: bg.Kind}, project: b.project, given: b.project.session.Background}
	if err := builder.fromSources(ctx); err != nil {
		return err
	}
	top := math.Inf(-1)
	if path := builder.given.Zp.Path; path != "" {
		volume, err := b.project.Volume(ctx, path, sessions.Reading{})
		if err != nil {
			return err
		}
		top = volume.File.Axis.Start
	}
	return b.takeBackground(ctx, c, builder.Background, top)
}

// take fills what is still unknown from a source, which gives NaN where it does not reach.
func (c *rayColumn) take(source string, at func(t float64) (vp, vpvs float64)) {
	for j, t := range c.axis.Times() {
		vp, vpvs := at(t)
		if math.IsNaN(c.vp[j]) && vp > 0 {
			c.vp[j], c.sources = vp, appendNew(c.sources, source)
		}
		if math.IsNaN(c.vpvs[j]) {
			c.vpvs[j] = vpvs
		}
	}
}

// sampleBins returns a few live bins, spread over the survey.
func (b *geometryBuilder) sampleBins() (bins []int) {
	for _, patch := range b.in.patches {
		bins = append(bins, patch[0], patch[len(patch)/2], patch[len(patch)-1])
	}
	return slices.Compact(bins)
}

// takeBackground takes a background's mean, from a time down.
func (b *geometryBuilder) takeBackground(ctx context.Context, c *rayColumn, bg *Background, top float64) error {
	bins := b.sampleBins()
	ln, err := bg.Read(ctx, bins)
	if err != nil || ln[0].Len() == 0 {
		return err
	}
	axis := bg.in.Axis
	c.take("the background", func(t float64) (vp, vpvs float64) {
		if t < top-axis.Step/2 {
			return math.NaN(), math.NaN()
		}
		var mean [3]float64
		for p := range mean {
			for i := range bins {
				mean[p] += float64(ln[p].Trace(i)[axis.Nearest(t)]) / float64(len(bins))
			}
		}
		l := rock.FromLn(mean)
		if !bg.Given[model.Zs] {
			return l.Vp, math.NaN()
		}
		return l.Vp, l.Vp / l.Vs
	})
	return nil
}

// atWells returns the means, at a time, of the wells that may be used.
func (b *geometryBuilder) atWells(t float64) (vp, vpvs float64) {
	var sonics, shears float64
	for _, w := range b.ties.Wells {
		logs := w.Whole
		j := int(math.Round(logs.Axis.Position(t)))
		switch {
		case w.Blind || logs.Logged.Len() == 0 || j >= logs.Logged.To:
		case j < logs.Logged.From:
			vp, sonics = vp+overburdenVelocity(b.wells.All[w.Index], w.TimeDepth, t), sonics+1
		default:
			l := rock.FromLn([3]float64{logs.Ln[0][j], logs.Ln[1][j], logs.Ln[2][j]})
			if vp, sonics = vp+l.Vp, sonics+1; !logs.Predicted[model.Zs] {
				vpvs, shears = vpvs+l.Vp/l.Vs, shears+1
			}
		}
	}
	return vp / sonics, vpvs / shears
}

// overburdenVelocity returns the velocity that a well's times imply above its logs.
func overburdenVelocity(w *Well, td welltie.TimeDepth, t float64) float64 {
	depth := func(t float64) float64 {
		z := w.Path.At(td.MDAt(t)).TVD - w.KB
		if first := td.Time[0]; t < first {
			z *= t / first
		}
		return z
	}
	const slowest = 300 // m/s; a stretch can leave a well standing still at the datum
	t = max(t, raySmoothing)
	return max(slowest, (depth(t+raySmoothing)-depth(t-raySmoothing))/raySmoothing)
}

// intervalVelocity returns the mean, over the places in a file of stacking
// velocities, of the interval velocity against the picks' own time.
func (b *geometryBuilder) intervalVelocity(ctx context.Context, picks sessions.Table) (func(t float64) float64, error) {
	type fitted struct {
		Findings
		profiles []background.Profile
	}
	p := b.project
	f, err := remember(ctx, p, "ray velocities", keyOf(picks, p.stamp(picks.Path)), func() (*fitted, error) {
		t, err := p.readTable(picks, table.Options{})
		if err != nil {
			return nil, err
		}
		functions, notes, err := t.Velocities()
		if err != nil {
			return nil, err
		}
		const most = 32 // places; more would not change their mean
		f := new(fitted)
		f.noteFile(picks.Path, notes)
		for _, k := range spreadOver(len(functions), most) {
			where := filepath.Base(string(picks.Path)) + placeName(functions[k].Place)
			fit, warnings, err := background.FitPicks(functions[k])
			if err != nil {
				return nil, fmt.Errorf("%s: %w", where, err)
			}
			if f.profiles = append(f.profiles, fit.Profile); warnings != nil && f.Warnings == nil {
				f.warnf("%s: %s", where, warnings[0])
			}
		}
		return f, nil
	})
	if err != nil {
		return nil, err
	}
	b.include(&f.Findings)
	return func(t float64) (mean float64) {
		for _, profile := range f.profiles {
			mean += profile.Interval[profile.Axis.Nearest(t)] / float64(len(f.profiles))
		}
		return mean
	}, nil
}

// holdOverUnknown replaces each NaN by the value above it, or at the top by the first.
func holdOverUnknown(x []float64) {
	last := x[max(0, slices.IndexFunc(x, func(v float64) bool { return !math.IsNaN(v) }))]
	for j, v := range x {
		if math.IsNaN(v) {
			x[j] = last
		}
		last = x[j]
	}
}

// mudrockVpVs returns the Vp/Vs of the mudrock line at a time.
func (c *rayColumn) mudrockVpVs(t float64) float64 {
	vp := c.vp[c.axis.Nearest(t)]
	return vp / rock.GeneralMudrock().Vs(vp)
}

// smoothVpVs returns Vp/Vs at each sample, from the mudrock line where it is unknown.
func (c *rayColumn) smoothVpVs() []float64 {
	vpvs := slices.Clone(c.vpvs)
	for j, ratio := range vpvs {
		if math.IsNaN(ratio) {
			vpvs[j] = c.mudrockVpVs(c.axis.At(j))
		}
	}
	return signal.Smooth(vpvs, raySmoothing/c.axis.Step)
}

// on returns Vp and Vs/Vp on an axis that ends where the column does.
func (c *rayColumn) on(axis model.Axis) (vp, gamma []float64) {
	for _, ratio := range c.smoothVpVs()[c.axis.N-axis.N:] {
		gamma = append(gamma, 1/ratio)
	}
	return c.vp[c.axis.N-axis.N:], gamma
}

// angles returns the angle of each offset on such an axis.
func (c *rayColumn) angles(mode model.Mode, axis model.Axis, offsets []float64, mute float64) [][]float64 {
	vs := c.smoothVpVs()
	for j, ratio := range vs {
		vs[j] = c.vp[j] / ratio
	}
	angles := avo.Angles(mode, c.axis, c.vp, vs, offsets, mute)
	for k := range angles {
		angles[k] = angles[k][c.axis.N-axis.N:]
	}
	return angles
}

// explain says where the velocities came from.
func (c *rayColumn) explain(f *Findings) {
	f.notef("angles: rays are traced through one column of velocities for the whole survey, from %s", text.List(c.sources))
	const negligible = 0.05 // s
	if c.top > negligible {
		f.warnf("no velocity is known above %.0f ms, so rays are traced as if it were %.0f m/s up to the surface; slower rock there makes the true angles wider: set prestack.velocities",
			c.top/ms, c.vp[0])
	}
}
