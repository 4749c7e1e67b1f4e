package report

import (
	"fmt"

	"invertty/algos/avo"
	"invertty/internal/figure"
	"invertty/internal/figure/avoplot"
	"invertty/internal/figure/qcplot"
	"invertty/internal/qctable"
)

// addWavelets shows each stack's wavelet, and how well the result explains the stack.
func (r *run) addWavelets() {
	var blocks []block
	if fits := qctable.Fits(r.record.QC); len(fits.Rows) > 0 {
		blocks = append(blocks, block{Tables: tabled(fits.Title, fits)})
	}
	for i := 0; r.job != nil && i < len(r.job.Wavelets.Stacks); i++ {
		stack := r.job.Wavelets.Stacks[i]
		if len(stack.Wavelet.Samples) == 0 {
			continue
		}
		wavelets := []qcplot.Wavelet{{Name: "wavelet", Wavelet: stack.Wavelet}}
		for _, w := range stack.Varying {
			wavelets = append(wavelets, qcplot.Wavelet{Name: fmt.Sprintf("at %.0f ms", w.Time/ms), Wavelet: w.Wavelet})
		}
		b := block{Heading: fmt.Sprintf("%s · wavelet: %s · scale %s", r.job.Inputs.Stacks[i].Name, stack.Kind, figure.Number(stack.Scale))}
		for _, f := range []figure.Figure{qcplot.Wavelets(wavelets...), qcplot.Spectra(stack, wavelets...), qcplot.Phases(stack, wavelets...)} {
			b.Pictures = append(b.Pictures, r.draw(f, 3, 390, ""))
		}
		blocks = append(blocks, b)
	}
	r.add("Wavelets and fit", blocks...)
}

// addWeights shows what each angle or offset says of each contrast.
func (r *run) addWeights() {
	if r.job == nil || len(r.job.Inputs.Channels) < 2 || len(r.job.Geometry.Angles) < 2 {
		return
	}
	const gardner = 0.2
	in, terms := r.job.Inputs, avo.Terms{Count: 2, DensityRatio: gardner}
	about := "The method does not stack with these weights; they show which data carry each contrast."
	if values := r.job.Values; values.Has("terms") && values.Has("density_ratio") {
		terms, about = avo.Terms{Count: int(values["terms"].Number), DensityRatio: values["density_ratio"].Number}, ""
	}
	sample := (in.Window.From + in.Window.To) / 2
	axis, places := avoplot.Channels(in, r.job.Geometry, sample)
	f := avoplot.Weights(terms, r.job.Geometry.Inputs(sample), axis, places)
	f.Marks = []figure.Mark{figure.AtY(0, "")}
	r.add("Weights", block{
		Text: fmt.Sprintf("The weight of each input in a least-squares stack for the contrasts in P impedance (I) and S impedance (J), at %.0f ms. "+
			"Large weights of opposite sign magnify noise. %s", in.Axis.At(sample)/ms, about),
		Pictures: []*picture{r.draw(f, 1, 540, "")},
	})
}
