package wavelet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"invertty/algos/signal"
	"invertty/model"
)

// A Record is a tied well's reflectivity and the trace beside it, on one axis.
type Record struct {
	Trace        []float64
	Reflectivity []float64  // each half a step below its sample
	Window       model.Span // where the two may be compared
}

// FromWells returns the wavelet that best turns the wells' reflectivity into
// their traces, by damped least squares. It starts from a guess, which also
// gives its times, and departs from it only as far as helps to predict parts
// of the traces that were left out of the fit. So short or noisy wells return
// the guess, and long clean ones the wavelet in full, whatever its phase.
func FromWells(records []Record, guess model.Wavelet) (w model.Wavelet, changed bool) {
	basis := corrections(guess)
	design, data := regression(records, guess, basis)
	if design == nil {
		return guess, false
	}
	n := len(guess.Samples)
	weights := crossValidatedFit(design, data)
	if weights == nil {
		return guess, false
	}
	fitted := mat.NewVecDense(n, nil)
	fitted.MulVec(basis, weights)
	return withoutMean(model.Wavelet{Start: guess.Start, Step: guess.Step, Samples: fitted.RawVector().Data}), true
}

// corrections returns wavelets as columns: the guess, and then pulses in its
// band at each lag, which weaken away from its centre as any real wavelet does.
func corrections(guess model.Wavelet) *mat.Dense {
	axis := guess.Axis()
	hz, amplitude, _ := Spectrum(guess)
	pulse := zeroPhase(axis.Step, axis.End()-axis.Start, func(f float64) float64 { return signal.Interp(hz, amplitude, f) })
	_, centre := Phase(guess)
	_, high := Band(guess, 0.1)
	stride := max(1, int(0.35/(max(high, 1)*axis.Step))) // closer pulses add nothing new

	basis := mat.NewDense(axis.N, 1+(axis.N+stride-1)/stride, nil)
	basis.SetCol(0, guess.Samples)
	for i := range axis.N {
		reach := max(centre-axis.Start, axis.End()-centre) + axis.Step
		weight := signal.Tukey(0.5+(axis.At(i)-centre)/(2*reach), 0.5)
		for lag := 0; lag < axis.N; lag += stride {
			if k := i - lag + len(pulse.Samples)/2; 0 <= k && k < len(pulse.Samples) {
				basis.Set(i, 1+lag/stride, weight*pulse.Samples[k])
			}
		}
	}
	return basis
}

// regression returns the synthetic of each column of the basis and the traces,
// with the records' windows end to end. It returns nil if they are not half as
// long again as the wavelet, which would then fit them whatever they held.
func regression(records []Record, guess model.Wavelet, basis *mat.Dense) (design *mat.Dense, data []float64) {
	for _, r := range records {
		data = append(data, r.Trace[r.Window.From:r.Window.To]...)
	}
	if len(data) < max(2*folds, 3*len(guess.Samples)/2) {
		return nil, nil
	}
	lagged, row := mat.NewDense(len(data), len(guess.Samples), nil), 0
	for _, r := range records {
		// Counted in samples, a reflection lies at j + ½.
		from := model.Axis{Start: 0.5, Step: 1, N: len(r.Reflectivity)}
		to := model.Axis{Start: float64(r.Window.From) - guess.Axis().End()/guess.Step, Step: 1, N: r.Window.Len() + len(guess.Samples) - 1}
		onSamples := signal.Resample(r.Reflectivity, from, to, signal.Zero)
		for i := range r.Window.Len() {
			copy(lagged.RawRowView(row), onSamples[i:])
			slices.Reverse(lagged.RawRowView(row))
			row++
		}
	}
	design = new(mat.Dense)
	design.Mul(lagged, basis)
	return design, data
}

// folds is the number of parts that the traces are cut into. Each is one
// stretch, because neighbouring samples share their noise.
const folds = 5

// crossValidatedFit returns the weights of the design's columns, with all but
// the first damped by the factor that best predicts each fold from the others.
// It returns nil if that is no better than the first column alone.
func crossValidatedFit(design *mat.Dense, data []float64) *mat.VecDense {
	rows, columns := design.Dims()
	whole := newNormal(design, data, 0, rows)
	var parts, rests [folds]normal
	for k := range parts {
		parts[k] = newNormal(design, data, k*rows/folds, (k+1)*rows/folds)
		rests[k] = whole.without(parts[k])
	}
	unit := mat.Trace(whole.matrix) / float64(columns)
	missed := func(damping float64) (sum float64) {
		for k, part := range parts {
			weights := rests[k].solve(damping * unit)
			if weights == nil {
				return math.Inf(1)
			}
			sum += part.misfit(weights)
		}
		return sum
	}

	// The best of many tries is a little better than the guess by luck alone.
	const luck = 0.98
	best, least := 0.0, luck*missed(1e9)
	for damping := 100.0; damping > 1e-5; damping /= 3 {
		if sum := missed(damping); sum < least {
			best, least = damping, sum
		}
	}
	if best == 0 {
		return nil
	}
	return whole.solve(best * unit)
}

// normal holds the normal equations of some rows: AᵀA, Aᵀd and dᵀd.
type normal struct {
	matrix *mat.SymDense
	right  *mat.VecDense
	energy float64
}

func newNormal(design *mat.Dense, data []float64, from, to int) normal {
	_, columns := design.Dims()
	a, d := design.Slice(from, to, 0, columns), mat.NewVecDense(to-from, data[from:to])
	n := normal{new(mat.SymDense), new(mat.VecDense), mat.Dot(d, d)}
	n.matrix.SymOuterK(1, a.T())
	n.right.MulVec(a.T(), d)
	return n
}

func (n normal) without(part normal) normal {
	rest := normal{new(mat.SymDense), new(mat.VecDense), n.energy - part.energy}
	rest.matrix.ScaleSym(-1, part.matrix)
	rest.matrix.AddSym(rest.matrix, n.matrix)
	rest.right.SubVec(n.right, part.right)
	return rest
}

// solve returns the damped solution, or nil if there is none.
func (n normal) solve(damping float64) *mat.VecDense {
	damped := mat.NewSymDense(n.right.Len(), nil)
	damped.CopySym(n.matrix)
	for i := 1; i < n.right.Len(); i++ {
		damped.SetSym(i, i, damped.At(i, i)+damping)
	}
	var factor mat.Cholesky
	weights := new(mat.VecDense)
	if !factor.Factorize(damped) || factor.SolveVecTo(weights, n.right) != nil {
		return nil
	}
	return weights
}

func (n normal) misfit(weights *mat.VecDense) float64 {
	return n.energy - 2*mat.Dot(weights, n.right) + mat.Inner(weights, n.matrix, weights)
}
