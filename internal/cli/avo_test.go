package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"invertty/algos/avo"
	"invertty/model/segy"
)

func invoke(t *testing.T, wantStatus int, words ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if status := Main(words, &out, &errs); status != wantStatus {
		t.Fatalf("%q: status %d, want %d\n%s", words, status, wantStatus, &errs)
	}
	return out.String(), errs.String()
}

func avoReportOf(t *testing.T, words string) (r avoReport) {
	t.Helper()
	stdout, _ := invoke(t, 0, strings.Fields("avo --json "+words)...)
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAVOPrintsEveryPartAsPlainText(t *testing.T) {
	stdout, _ := invoke(t, 0, "avo", "--ascii")
	for _, want := range []string{"Reflection coefficients", "fluid-factor", "40.85", "3.387", "singular values", "Residual function maps"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("no %q in\n%s", want, stdout)
		}
	}
	if i := strings.IndexFunc(stdout, func(r rune) bool { return r > '~' || r == 0x1b }); i >= 0 {
		t.Errorf("not plain ASCII: %q", stdout[i:min(len(stdout), i+20)])
	}
}

func TestAVOFitsTypedAmplitudes(t *testing.T) {
	const angles = "--angles 5,15,25,35,42 "
	words := angles + "--upper 3000,1400,2.294 --lower 3700,2200,2.3"
	amplitudes := map[string][]string{}
	for _, trace := range avoReportOf(t, angles+"curves --upper 3000,1500,2.294 --lower 4000,2000,2.465").Traces {
		amplitudes[string(trace.Mode)] = append(amplitudes[string(trace.Mode)], strconv.FormatFloat(trace.Exact, 'f', 6, 64))
	}
	r := avoReportOf(t, "gli map "+words+" --pp="+strings.Join(amplitudes["pp"], ",")+" --ps="+strings.Join(amplitudes["ps"], ","))
	for u, want := range map[avo.Unknown]float64{avo.UpperVs: 1500, avo.LowerVp: 4000, avo.LowerVs: 2000, avo.DensityRatio: 2.465 / 2.294} {
		if got := r.Fits[1].Result[u]; math.Abs(got/want-1) > 1e-3 {
			t.Errorf("%s = %g, want %g", u, got, want)
		}
	}
	if m := r.Maps[1]; m.Misfit[len(m.YValues)/2][len(m.XValues)/2] > 1e-9 {
		t.Error("the map is not centred on the fit")
	}
}

func TestAVOAtTheEdgesGivesNumbers(t *testing.T) {
	r := avoReportOf(t, "--upper 2000,1000,2.1 --lower 3000,1500,2.3 --angles 0:60:1 --modes pp,ps,sp,ss --terms 3")
	if r.Traces[41].Linear == nil || r.Traces[42].Linear != nil {
		t.Error("the linear coefficient does not stop at the critical angle of 41.81°")
	}
	for _, words := range []string{
		"--upper 1500,0,1.03 --modes pp", "--upper 1500,0,1 --lower 1600,0,1.1 --modes pp --map vp2,rho-ratio",
		"--lower 4200,2120,2.58", "weights --angles 0", "--modes ps --snr 4 --truncate 0.01", "--depth 1 --offsets 0:100000:5000",
	} {
		avoReportOf(t, words) // JSON cannot hold a NaN
		invoke(t, 0, strings.Fields("avo "+words)...)
	}
}

func TestAVONamesWhatIsWrong(t *testing.T) {
	for words, want := range map[string]string{
		"--upper 3000,1500":         "expected Vp, Vs and density",
		"--lower 3000,2900,2.3":     "--lower: a Vs of 2900",
		"--lower 3000,1500,2300":    "density of 2300",
		"--upper NaN,1,1":           "a Vp of NaN",
		"--upper 1500,0,1":          "fluid",
		"--offsets 0:2000:0":        "FROM:TO:STEP",
		"--angles 10,95":            "from 0 to 89",
		"--modes pq":                "is not one of",
		"--angles 10,20 --pp 0.1":   "1 amplitudes for 2",
		"gli --hold rho-ratio":      "hold one",
		"gli --angles 10 --pp 0.05": "cannot fix 4 unknowns",
		"map --map vs1":             "two different",
	} {
		if _, stderr := invoke(t, 2, strings.Fields("avo "+words)...); !strings.Contains(stderr, want) {
			t.Errorf("%s: %s, want %q", words, stderr, want)
		}
	}
}

func TestFlattenWritesMapsAndVolumes(t *testing.T) {
	t.Chdir(t.TempDir())
	invoke(t, 0, "example", "channel", ".")
	flatten := []string{"flatten", "session.json", "Host shale", "vpvs", "--set", "method.name=weighted-stack"}
	invoke(t, 0, append(flatten, "--below", "10:18:2", "--out", "map.csv")...)
	content, _ := os.ReadFile("map.csv")
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil || len(rows) != 1+40*56 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	// Well A-1 is in the sand channel, and A-2 in the shale beside it.
	sand, _ := strconv.ParseFloat(rows[1+6*56+32][4], 64)
	shale, _ := strconv.ParseFloat(rows[1+9*56+7][4], 64)
	if !(sand > 1.4 && sand < shale-0.1) {
		t.Errorf("Vp/Vs is %g in the channel and %g beside it", sand, shale)
	}

	invoke(t, 0, append(flatten, "--depth", "--below=-20:60:4", "--out", "depth.sgy")...)
	f, err := segy.Open("depth.sgy", segy.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if f.Traces != 40*56 || f.Axis.N != 21 || math.Abs(f.Axis.Start+0.020) > 1e-9 {
		t.Errorf("%d traces on %+v", f.Traces, f.Axis)
	}
}
