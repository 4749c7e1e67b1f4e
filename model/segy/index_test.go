package segy

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

func TestRaggedSurvey(t *testing.T) {
	var file testFile
	for inline, crosslines := range [][]int{{3, 4}, {1, 2, 3, 4, 5}, {1, 2, 4, 5}} {
		for _, crossline := range crosslines {
			file.traces = append(file.traces, traceAt(inline+1, crossline, 0))
		}
	}
	for _, file := range []testFile{file, shuffled(file)} {
		x := wantValues(t, mustOpen(t, file.bytes(), Options{}), 11)
		if _, found := x.Survey.Index(model.Bin{Inline: 3, Crossline: 3}); found || x.CheckStack() != nil {
			t.Errorf("the hole is filled (%v), or it is no stack (%v)", found, x.CheckStack())
		}
	}
}

func TestGathersOfUnevenFold(t *testing.T) {
	var byBin testFile
	folds := []int{3, 5, 4, 5}
	for bin, fold := range folds {
		for k := range fold {
			byBin.traces = append(byBin.traces, traceAt(1, bin+1, 10*(5-fold+k)))
		}
	}
	byOffset := testFile{traces: slices.Clone(byBin.traces)}
	slices.SortStableFunc(byOffset.traces, func(a, b testTrace) int { return cmp.Compare(a.fields[37].(int32), b.fields[37].(int32)) })
	for _, file := range []testFile{byBin, byOffset} {
		x := wantValues(t, mustOpen(t, file.bytes(), Options{}), 4)
		if got := []int{x.Fold(0), x.Fold(1), x.Fold(2), x.Fold(3)}; !slices.Equal(got, folds) || !slices.Equal(x.Offsets(), []int32{0, 10, 20, 30, 40}) {
			t.Errorf("folds %v, offsets %v", got, x.Offsets())
		}
		wantError(t, x.CheckStack(), "inline 1, crossline 1", "set gather")
	}
}

func TestRepeatedCDPInAStack(t *testing.T) {
	var file testFile
	for i, cdp := range []int32{1, 2, 2, 3} {
		file.traces = append(file.traces, testTrace{fields{1: int32(i + 1), 5: int32(i + 1), 9: int32(i + 1), 21: cdp}, ramp(0, 6)})
	}
	wantError(t, mustIndex(t, mustOpen(t, file.bytes(), Options{})).CheckStack(), "test.sgy", "traces 2 and 3", "CDP 2")
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryFollowsTheTraces(t *testing.T) {
	var sparse testFile
	for i := range 20 {
		sparse.traces = append(sparse.traces, testTrace{fields{189: int32(1 + i*1999999/19), 193: int32(1)}, ramp(0, 6)})
	}
	data := sparse.bytes()
	var x *Index
	if n := allocated(func() { x = mustIndex(t, mustOpen(t, data, Options{})) }); n > 1<<20 || x.Survey.Bins[19].Inline != 2000000 {
		t.Errorf("%d bytes for 20 traces, the last at %v", n, x.Survey.Bins[19])
	}

	f := mustOpen(t, grid(200, 250, 189, 193).bytes(), Options{})
	if perTrace := float64(allocated(func() { mustIndex(t, f) })-scanBytes) / 50000; perTrace > 10 {
		t.Errorf("%.1f bytes a trace for a sorted stack, whose bins take 8", perTrace)
	}
}

func TestShufflingChangesNoBin(t *testing.T) {
	key := rapid.Custom(func(t *rapid.T) [3]int {
		return [3]int{rapid.IntRange(1, 4).Draw(t, "inline"), rapid.IntRange(-2, 5).Draw(t, "crossline"), rapid.IntRange(-1, 3).Draw(t, "offset")}
	})
	seeded.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfNDistinct(key, 1, 40, rapid.ID).Draw(t, "traces")
		sorted := slices.SortedFunc(slices.Values(keys), func(a, b [3]int) int { return slices.Compare(a[:], b[:]) })
		bins := map[[2]int]bool{}
		for _, k := range keys {
			bins[[2]int{k[0], k[1]}] = true
		}
		var surveys []*model.Survey
		for _, order := range [][][3]int{keys, sorted} {
			var file testFile
			for _, k := range order {
				trace := traceAt(k[0], k[1], k[2])
				trace.fields[181], trace.fields[185] = int32(100*k[1]+k[2]), int32(100*k[0]) // midpoints scatter in a bin
				file.traces = append(file.traces, trace)
			}
			surveys = append(surveys, wantValues(t, mustOpen(t, file.bytes(), Options{}), len(bins)).Survey)
		}
		if !reflect.DeepEqual(surveys[0], surveys[1]) {
			t.Fatalf("surveys differ: %v and %v", surveys[0], surveys[1])
		}
	})
}

func TestIndexReportsProgressAndStops(t *testing.T) {
	f := mustOpen(t, grid(100, 100, 189, 193).bytes(), Options{})
	var reports []int
	if _, err := f.Index(context.Background(), func(done, _ int) { reports = append(reports, done) }); err != nil ||
		len(reports) < 3 || !slices.IsSorted(reports) || reports[len(reports)-1] != 10000 {
		t.Errorf("progress %v, error %v", reports, err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	if _, err := f.Index(ctx, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v after cancelling", err)
	}
}

// scanned indexes a file, and reports whether that took reading it.
func scanned(t *testing.T, path string, options Options) (x *Index, did bool) {
	t.Helper()
	x, err := openPath(t, path, options).Index(context.Background(), func(int, int) { did = true })
	if err != nil {
		t.Fatal(err)
	}
	return x, did
}

func TestCache(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CACHE_HOME", home)
	defer func(size int64) { cachedSize = size }(cachedSize)
	cachedSize = 0

	file := shuffled(testFile{traces: []testTrace{traceAt(1, 1, 5), traceAt(1, 1, 9), traceAt(1, 2, 5), traceAt(2, 1, 9)}})
	file.traces[0].fields[29], file.traces[1].fields[181] = int16(2), int32(7)
	path := save(t, "gathers.sgy", file.bytes())
	first, _ := scanned(t, path, Options{})
	if again, did := scanned(t, path, Options{}); did || !reflect.DeepEqual(again, first) {
		t.Errorf("scanned again (%v), or %+v is not %+v", did, again, first)
	}
	if beside, _ := os.ReadDir(filepath.Dir(path)); len(beside) != 1 {
		t.Errorf("beside the input: %v", beside)
	}
	if _, did := scanned(t, path, Options{Bytes: Bytes{Offset: 41}}); !did {
		t.Error("the index of other options was used")
	}

	cache := openPath(t, path, Options{}).cachePath()
	sound, err := os.ReadFile(cache)
	if err != nil {
		t.Fatal(err)
	}
	f := openPath(t, path, Options{})
	for i := range sound {
		flipped := slices.Clone(sound)
		flipped[i] ^= 0x41
		for _, damaged := range [][]byte{flipped, sound[:i]} {
			if err := os.WriteFile(cache, damaged, 0o666); err != nil || f.loadIndex(cache) != nil {
				t.Fatalf("a cache damaged at byte %d was used (%v)", i, err)
			}
		}
	}

	file.traces[0].fields[193] = int32(9)
	if err := errors.Join(os.WriteFile(cache, sound, 0o666), os.WriteFile(path, file.bytes(), 0o666), os.Chtimes(path, f.modified, f.modified)); err != nil {
		t.Fatal(err)
	}
	if _, did := scanned(t, path, Options{}); !did {
		t.Error("the index of the file as it was is used")
	}

	t.Setenv("HOME", path) // a file, so that no folder can be made in it
	t.Setenv("XDG_CACHE_HOME", path)
	if _, did := scanned(t, path, Options{}); !did {
		t.Error("no scan without a cache")
	}
}
