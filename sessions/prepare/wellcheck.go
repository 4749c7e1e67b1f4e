package prepare

import (
	"context"
	"math"
	"slices"

	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/model"
)

// A WellCheck compares the result with a well's logs.
type WellCheck struct {
	Name string `json:"name"`
	// Kind is "blind" when the well fed nothing but its own tie, and
	// "in-sample" when it helped to make the result that it checks.
	Kind       string          `json:"kind"`
	Place      string          `json:"place"`
	WindowMs   [2]float64      `json:"window_ms"` // where they are compared
	Tie        TieFigures      `json:"tie"`
	Stacks     []StackTie      `json:"stacks"`
	Properties []PropertyCheck `json:"properties"`

	Well *TiedWell `json:"-"`
}

// A StackTie is a well's tie to one stack, with the wavelet that is used.
type StackTie struct {
	Stack string `json:"stack"`
	TieFigures
}

// A PropertyCheck compares the logarithm of one property with its log.
type PropertyCheck struct {
	Name string `json:"name"`
	// BandCorrelation is between the result and the log, both in 10-50 Hz.
	BandCorrelation float64 `json:"band_correlation"`
	// Error and BackgroundError are RMS differences from the log below 50 Hz.
	// A relative impedance has neither.
	Error           *float64 `json:"error,omitempty"`
	BackgroundError *float64 `json:"background_error,omitempty"`
	// Coverage is the share of the log that lies within P10 to P90.
	Coverage *float64 `json:"coverage,omitempty"`

	// The curves, in the property's unit, over the job's window. Log is NaN
	// where there is none; the others but Result may be nil.
	Log, Background, Result, Low, High []float64 `json:"-"`
}

// The band in which results are compared with logs, in Hz.
const checkLow, checkHigh = 10, 50

// CheckWells compares the result with each well that has logs in the window.
// With bars it also finds P10 and P90, where the method has them.
func (j *Job) CheckWells(ctx context.Context, bars bool) ([]WellCheck, error) {
	checks := []WellCheck{}
	for w, well := range j.Ties.Wells {
		if j.compared(well).Len() < leastSamples {
			continue
		}
		check, err := j.checkWell(ctx, w, bars)
		if err != nil {
			return nil, err
		}
		checks = append(checks, check)
	}
	return checks, nil
}

// compared returns the samples of the window at which a well is checked.
func (j *Job) compared(well *TiedWell) model.Span {
	window := j.Inputs.Window
	span := well.Tied.Intersect(window)
	return model.Span{From: span.From - window.From, To: span.To - window.From}
}

func (j *Job) checkWell(ctx context.Context, w int, bars bool) (WellCheck, error) {
	in, well := j.Inputs, j.Ties.Wells[w]
	axis, span := in.Axis.Slice(in.Window), j.compared(well)
	check := WellCheck{
		Name: well.Name, Kind: "in-sample", Place: in.Survey.Name(in.Survey.Bins[well.Bin]), Tie: well.Tie, Well: well,
		WindowMs: [2]float64{roundTo(axis.At(span.From)/ms, 3), roundTo(axis.At(span.To-1)/ms, 3)},
	}
	if well.Blind {
		check.Kind = "blind"
	}
	for s, stack := range in.Stacks {
		check.Stacks = append(check.Stacks, StackTie{stack.Name, j.Wavelets.Stacks[s].Ties[w]})
	}

	properties := j.loggedProperties(well)
	names := slices.Concat(properties, backgrounds[:])
	if bars {
		for _, name := range properties {
			names = append(names, name+"-p10", name+"-p90")
		}
	}
	outputs := j.Named(names...)
	traces, err := j.AlongWell(ctx, well, outputs)
	if err != nil {
		return check, err
	}
	curves := map[string][]float64{}
	for i, o := range outputs {
		curves[o.Name] = traces[i].Float64(0)
	}
	for _, name := range properties {
		q, _ := rock.QuantityNamed(name)
		p := PropertyCheck{Name: name, Result: curves[name], Low: curves[name+"-p10"], High: curves[name+"-p90"]}
		p.Log = j.logOf(q, well)
		if curves[backgrounds[model.Zp]] != nil {
			p.Background = backgroundOf(q, curves)
		}
		p.measure(span, axis.Step)
		check.Properties = append(check.Properties, p)
	}
	return check, nil
}

// loggedProperties names the outputs that a well can check: a predicted curve
// checks nothing.
func (j *Job) loggedProperties(well *TiedWell) []string {
	names := []string{"zp"}
	if j.posed.properties > 1 && !well.Logs.Predicted[model.Zs] {
		names = append(names, "zs", "vpvs")
	}
	if j.posed.properties > 1 && !well.Logs.Predicted[model.Rho] {
		names = append(names, "rho")
	}
	available := j.OutputNames()
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(available, name) })
}

func (j *Job) logOf(q rock.Quantity, well *TiedWell) []float64 {
	window, ln := j.Inputs.Window, well.Logs.Ln
	log := make([]float64, window.Len())
	for k := range log {
		log[k] = math.NaN()
		if i := window.From + k; well.Logs.Logged.Has(i) || well.Tied.Has(i) {
			log[k] = q.At([3]float64{ln[0][i], ln[1][i], ln[2][i]})
		}
	}
	return log
}

func backgroundOf(q rock.Quantity, curves map[string][]float64) []float64 {
	values := make([]float64, len(curves[backgrounds[model.Zp]]))
	for i := range values {
		var ln [3]float64
		for p, name := range backgrounds {
			if curve := curves[name]; curve != nil {
				ln[p] = math.Log(curve[i])
			}
		}
		values[i] = q.At(ln)
	}
	return values
}

// measure fills in the figures from the curves, over a span.
func (p *PropertyCheck) measure(span model.Span, step float64) {
	ln := func(curve []float64) []float64 {
		values := make([]float64, span.Len())
		for i := range values {
			values[i] = math.Log(curve[span.From+i])
		}
		return values
	}
	band := func(curve []float64) []float64 { return signal.BandPass(ln(curve), step, checkLow, checkHigh) }
	low := func(curve []float64) []float64 { return signal.LowPass(ln(curve), step, checkHigh) }

	p.BandCorrelation = roundTo(signal.Correlation(band(p.Result), band(p.Log)), 4)
	if p.Background == nil {
		return
	}
	log := low(p.Log)
	p.Error = new(roundTo(signal.RMSDifference(low(p.Result), log), 5))
	p.BackgroundError = new(roundTo(signal.RMSDifference(low(p.Background), log), 5))
	if p.Low == nil || p.High == nil {
		return
	}
	inside := 0
	for i := span.From; i < span.To; i++ {
		if p.Low[i] <= p.Log[i] && p.Log[i] <= p.High[i] {
			inside++
		}
	}
	p.Coverage = new(roundTo(float64(inside)/float64(span.Len()), 4))
}

// roundTo rounds a figure that people read.
func roundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}
