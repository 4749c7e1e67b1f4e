package prestack

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/poststack"
	"invertty/algos/rock"
	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// WeightedStack returns the method of Larsen (1999): at each sample, the
// least-squares contrasts of any mix of modes. They are band-limited, and the
// model-based method integrates each of them.
func WeightedStack() *algos.Method {
	params := []algos.Param{
		{Name: "terms", Kind: algos.Integer, Min: 2, Max: 3, Default: &algos.Value{Number: 2},
			Help: "3 solves for density too, which needs wide angles and little noise"},
		{Name: "density_ratio", Min: -1, Max: 1, Default: &algos.Value{Number: 0.2},
			Help: "contrast in density over that in Zp, for two terms; 0.2 is Gardner's law, 0 drops density"},
		{Name: "weighting", Kind: algos.Choice, Choices: []string{"noise", "equal"}, Default: &algos.Value{Choice: "noise"},
			Help: "trust each input by its misfit, or all alike"},
		{Name: "mudrock_slope", Min: 0.5, Max: 3, Help: "slope of Vp against Vs in wet rock, for the fluid factor; from the wells, or 1.16"},
		{Name: "noise", Kind: algos.Numbers, Min: 1e-9, Max: 1e9, Log: true, Advanced: true,
			Help: "RMS noise of each input, relative to the others"},
		vpvsParam(),
	}
	for _, integration := range integrations() {
		params = append(params, integration.params()...)
	}
	return &algos.Method{
		Name:    "weighted-stack",
		Summary: "stacks angles and modes into contrasts and AVO attributes, and integrates them",
		Needs:   algos.Needs{PreStack: true},
		Params:  params,
		Outputs: slices.Concat(quantityNames(), attributeNames(), []string{"background", "synthetic", "residual"}),
		Tune:    tuneWeighted,
		Plan:    planWeighted,
	}
}

func quantityNames() (names []string) {
	for _, q := range rock.Quantities() {
		names = append(names, q.Name)
	}
	return names
}

func attributeNames() (names []string) {
	for _, a := range avo.Attributes(0) {
		names = append(names, a.Name)
	}
	return names
}

// integrations returns the method that integrates each of the contrasts in Zp,
// Zs/Zp and density. Zs itself is not integrated: where ΔJ/J is mostly noise,
// damping it apart from ΔI/I would put all of Zp's detail into Vp/Vs.
func integrations() [3]borrowed {
	return [3]borrowed{
		{poststack.ModelBased(), "zp_", "integrating Zp"},
		{poststack.ModelBased(), "vpvs_", "integrating Vp/Vs"},
		{poststack.ModelBased(), "rho_", "integrating density"},
	}
}

// A weightedPlan is what all traces of a weighted stack share.
type weightedPlan struct {
	*geometry
	*shaping
	weights    []float32
	attributes []avo.Attribute
	wavelets   []*kernel.Matrix[float32]
	integrate  [3]algos.Plan // nil for a property that the data do not fix
	warnings   []string
}

// newWeighted returns a plan that can stack, but not yet integrate.
func newWeighted(p *algos.Problem, v algos.Values) (*weightedPlan, error) {
	shaping, err := sharedWavelet(p)
	if err != nil {
		return nil, err
	}
	terms := avo.Terms{Count: int(v["terms"].Number), DensityRatio: v["density_ratio"].Number}
	w := &weightedPlan{geometry: newGeometry(p, terms, v["vpvs"].Number), shaping: shaping}
	if terms.Count == 3 && !w.separatesThree() {
		terms.Count = 2
		w.geometry = newGeometry(p, terms, v["vpvs"].Number)
		w.warnings = append(w.warnings, fmt.Sprintf("Three terms need three independent inputs, one of them PP, which these %d are not. "+
			"Two terms were solved for: density is not a result, but follows Zp by method.density_ratio.", len(p.Channels)))
	} else if terms.Count == 2 {
		w.warnings = append(w.warnings, "With two terms density is not a result: it follows Zp by method.density_ratio.")
	}
	return w, w.weigh(v)
}

// weigh sets the weight of each channel from its noise.
func (w *weightedPlan) weigh(v algos.Values) error {
	w.weights = slices.Repeat([]float32{1}, len(w.problem.Channels))
	if v["weighting"].Choice == "equal" || !v.Has("noise") {
		return nil
	}
	noise := v["noise"].Numbers
	if len(noise) != len(w.weights) {
		return fmt.Errorf("method.noise has %d numbers: give one for each of the %d stacks or angles", len(noise), len(w.weights))
	}
	for c := range noise {
		ratio := slices.Min(noise) / noise[c]
		w.weights[c] = float32(ratio * ratio)
	}
	return nil
}

func tuneWeighted(ctx context.Context, p *algos.Problem, v algos.Values) (notes []string, err error) {
	w, err := newWeighted(p, v)
	if err != nil {
		return nil, err
	}
	if w.filters != nil {
		low, high := wavelet.Band(w.wavelet, 0.5)
		notes = append(notes, fmt.Sprintf("The inputs are shaped to the zero-phase wavelet that they share, %.0f to %.0f Hz at −6 dB.", low, high))
	}
	notes = append(notes, settleMudrock(p, v)...)
	if v["weighting"].Choice == "noise" && !v.Has("noise") {
		notes = append(notes, w.settleNoise(v))
		if err := w.weigh(v); err != nil {
			return nil, err
		}
	}
	notes = append(notes, w.describe(v["noise"].Numbers))
	for k, problem := range w.contrastProblems() {
		if problem == nil {
			continue
		}
		// Its own notes are of error bars and other things that are not passed on.
		integration, known := integrations()[k], len(v)
		if _, err := integration.tune(ctx, problem, v); err != nil {
			return nil, err
		}
		if len(v) > known {
			notes = append(notes, fmt.Sprintf("In %s, %s tuned itself; its values are saved as method.%s*.", integration.role, integration.method.Name, integration.prefix))
		}
	}
	return notes, nil
}

func planWeighted(ctx context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
	w, err := newWeighted(p, v)
	if err != nil {
		return nil, err
	}
	w.attributes, w.wavelets = avo.Attributes(v["mudrock_slope"].Number), convolutions(p)
	w.warnings = append(w.warnings, w.limits(w.terms.Count == 3)...)
	for k, problem := range w.contrastProblems() {
		if problem == nil {
			continue
		}
		if w.integrate[k], err = integrations()[k].plan(ctx, problem, v); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// contrastProblems poses each of the integrations as a post-stack problem, in
// which its property stands for Zp. It is nil for one that is not solved for, or that no
// patch fixes anywhere.
func (w *weightedPlan) contrastProblems() (problems [3]*algos.Problem) {
	for k := range w.terms.Count {
		p := *w.problem
		p.Channels = []algos.Channel{{Name: integrations()[k].role, Mode: model.PP, Wavelet: w.wavelet}}
		p.Given, p.Patches, p.Wells = [3]bool{p.Given[k]}, nil, nil
		if p.HasBackground = true; !w.problem.HasBackground || k > 0 && !p.Given[0] {
			p.HighCut = 0
		}
		problems[k] = &p
	}
	pose := func(b *algos.Block) [3]algos.Block {
		worker := w.newWorker()
		worker.stack(&algos.Result{}, b)
		return worker.posed
	}
	for _, b := range w.problem.Patches {
		posed := pose(b)
		for k, p := range problems[:w.terms.Count] {
			if slices.ContainsFunc(posed[k].Live[0], func(s model.Span) bool { return s.Len() > 0 }) {
				p.Patches = append(p.Patches, &posed[k])
			}
		}
	}
	for _, well := range w.problem.Wells {
		posed := pose(well.Block)
		for k, p := range problems[:w.terms.Count] {
			if k == 0 || !well.Logs.Predicted[k] {
				p.Wells = append(p.Wells, algos.Well{Name: well.Name, Logs: w.posedLogs(well, k), Tied: well.Tied, Block: &posed[k]})
			}
		}
	}
	for k, p := range problems {
		if p != nil && p.Patches == nil {
			problems[k] = nil
		}
	}
	return problems
}

// posedLogs returns a well's logs with the property of one integration first.
func (w *weightedPlan) posedLogs(well algos.Well, k int) model.TimeLogs {
	logs := well.Logs
	logs.Ln[0], logs.Predicted[0] = logs.Ln[k], logs.Predicted[k]
	if model.Property(k) == model.Zs {
		lnZp := well.Logs.Ln[model.Zp]
		if !hasPP(w.problem) { // Zp then stays the background's
			lnZp = w.background(new([3]model.Traces), well.Block)[model.Zp].Float64(0)
		}
		logs.Ln[0] = floats.SubTo(make([]float64, len(lnZp)), logs.Ln[k], lnZp)
	}
	return logs
}

func (w *weightedPlan) NewWorker() algos.Worker { return w.newWorker() }
func (w *weightedPlan) Halo() int               { return 0 }
func (w *weightedPlan) Warnings() []string      { return w.warnings }
