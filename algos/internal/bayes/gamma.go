package bayes

import (
	"math"

	"invertty/algos"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A class is the Vs/Vp that a trace is modelled with: one of a few profiles in
// time, raised or lowered by a whole number of levels. Traces of one class can
// share a factor, and a trace's class depends on its own background alone.
type class struct{ profile, level int }

// mostProfiles bounds the factors that a survey with no mutes needs for each level.
const mostProfiles = 12

// gammas holds the profiles of ln(Vs/Vp).
type gammas struct {
	profiles [][]float32 // each about its own mean
	centres  []float64   // each profile's mean
	step     float64     // between levels
	// misfit is the RMS of ln(Vs/Vp) less its class's, over the sampled traces.
	misfit float64
}

// newGammas picks profiles from the backgrounds at the wells and patches: first
// the most typical, then each time the one worst served, until all are within
// the tolerance.
func newGammas(p *plan) *gammas {
	var shapes [][]float32
	var means []float64
	typical := make([]float32, p.problem.Axis.N)
	for _, b := range sampledBlocks(p.problem) {
		background := p.background(new(unknowns), b)
		// Neighbours are much alike, so a few traces speak for a block.
		for trace := 0; trace < len(b.Bins); trace += 1 + len(b.Bins)/32 {
			shape := make([]float32, len(typical))
			shapes, means = append(shapes, shape), append(means, gammaShape(shape, background, trace))
			kernel.Axpy(typical, 1, shape, typical)
		}
	}
	kernel.Scale(typical, 1/float32(len(shapes)), typical)
	g := &gammas{step: p.gammaTolerance}
	g.add(typical, signal.Mean(means))
	misfits := make([]float64, len(shapes))
	for {
		worst, newest := 0, g.profiles[len(g.profiles)-1]
		for i, shape := range shapes {
			if m := squaredDistance(shape, newest); len(g.profiles) == 1 || m < misfits[i] {
				misfits[i] = m
			}
			if misfits[i] > misfits[worst] {
				worst = i
			}
		}
		if misfits[worst] <= g.step*g.step || len(g.profiles) == mostProfiles {
			break
		}
		g.add(shapes[worst], means[worst])
	}
	for i, shape := range shapes {
		c := g.nearest(shape, means[i])
		misfits[i] += math.Pow(means[i]-g.centre(c), 2)
	}
	g.misfit = math.Sqrt(signal.Mean(misfits))
	return g
}

func (g *gammas) add(shape []float32, centre float64) {
	g.profiles, g.centres = append(g.profiles, shape), append(g.centres, centre)
}

// sampledBlocks returns the patches and the traces at the wells.
func sampledBlocks(p *algos.Problem) []*algos.Block {
	blocks := append([]*algos.Block(nil), p.Patches...)
	for _, w := range p.Wells {
		blocks = append(blocks, w.Block)
	}
	return blocks
}

// gammaShape sets shape to a trace's ln(Vs/Vp) less its mean, and returns the mean.
func gammaShape(shape []float32, background *unknowns, trace int) float64 {
	kernel.Axpy(shape, -1, background[model.Zp].Trace(trace), background[model.Zs].Trace(trace))
	var sum float64
	for _, v := range shape {
		sum += float64(v)
	}
	centre := sum / float64(len(shape))
	for i := range shape {
		shape[i] -= float32(centre)
	}
	return centre
}

// squaredDistance returns the mean square of x − y.
func squaredDistance(x, y []float32) float64 {
	return max(0, kernel.Dot(x, x)-2*kernel.Dot(x, y)+kernel.Dot(y, y)) / float64(len(x))
}

func (g *gammas) nearest(shape []float32, centre float64) (c class) {
	if len(g.profiles) > 1 {
		least := math.Inf(1)
		for i, profile := range g.profiles {
			if d := squaredDistance(shape, profile); d < least {
				c.profile, least = i, d
			}
		}
	}
	c.level = int(math.Round((centre - g.centres[c.profile]) / g.step))
	return c
}

// centre returns the mean ln(Vs/Vp) of a class.
func (g *gammas) centre(c class) float64 { return g.centres[c.profile] + float64(c.level)*g.step }

// atInterfaces returns a class's Vs/Vp halfway below each sample, held to what
// a rock can have.
func (g *gammas) atInterfaces(c class) []float64 {
	const least = 0.05
	profile := g.profiles[c.profile]
	gamma := make([]float64, len(profile))
	for i := range gamma {
		ln := g.centre(c) + float64(profile[i]+profile[min(i+1, len(profile)-1)])/2
		gamma[i] = max(least, min(rock.MaxGamma, math.Exp(ln)))
	}
	return gamma
}
