package background

import "slices"

// A foothold is a bin from which tracking goes on.
type foothold struct {
	bin      int
	position float64   // of the event, in samples
	waveform []float64 // around it, averaged along the way here
	section  []float64 // a longer one, of the last pick alone
	match    float64
	lost     int // bins since the last pick
}

// front is a heap of footholds, the best match first.
type front []*foothold

func (f front) Len() int           { return len(f) }
func (f front) Less(i, j int) bool { return f[i].match > f[j].match }
func (f front) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *front) Push(x any)        { *f = append(*f, x.(*foothold)) }
func (f *front) Pop() any {
	last := len(*f) - 1
	top := (*f)[last]
	*f = slices.Delete(*f, last, last+1)
	return top
}
