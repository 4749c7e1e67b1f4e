package model

// Traces holds traces of one length, back to back. Volumes pass through the
// program in this form, a few hundred traces at a time.
type Traces struct {
	Samples int // in each trace
	Data    []float32
}

// NewTraces returns count traces of zeros.
func NewTraces(count, samples int) Traces {
	return Traces{samples, make([]float32, count*samples)}
}

// Len returns the number of traces.
func (t Traces) Len() int {
	if t.Samples == 0 {
		return 0
	}
	return len(t.Data) / t.Samples
}

// Trace returns trace i, which shares its memory with t.
func (t Traces) Trace(i int) []float32 {
	return t.Data[i*t.Samples : (i+1)*t.Samples : (i+1)*t.Samples]
}

// Float64 returns a copy of trace i in double precision.
func (t Traces) Float64(i int) []float64 {
	trace := make([]float64, t.Samples)
	for j, v := range t.Trace(i) {
		trace[j] = float64(v)
	}
	return trace
}

// Set stores trace i from double precision.
func (t Traces) Set(i int, trace []float64) {
	dst := t.Trace(i)
	for j, v := range trace {
		dst[j] = float32(v)
	}
}

// Resize makes room for count traces, reusing memory where it can. The
// samples are then arbitrary.
func (t *Traces) Resize(count, samples int) {
	t.Samples = samples
	if n := count * samples; n <= cap(t.Data) {
		t.Data = t.Data[:n]
	} else {
		// A larger block often follows, and room that is never touched costs nothing.
		t.Data = make([]float32, n, n+n/3)
	}
}

// A Mode names the waves going down and coming up.
type Mode string

// The four modes of reflection.
const (
	PP Mode = "pp"
	PS Mode = "ps"
	SP Mode = "sp"
	SS Mode = "ss"
)
