package prepare

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// A fileTrace is one trace of a file that a test writes.
type fileTrace struct {
	bin     model.Bin
	offset  int32
	samples []float32
}

func writeTraces(t testing.TB, dir, name string, axis model.Axis, traces []fileTrace) {
	t.Helper()
	var file bytes.Buffer
	w, err := segy.NewWriter(&file, axis, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, trace := range traces {
		point := model.Point{X: 5000 + 25*float64(trace.bin.Crossline), Y: 9000 + 25*float64(trace.bin.Inline)}
		if err := w.Write(trace.bin, point, trace.offset, trace.samples); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

// sampled returns f at each time of an axis.
func sampled(axis model.Axis, f func(t float64) float64) []float32 {
	samples := make([]float32, axis.N)
	for i := range samples {
		samples[i] = float32(f(axis.At(i)))
	}
	return samples
}

// edited returns the session after edits of the form KEY=VALUE.
func edited(t testing.TB, s *sessions.Session, edits ...string) *sessions.Session {
	t.Helper()
	for _, edit := range edits {
		key, value, _ := strings.Cut(edit, "=")
		var err error
		if s, err = s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func projectOf(t testing.TB, dir, source string, edits ...string) *Project {
	t.Helper()
	s, err := sessions.Parse(source, dir)
	if err != nil {
		t.Fatal(err)
	}
	return New(edited(t, s, edits...), nil)
}

// succeeds returns a function that unwraps a value, or ends the test.
func succeeds[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
