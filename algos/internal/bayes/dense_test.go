package bayes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/model"
)

// denseForward returns one channel's matrix from the interleaved properties,
// built column by column from whole wavelets.
func denseForward(p *plan, channel int, c class) *mat.Dense {
	axis, k, ch := p.problem.Axis, p.properties(), p.problem.Channels[channel]
	wavelets := ch.Varying
	if wavelets == nil {
		wavelets = []algos.TimedWavelet{{Wavelet: ch.Wavelet}}
	}
	var times []float64
	for _, w := range wavelets {
		times = append(times, w.Time)
	}
	g, pulse := mat.NewDense(axis.N, axis.N*k, nil), make([]float64, axis.N)
	for v, w := range wavelets {
		taps, hat := signal.HalfStep(w.Wavelet), make([]float64, len(times))
		hat[v] = 1
		for i, row := range p.coefficients(ch, c)[:axis.N-1] {
			spike := make([]float64, axis.N)
			spike[i] = signal.Interp(times, hat, axis.At(i)+axis.Step/2)
			taps.Convolve(pulse, spike)
			for t, x := range pulse {
				for j := range k {
					g.Set(t, i*k+j, g.At(t, i*k+j)-x*row[j])
					g.Set(t, (i+1)*k+j, g.At(t, (i+1)*k+j)+x*row[j])
				}
			}
		}
	}
	return g
}

// meanCorrelation integrates exp(−rate·|t − s|) over two samples a lag apart.
func meanCorrelation(lag int, rate float64) (sum float64) {
	const parts = 500
	for k := -parts; k <= parts; k++ {
		offset := float64(k) / parts
		sum += (1 - math.Abs(offset)) * math.Exp(-rate*math.Abs(float64(lag)+offset))
	}
	return sum
}

// densePrior returns the covariance of the interleaved properties: exponential,
// then conditioned on the running means that the background observes.
func densePrior(p *plan) *mat.Dense {
	axis, k, basis := p.problem.Axis, p.properties(), p.basis()
	total := mat.NewDense(axis.N*k, axis.N*k, nil)
	for j := range p.terms {
		c := mat.NewDense(axis.N, axis.N, nil)
		var lags []float64
		for lag := range axis.N {
			lags = append(lags, meanCorrelation(lag, axis.Step/p.memory)/meanCorrelation(0, axis.Step/p.memory))
		}
		c.Apply(func(a, b int, _ float64) float64 { return lags[max(a-b, b-a)] }, c)
		if length := window(p.cut[j], axis.Step); length > 0 {
			f := mat.NewDense(axis.N+length-1, axis.N, nil)
			for i := range axis.N {
				for lag, tap := range meanTaps(length) {
					f.Set(i+lag, i, tap*math.Sqrt(p.trust(length, axis.Step)))
				}
			}
			condition(c, f, mat.NewVecDense(axis.N+length-1, nil))
		}
		total.Apply(func(a, b int, v float64) float64 { return v + basis[a%k][j]*basis[b%k][j]*c.At(a/k, b/k) }, total)
	}
	return total
}

// condition updates the covariance c for observations y = f x with noise of
// unit variance, and returns the mean. It is the Kalman form, which never makes
// the banded matrix.
func condition(c, f *mat.Dense, y *mat.VecDense) *mat.VecDense {
	var fc, s, gain, less mat.Dense
	fc.Mul(f, c)
	s.Mul(&fc, f.T())
	for i := range y.Len() {
		s.Set(i, i, s.At(i, i)+1)
	}
	if err := gain.Solve(&s, &fc); err != nil {
		panic(err)
	}
	less.Mul(gain.T(), &fc)
	c.Sub(c, &less)
	var mean mat.VecDense
	mean.MulVec(gain.T(), y)
	return &mean
}

// densePosterior returns the mean and covariance of one trace's interleaved properties.
func densePosterior(p *plan, b *algos.Block, trace int) (*mat.VecDense, *mat.Dense) {
	n, k := p.problem.Axis.N, p.properties()
	background := p.background(new(unknowns), b)
	start := mat.NewVecDense(n*k, nil)
	for i := range n * k {
		start.SetVec(i, float64(background[i%k].Trace(trace)[i/k]))
	}
	var c class
	if shape := make([]float32, n); p.Elastic {
		c = p.gammas.nearest(shape, gammaShape(shape, background, trace))
	}
	f, y := mat.NewDense(n*len(b.Data), n*k, nil), mat.NewVecDense(n*len(b.Data), nil)
	for channel := range b.Data {
		g, noise := denseForward(p, channel, c), p.noise[channel]*math.Sqrt(p.damping)
		for t := range n {
			inGap := slices.ContainsFunc(b.Gaps, func(g algos.Gap) bool { return g.Trace == trace && g.Channel == channel && g.Has(t) })
			if p.live(b, channel, trace).Has(t) && !inGap {
				y.SetVec(channel*n+t, (float64(b.Data[channel].Trace(trace)[t])-mat.Dot(g.RowView(t), start))/noise)
				f.RowView(channel*n+t).(*mat.VecDense).ScaleVec(1/noise, g.RowView(t))
			}
		}
	}
	covariance := densePrior(p)
	mean := condition(covariance, f, y)
	mean.AddVec(mean, start)
	return mean, covariance
}

// An awkward case has every kind of missing data.
type awkward struct {
	name string
	inv  Inversion
	v    algos.Values
	earth.Case
}

func awkwardCases() []awkward {
	const n = 84
	mixed := append(earth.Stacks(model.PP, 45, 10, 35), earth.Stacks(model.PS, 35, 25)...)
	cases := []awkward{
		{name: "stack", inv: acoustic},
		{name: "changing wavelet", inv: acoustic},
		{name: "three terms", inv: elastic},
		{name: "two terms", inv: elastic, v: numbers(map[string]float64{"terms": 2})},
	}
	for i := range cases {
		c, stacks := &cases[i], []earth.Stack{fullStack(45)}
		if c.inv.Elastic {
			stacks = mixed
		}
		s := independent(uint64(i), 7, n, stacks...)
		s.HighCut = 14
		c.Case, c.v = s.Case(), with(c.v, "damping", algos.Value{Number: 1.5})
		last := len(stacks) - 1
		for trace, live := range []model.Span{{From: 5, To: n}, {From: 19, To: n}, {From: 9, To: n - 3}, {From: 40, To: 47}, {}} {
			mute(c.Block, last, trace, live)
		}
		c.Block.Gaps = []algos.Gap{{Channel: 0, Trace: 5, Span: model.Span{From: 30, To: 41}}}
		clear(c.Block.Data[0].Trace(5)[30:41])
		if c.inv.Elastic {
			mute(c.Block, 0, 1, model.Span{From: 3, To: n})
			copy(c.Problem.Channels[1].Angles[0], slices.Repeat([]float64{math.NaN()}, 11))
			c.Problem.Given[model.Rho] = false
		}
	}
	late := earth.Ricker(30, 0.002)
	late.Start += 0.003
	cases[1].Problem.Channels[0].Varying = []algos.TimedWavelet{{Time: 1.03, Wavelet: earth.Ricker(50, 0.002)}, {Time: 1.12, Wavelet: late}}
	return cases
}

func TestBothSolversGiveTheDensePosteriorMean(t *testing.T) {
	for _, c := range awkwardCases() {
		t.Run(c.name, func(t *testing.T) {
			direct := planned(t, c.inv, c.Problem, c.v)
			v := with(with(c.v, "solver", algos.Value{Choice: "cg"}), "iterations", algos.Value{Number: 600})
			results := []*algos.Result{invert(t, direct, c.Block), invert(t, planned(t, c.inv, c.Problem, v), c.Block)}
			if d := largestDifference(results[0].Ln[0].Data, results[1].Ln[0].Data); d > 2e-5 {
				t.Errorf("the solvers differ by %.2g", d)
			}
			k := c.inv.properties()
			for trace := range c.Block.Bins {
				mean, _ := densePosterior(direct, c.Block, trace)
				for i := range mean.Len() {
					// The solver's wavelets have lost their faintest ends.
					if got := float64(results[0].Ln[i%k].Trace(trace)[i/k]); !(math.Abs(got-mean.AtVec(i)) < 5e-4) {
						t.Fatalf("trace %d, sample %d, property %d: %.5f, want %.5f", trace, i/k, i%k, got, mean.AtVec(i))
					}
				}
			}
		})
	}
}

func randomRows(random *rand.Rand, n int) []kernel.Row[float64] {
	rows := make([]kernel.Row[float64], n)
	for i := range rows {
		rows[i][0] = random.NormFloat64()
	}
	return rows
}

func TestOperatorsAreAdjoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range awkwardCases() {
		op := newOperator[float64](planned(t, c.inv, c.Problem, c.v).system(class{}))
		for channel, m := range op.steps {
			x, y := randomRows(random, op.n*op.terms), randomRows(random, op.n)
			between, gx, gy := randomRows(random, op.n), randomRows(random, op.n), randomRows(random, op.n*op.terms)
			m.fromUnknowns.Mul(between, x)
			m.convolve.Mul(gx, between)
			m.correlate.Mul(between, y)
			m.toUnknowns.Mul(gy, between)
			left, right := laneDot(gx, y, 1)[0], laneDot(x, gy, 1)[0]*math.Pow(op.channels[channel].noise, 2)
			if left == 0 || math.Abs(left-right) > 1e-12 {
				t.Errorf("%s, channel %d: (Gx)·y = %g, x·(Gᵀy) = %g", c.name, channel, left, right)
			}
		}
	}
}

func TestSyntheticIsTheDenseForwardModel(t *testing.T) {
	for _, c := range awkwardCases() {
		p, k := planned(t, c.inv, c.Problem, with(c.v, "gamma_tolerance", algos.Value{Number: 1})), c.inv.properties()
		r := invert(t, p, c.Block, "synthetic")
		const trace = 2
		ln := mat.NewVecDense(k*c.Problem.Axis.N, nil)
		for i := range ln.Len() {
			ln.SetVec(i, float64(r.Ln[i%k].Trace(trace)[i/k]))
		}
		for channel := range c.Block.Data {
			var want mat.VecDense
			want.MulVec(denseForward(p, channel, class{}), ln)
			for i, got := range r.Synthetic[channel].Trace(trace) {
				if !p.live(c.Block, channel, trace).Has(i) {
					want.SetVec(i, 0)
				}
				if math.Abs(float64(got)-want.AtVec(i)) > 1e-4 {
					t.Fatalf("%s, channel %d, sample %d: %g, want %g", c.name, channel, i, got, want.AtVec(i))
				}
			}
		}
	}
}

func TestBandInverse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range [][2]int{{1, 0}, {5, 1}, {6, 9}, {30, 7}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			b, dense := newBand(size[0], size[1]), mat.NewSymDense(size[0], nil)
			for i := range b.n {
				for j := b.first(i); j <= i; j++ {
					dense.SetSym(i, j, random.Float64()-0.5)
				}
				dense.SetSym(i, i, float64(b.width+1))
				for j := b.first(i); j <= i; j++ {
					b.values[b.index(i, j)] = dense.At(i, j)
				}
			}
			var want mat.Dense
			if err := want.Inverse(dense); err != nil || b.cholesky() != nil {
				t.Fatal("the matrix is not positive definite")
			}
			got := b.inverse()
			for i := range b.n {
				for j := b.first(i); j <= i; j++ {
					if math.Abs(got.at(i, j)-want.At(i, j)) > 1e-13 {
						t.Fatalf("entry (%d, %d) is %g, want %g", i, j, got.at(i, j), want.At(i, j))
					}
				}
			}
		})
	}
}
