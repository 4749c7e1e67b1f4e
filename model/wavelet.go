package model

// A Wavelet is a seismic pulse. It carries its own time zero, so that neither
// its length nor its sampling can shift a result.
type Wavelet struct {
	Start   float64 // time of the first sample, s; negative when centred
	Step    float64 // s
	Samples []float64
}

// Axis returns the times of the samples.
func (w Wavelet) Axis() Axis { return Axis{w.Start, w.Step, len(w.Samples)} }
