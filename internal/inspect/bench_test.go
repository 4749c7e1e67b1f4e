package inspect

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"invertty/model"
	"invertty/model/segy"
)

// repeat joins what each of 0 to n-1 gives.
func repeat(n int, each func(i int) string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(each(i))
	}
	return all.String()
}

// lasOf returns logs with a depth and some curves, the first of them after sep.
func lasOf(items string, rows, curves int, sep string) string {
	values := strings.Repeat("  1234.5678", curves) + "\n"
	return "~Well\n" + items + "~Curve\nDEPT.M :\n" + repeat(curves, func(i int) string { return fmt.Sprintf("C%d.API :\n", i) }) +
		"~A\n" + repeat(rows, func(i int) string { return fmt.Sprintf("%.2f%s%s", float64(i)/100, sep, values) })
}

func tableOfRows(header string, row func(i int) string) func(int) string {
	return func(n int) string { return header + repeat(n, row) }
}

func stackOf(traces int) string {
	var data bytes.Buffer
	samples := make([]float32, 50)
	w, err := segy.NewWriter(&data, model.Axis{Step: 0.004, N: len(samples)}, nil)
	for i := int32(0); i < int32(traces) && err == nil; i++ {
		err = w.Write(model.Bin{Inline: 1 + i%200, Crossline: 1 + i/200}, model.Point{X: float64(i)}, 0, samples)
	}
	return data.String()
}

// shapes are files that grow in one way, each from a size that is usual or more.
var shapes = []struct {
	name, kind string
	usual      int
	build      func(n int) string
}{
	{"las/rows", "las", 30_000, func(n int) string { return lasOf("", n, 14, "") }},
	{"las/wrapped", "las", 30_000, func(n int) string { return lasOf("WRAP. YES :\n", n, 7, "\n") }},
	{"las/curves", "las", 900, func(n int) string { return lasOf("", 100, n, "") }},
	{"las/comments", "las", 50_000, func(n int) string { return lasOf(strings.Repeat("# a remark\n", n), 9, 2, "") }},
	{"las/items", "las", 10_000, func(n int) string {
		return lasOf(repeat(n, func(i int) string { return fmt.Sprintf("P%d.M 12.5 : an item\n", i) }), 9, 2, "")
	}},
	{"las/line", "las", 100_000, func(n int) string { return lasOf("LOC. "+strings.Repeat("a.b ", n/4)+":\n", 9, 2, "") }},
	{"csv/rows", "logs", 30_000, tableOfRows("DEPT (m),DT (us/ft),RHOB (g/cm3)\n", func(i int) string { return fmt.Sprintf("%.2f,100.25,2.315\n", float64(i)/100) })},
	{"csv/curves", "logs", 900, func(n int) string {
		return "DEPT (m),DT (us/ft)" + repeat(n, func(i int) string { return fmt.Sprint(",C", i) }) + "\n" +
			repeat(100, func(i int) string { return fmt.Sprint(i, ",100", strings.Repeat(",12.5", n), "\n") })
	}},
	{"checkshots/rows", "checkshots", 5000, tableOfRows("MD (m),TWT (ms)\n", func(i int) string { return fmt.Sprintf("%.1f,%.2f\n", 100+float64(i)/10, 90+float64(i)*0.08) })},
	{"checkshots/comments", "checkshots", 20_000, func(n int) string {
		return strings.Repeat("# depth and time\n", n) + "MD (m),TWT (ms)\n500,500\n900,800\n"
	}},
	{"checkshots/line", "checkshots", 100_000, func(n int) string { return strings.Repeat("md 1, ", n/6) + "\nMD (m),TWT (ms)\n500,500\n900,800\n" }},
	{"deviation/rows", "deviation", 5000, tableOfRows("MD (m),INC,AZI\n", func(i int) string { return fmt.Sprintf("%.1f,12.5,200\n", float64(i)/10) })},
	{"tops/wells", "tops", 2000, tableOfRows("Well,Name,MD (m)\n", func(i int) string { return fmt.Sprintf("W-%d,Sand,1200\nW-%[1]d,Salt,1500\n", i) })},
	{"tops/fixed", "tops", 5000, tableOfRows("Name        MD(m)  TVD\n", func(i int) string { return fmt.Sprintf("Top %-6d  %5d  %s\n", i, i, []string{"100", ""}[i%2]) })},
	{"horizon/rows", "horizon", 100_000, tableOfRows("", func(i int) string {
		return fmt.Sprintf("%d  %d  %d.5  %d.5  %d.1\n", 1000+i/1000, 1000+i%1000, 435000+i%1000, 6478000+i/1000, 2000+i%77)
	})},
	{"velocities/rows", "velocities", 20_000, tableOfRows("CDP,TWT (ms),Vrms (m/s)\n", func(i int) string { return fmt.Sprint(i/10, ",", 300*(i%10), ",", 1500+99*(i%10), "\n") })},
	{"velocities/cards", "velocities", 5000, tableOfRows("", func(i int) string { return fmt.Sprintf("HANDVEL %d\n0 1500 1000 2000 2000 2500\n", i) })},
	{"wavelet/rows", "wavelet", 500, tableOfRows("Time (ms),Amplitude\n", func(i int) string { return fmt.Sprint(i-200, ",", i%5-2, "\n") })},
	{"segy/traces", "segy", 20_000, stackOf},
	{"session/wells", "session", 1000, func(n int) string {
		return `{"wells": [` + repeat(n, func(i int) string { return fmt.Sprintf(`{"name": "W-%d", "logs": "%[1]d.las", "kb_m": 25},`+"\n", i) }) + `{"logs": "a"}]}`
	}},
	{"session/line", "session", 3000, func(n int) string {
		return `{"wells": [{"tie": {"anchors": [` + repeat(n, func(i int) string { return fmt.Sprintf(`{"time_ms": %d, "shift_ms": 1}, `, i) }) + `{"time_ms": 1e6, "shift_ms": 0}]}}]}`
	}},
}

func saved(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// costs returns the processor seconds used and the bytes allocated so far.
func costs(b *testing.B) (seconds, allocated float64) {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9, float64(memory.TotalAlloc)
}

// BenchmarkGrowth gives the cost of each byte of a file. If that is the same at ten
// times the size, time and memory grow as the file does.
func BenchmarkGrowth(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{shape.usual, 10 * shape.usual} {
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				content := shape.build(n)
				path := saved(b, content)
				startSeconds, startAllocated := costs(b)
				for b.Loop() {
					if file, err := Describe(b.Context(), path, Options{}); err != nil || file.Kind != shape.kind {
						b.Fatalf("got %+v, %v", file, err)
					}
				}
				seconds, allocated := costs(b)
				read := float64(b.N * len(content))
				b.ReportMetric(float64(len(content))/1e6, "MB")
				b.ReportMetric((seconds-startSeconds)/read*1e9, "cpu-ms/MB")
				b.ReportMetric((allocated-startAllocated)/read, "allocated/byte")
			})
		}
	}
}
