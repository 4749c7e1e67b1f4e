package segy

import (
	"bytes"
	"fmt"
	"testing"

	"invertty/model"
)

func cube(b *testing.B, traces, samples int) string {
	var data bytes.Buffer
	w, err := NewWriter(&data, model.Axis{Step: 0.004, N: samples}, nil)
	trace := ramp(1, samples)
	for i := int32(0); i < int32(traces) && err == nil; i++ {
		err = w.Write(model.Bin{Inline: 1 + i/200, Crossline: 1 + i%200}, model.Point{X: float64(i)}, 0, trace)
	}
	if err != nil {
		b.Fatal(err)
	}
	return save(b, "cube.sgy", data.Bytes())
}

func BenchmarkOpen(b *testing.B) {
	path := cube(b, 20000, 1000)
	for b.Loop() {
		f, err := Open(path, Options{})
		if err != nil {
			b.Fatal(err)
		}
		f.Close()
	}
}

func BenchmarkIndex(b *testing.B) {
	const traces = 20000
	for _, samples := range []int{250, 500, 1000, 3000} {
		b.Run(fmt.Sprint(samples, "samples"), func(b *testing.B) {
			f := openPath(b, cube(b, traces, samples), Options{})
			for b.Loop() {
				mustIndex(b, f)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/traces, "ns/trace")
		})
	}
}
