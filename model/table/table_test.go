package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

func mustParse(t *testing.T, content string, options Options) *Table {
	t.Helper()
	table, err := parse(content, options)
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return table
}

// readAs reads content as a kind, and gives an error as text.
func readAs(kind Kind, content string, options Options) string {
	t, err := parse(content, options)
	if err != nil {
		return err.Error()
	}
	var rows []string
	add := func(format string, args ...any) { rows = append(rows, fmt.Sprintf(format, args...)) }
	switch kind {
	case KindCheckshots:
		var shots []model.Checkshot
		shots, _, err = t.Checkshots()
		for _, s := range shots {
			add("%.6g %.6g %.6g", s.MD, s.TVDSS, s.Time)
		}
	case KindDeviation:
		var d Deviation
		d, _, err = t.Deviation()
		for _, s := range d.Stations {
			add("%.6g %.6g° %.6g°", s.MD, s.Inclination*180/math.Pi, s.Azimuth*180/math.Pi)
		}
		for _, p := range d.Points {
			add("%.6g %.6g %.7g %.7g", p.MD, p.TVD, p.X, p.Y)
		}
		if d.Head != nil {
			add("head %.7g %.7g", d.Head.X, d.Head.Y)
		}
		if d.Relative {
			add("relative")
		}
	case KindTops:
		var tops []model.Top
		tops, _, err = t.Tops()
		for _, top := range tops {
			add("%s %.6g", top.Name, top.MD)
		}
	case KindHorizon:
		var picks []model.HorizonPick
		picks, _, err = t.Horizon()
		for _, p := range picks {
			add("%s%.6g", place(p.Place), p.Time)
		}
	case KindVelocities:
		var functions []model.VelocityFunction
		functions, _, err = t.Velocities()
		for _, f := range functions {
			add("%s%.6g %.6g", place(f.Place), f.Times, f.Velocities)
		}
	case KindWavelet:
		var w model.Wavelet
		w, _, err = t.Wavelet()
		add("%.6g %.6g %.6g", w.Start, w.Step, w.Samples)
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(rows, "; ")
}

func place(p model.Place) (s string) {
	if p.HasBin {
		s = fmt.Sprintf("%d/%d ", p.Bin.Inline, p.Bin.Crossline)
	}
	if p.HasPoint {
		s += fmt.Sprintf("(%.8g %.8g) ", p.Point.X, p.Point.Y)
	}
	return s
}

const petrelShots = "# Petrel checkshots format\n# Unit in depth: ft\nVERSION 1\nBEGIN HEADER\nZ\nTWT picked\nWell\nFLOAT,TWT\nEND HEADER\n" +
	"-1000 -300 \"A 1\" -999\n-2000 -550 \"A 1\" -999\n"

// spellings lists, under each result, files that must give it with no options.
var spellings = []struct {
	kind  Kind
	want  string
	files []string
}{
	{KindCheckshots, "500 NaN 0.5; 1500.5 NaN 1.4", []string{
		"MD TWT\n500 500\n1500.5 1400\n",
		"\"Depth\n(m)\",TWT（ms）\n５００,500\n1500.5,1400\nTotal,1900\n",
		"MD\tTWT\n500,0\t(500)\n1 500,5\t1 400-\n",
		"500\t0.5\n1500.5\t1.4",
		"0,5 500\n1,4 1500,5\n",
		"Checkshots of 2019\n\ndepth (m),time (s)\n,\n500,0.5\n\n1500.5,1.4\nTotal: 2 rows\n",
		"Measured Depth  One Way Time\nm ms\n--- ---\n1500.5 700\n500 250\n",
		"md;owt_ms;remark\n500;-250;\n1.500,5;-700;fair\n1.500,5;-700;again\n",
		"\"MD\",\"TWT\"\n\"500\",\"500\"\n\"1,500.5\",\"1,400\"\n",
		"# Column 1 depth MDRKB (ft)\n# Column 2 oneway time (s)\n1640.42 0.25\n4922.9 0.7\n",
		"    MD   Q     TWT\n   500         500\n  1000   2\n1500.5   1    1400\n",
		"MD,Time (one-way)\n1640.42 ft,250 ms\n4922.9 ft,700ms\n",
		"MD (ft),TWT\n-,ms\n1640.42,500\n4922.9,1400\n",
		"! times are one-way\nMD\t\tTime\n500\t\t250\n1500.5\t700\n",
		"Depth [m MD] | Time (ms, two-way)\n500 | 500\n1000 | -999.25\n1500.5 | 1400\n",
	}},
	{KindCheckshots, "NaN 304.8 0.3; NaN 609.6 0.55", []string{petrelShots, "MD    TVDSS   TWT\nft    ft      ms\n      1000    300\n      2000    550\n",
		"KB: 100 ft\nTVD(ft) TWT\n1100 300\n2100 550\n"}},
	{KindDeviation, "0 0° 0°; 500 10° 350°", []string{
		"0 0 0\n500 10 350\n",
		"MD,Azimuth,Inclination\n0,,0\n500,-10,10\n500,-10,10\n",
		"3\n  MD   AZI   INC\n   0           0\n 500   350    10\n",
		"MD;INC;AZI\n0;0,0°;0°\n500;10,0°;350°\n",
		"MD AZIM_TN INCL AZIM_GN\n500 349 10 350\n0 359 0 0\n",
		"MD (ft);INC (rad);AZI (deg)\n0;0;0\n1640,42;0,174533;350\n",
	}},
	{KindDeviation, "0 0 435000 6478000; 500 490 435050 6478020; head 435000 6478000", []string{
		"435000 6478000 -25 0\n435050 6478020 465 500\n",
		"MD X Y Z\n0 435000 6478000 25\n500 435050 6478020 -465\n",
	}},
	{KindDeviation, "0 0 0 0; 500 490 50 20; head 435000 6478000; relative", []string{
		"# WELL HEAD X-COORDINATE: 435000.0 (m)\n# WELL HEAD Y-COORDINATE: 6478000.0 (m)\nMD TVD N/S E/W\n0 0 0 0\n500 490 20 50\n",
	}},
	{KindTops, "Top Sand 2 867.5; Base Chalk 1200; Salt 1500", []string{
		"Name,MD\nBase Chalk,1200\nTop Sand 2,867.5\nSalt,1500\nUnreached,\n",
		"Top Sand 2 867,5\nBase Chalk 1200\nSalt 1500\n",
		"867.5\tTop Sand 2\n1200\tBase Chalk\n1500\tSalt\n",
		"Formation     Depth   TVD\nTop Sand 2    867.5   860\nBase Chalk    1200    1100\nSalt          1500    1300\n",
		"Formation     MD      TVD\nTop Sand 2    867.5\nBase Chalk    1200    1100\nUnreached             1250\nSalt          1500    1300\n",
		"Well  Formation      MD\nØ-1   Top Sand 2    867.5\n      Base Chalk   1200\n      Salt         1500\n",
		"Name,MD (m)\nTop Sand 2,867.5 m\nBase Chalk,1200 m\nSalt,1500 m\n",
		"Name,MD,Depth unit\nTop Sand 2,2846.128,FT\nBase Chalk,3937.008,FT\nSalt,4921.26,FT\n",
		"# MD Name\n867.5 \"Top Sand 2\"\n1200 \"Base Chalk\"\n1500 Salt\n",
	}},
	{KindTops, "Top A 100; Top B 200", []string{"Name MD\nTop A 100\nTop B 200\n"}},
	{KindHorizon, "10/20 1.5; 10/22 1.504; 11/20 1.51", []string{
		"10 20 1500\n10 22 1504\n10 24 1e30\n11 20 1510\n",
		"XLINE,INLINE,TWT\n20,10,-1.5\n22,10,-1.504\n20,11,-1.51\n",
		"# \"Inline\"\t\"Crossline\"\t\"Z\"\n# - - - - -\n10\t20\t1500\n10\t22\t1504\n11\t20\t1510\n",
	}},
	{KindHorizon, "10/20 (435000.5 6478000) 1.5; 10/21 (435025.5 6478000) 1.6; 10/22 (435050.5 6478000) 1.6", []string{
		"INLINE : 10 XLINE : 20 435000.5 6478000 1500\nINLINE : 10 XLINE : 21 435025.5 6478000 1600\nINLINE : 10 XLINE : 22 435050.5 6478000 1600\n",
		"435000.5 6478000 10 20 1500\n435025.5 6478000 10 21 1600\n435050.5 6478000 10 22 1600\n",
	}},
	{KindHorizon, "0/1 1.5; 0/2 1.51; 0/3 1.52", []string{"CDP Time\n1 1500\n2 1510\n3 1520\n", "1 1500\n2 1510\n3 1520\n", "CDP;Time;Survey\n1;1.500;2019\n2;1.510;2019\n3;1.520;2019\n"}},
	{KindVelocities, "0/100 [0 1] [1500 2000]; 0/200 [0.5 2] [1600 2500]", []string{
		"100 0 1500\n100 1000 2000\n200 500 1600\n200 2000 2500\n",
		"CMP;TWT (s);Vint;Vrms (km/s)\n200;2;3;2,5\n200;0,5;3;1,6\n100;0;3;1,5\n100;1;3;2\n",
		"CDP   Time   Vrms\n100      0   1500\n      1000   2000\n200    500   1600\n      2000   2500\n",
		"CDP,Time,Vrms\n100,0,1500\n,1000,2000\n200,500,1600\n,2000,2500\n,100,1500\n",
		"* picks of line 7\nHANDVEL 100\n0 1500 1000 2000\nHANDVEL 200\n500 1600\n2000 2500\nEND\n",
		"vfunc    100\n       0    1500    1000    2000\nvfunc    200\n     500    1600    2000    2500\n",
	}},
	{KindVelocities, "[0 2] [1500 2600]", []string{"0 1500\n2000 2600\n", "Time Velocity\n0 1500\n2 2600\n"}},
	{KindVelocities, "5/7 [0.5 1] [1524 3048]", []string{"VFUNC 5 7\n500 5000 1000 10000\n", "5 7 500 1524\n5 7 1000 3048\n"}},
	{KindWavelet, "-0.008 0.004 [-0.1 -0.4 1 -0.4 -0.1]", []string{
		"-8 -0.1\n-4 -0.4\n0 1\n4 -0.4\n8 -0.1\n",
		"time,value\n0,-0.1\n0.004,-0.4\n0.008,1\n0.012,-0.4\n0.016,-0.1\n",
		"# sample interval: 4 ms\n-0,1\n-0,4\n1\n-0,4\n-0,1\n",
		"WAVELET-NAME w\nWAVELET-TFS -8.0\nSAMPLE-RATE 4.0\nEOH\n0 -0.1\n4 -0.4\n8 1\n12 -0.4\n16 -0.1\nEOD\n",
		"~SR 4\n~TZ 3\n~NS 5\n-0.1\n-0.4\n1\n-0.4\n-0.1\n",
	}},
	{KindWavelet, "-0.008 0.004 [0 -0.4 1 -0.4]", []string{"0 0\n4 -0.4\n8 1\n12 -0.4\n"}},
	{KindWavelet, "0 0.002 [1 -0.6 0.2 0 0]", []string{"0 1\n2 -0.6\n4 0.2\n6 0\n8 0\n"}},
}

func TestEverySpellingGivesTheSameResult(t *testing.T) {
	for _, group := range spellings {
		for _, content := range group.files {
			if got := readAs(group.kind, content, Options{}); got != group.want {
				t.Errorf("%q\n got %s\nwant %s", content, got, group.want)
			} else if kinds := mustParse(t, content, Options{}).Kinds(); !slices.Equal(kinds, []Kind{group.kind}) {
				t.Errorf("%q seems to be %v, not %s", content, kinds, group.kind)
			}
		}
	}
}

func TestFaultsNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		kind          Kind
		content, want string
	}{
		{KindCheckshots, "MD TWT\n500 500\n1000\n1500 1400\n", "line 3 has 1 values where the other rows have 2"},
		{KindCheckshots, "MD    TVD   TWT\n500   490   500\n1000    900\n1500  1400  1400\n", "line 3 has 2 values where the other rows have 3"},
		{KindCheckshots, "MD TWT\n5OO 500\n1000 900\n1500 1400\n", `line 2: MD is "5OO", which is not a plain number`},
		{KindCheckshots, "MD,TWT\nabout 500,500\n1000,900\n1500,1400\n", `line 2: MD is "about 500"`},
		{KindCheckshots, "MD,TWT\n525 m,500\n3025 ft,900\n", `line 2 has "525 m" and line 3 has "3025 ft"`},
		{KindCheckshots, "MD,TWT\n525,500\n3025 ft,900\n", `line 3 has "3025 ft" and line 2 has "525"`},
		{KindCheckshots, "MD_m,TWT\n1525 ft,500\n3025 ft,900\n", `its column is headed "m"`},
		{KindCheckshots, "MD (m),TWT\nft,ms\n1525,500\n3025,900\n", `the heading "MD (m)" has the unit "ft" under it`},
		{KindTops, "Name;MD\nSand;867\nSalt;1.500\n", `line 3: the point in 1.500 may mark decimals or thousands`},
		{KindCheckshots, "MD TWT\n500 500\n1000 1500\n1500 1400\n", "line 4 is deeper than line 3 but has an earlier time"},
		{KindCheckshots, "MD TWT\n500 500\n500 600\n", "lines 2 and 3 give different times"},
		{KindCheckshots, "MD(m) TWT(s)\n500 500\n1000 900\n", "average velocity of 2.222 m/s"},
		{KindCheckshots, "MD\tTWT\n1,500\t900\n2,500\t999\n", `set "decimal"`},
		{KindCheckshots, "MD;TWT\n500,5;500\n1000.5;900\n", "line 3 has a decimal point (1000.5) and line 2 a decimal comma"},
		{KindCheckshots, "3280 1000\n9840 2400\n", `(an average velocity of 4100 m/s) or feet and two-way ms (2499 m/s): set "one_way"`},
		{KindCheckshots, "MD Time\n1505 698\n2584 980\n", `or metres and one-way ms (2637 m/s)`},
		{KindCheckshots, "TVD TWT\n500 500\n1000 900\n", "kb_m"},
		{KindCheckshots, "500 490 500\n1000 980 900\n", `set "columns"`},
		{KindCheckshots, "Well MD TWT\nA 500 500\nB 500 520\n", `set "well" to one of A, B`},
		{KindCheckshots, "Well: A\n500 500\nWell: B\n900 920\n", `set "well" to one of A, B`},
		{KindCheckshots, "a title\nand no numbers\n", "no rows of plain numbers"},
		{KindDeviation, "0 0 0\n500 200 10\n", "line 2: an inclination of 200°"},
		{KindDeviation, "0 0 0\n14000 10 10\n", `set "depth_unit"`},
		{KindDeviation, "MD TVD\n0 0\n100 300\n", "changes by more than the measured depth"},
		{KindTops, "Name TVDSS\nA 100\n", "only vertical depths"},
		{KindHorizon, "X Y Z(m)\n1 2 1500\n", "in depth"},
		{KindHorizon, "IL XL TWT\n1 2.5 1500\n", "line 2: XL is 2.5"},
		{KindHorizon, "Horizon IL XL TWT\nA 1 2 1500\nB 1 2 1600\n", "one of A, B"},
		{KindVelocities, "CDP TWT Vint\n1 500 2000\n", "interval velocities"},
		{KindVelocities, "1 500 2000\n1 500 2100\n", "line 2: its place already has another velocity"},
		{KindVelocities, "HANDVEL 1\n0 1500 1000\nHANDVEL 2\n0 1500\n", "starts on line 1 has a time without a velocity"},
		{KindWavelet, "-4 0\n0 1\n8 0\n", "line 3: the times are not evenly spaced"},
		{KindWavelet, "0\n1\n0\n", "no column of times"},
	} {
		if got := readAs(c.kind, c.content, Options{}); !strings.Contains(got, c.want) {
			t.Errorf("%q\n got %s\nwant %s", c.content, got, c.want)
		}
	}
}

func TestOptionsOverrideTheFile(t *testing.T) {
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{"7 800 1000\n", Options{Columns: map[string]string{"tvdss": "3", "time": "2"}}, "NaN 1000 0.8"},
		{"MD A B\n1000 900 800\n", Options{Columns: map[string]string{"time": "b"}}, "1000 NaN 0.8"},
		{"MD(m) TWT(ms)\n5000 0.6\n", Options{DepthUnit: "ft", TimeUnit: "s", OneWay: new(true)}, "1524 NaN 1.2"},
		{"MD\tTWT\n1,500\t1,400\n", Options{Decimal: "point"}, "1500 NaN 1.4"},
		{"TVD TWT\n1025 900\n", Options{KB: new(25.0)}, "NaN 1000 0.9"},
		{"Well,MD,TWT\nNO 15/9-F-1,900,800\nNO 15/9-F-15,1000,900\n,1100,990\n", Options{Well: "f15"}, "1000 NaN 0.9; 1100 NaN 0.99"},
		{"MD TWT\n1 2\n", Options{Columns: map[string]string{"time": "OWT"}}, `columns.time is "OWT", but the columns are MD, TWT`},
	} {
		if got := readAs(KindCheckshots, c.content, c.options); got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.content, got, c.want)
		}
	}
}

func TestTheSonicSettlesUnitsThatNothingStates(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		speed := rapid.Float64Range(1700, 5500).Draw(t, "speed")
		metre := rapid.SampledFrom([]float64{1, 1 / 0.3048}).Draw(t, "metre")
		second := rapid.SampledFrom([]float64{1, 0.5, 1000, 500, -1000}).Draw(t, "second")
		drift := rapid.Float64Range(0.9, 1.1).Draw(t, "drift")
		logs := &model.Elastic{}
		var content strings.Builder
		for md := 1000.0; md <= 2000; md += 100 {
			logs.MD, logs.Vp = append(logs.MD, md), append(logs.Vp, speed*drift)
			fmt.Fprintf(&content, "%f %f\n", md*metre, 2*md/speed*second)
		}
		table, err := parse(content.String(), Options{Logs: logs})
		if err != nil {
			t.Fatal(err)
		}
		shots, notes, err := table.Checkshots()
		if err != nil || math.Abs(shots[0].MD-1000) > 1e-3 || math.Abs(shots[0].Time-2000/speed) > 1e-5 {
			t.Fatalf("got %v, %q, %v", shots, notes, err)
		}
	})
}

func TestAHeadingThatTheSonicBeliesIsNoted(t *testing.T) {
	logs := &model.Elastic{MD: []float64{1000, 1500, 2000}, Vp: []float64{2500, 2500, 2500}}
	_, notes, err := mustParse(t, "MD(m) TWT(ms)\n1000 400\n2000 800\n", Options{Logs: logs}).Checkshots()
	if err != nil || !strings.Contains(strings.Join(notes, ""), "2.00 times the sonic's velocity") {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestAnyWayOfSavingReadsBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{" ", "   ", "\t", ";", ",", ", ", "|"}).Draw(t, "separator")
		mark := "."
		if !strings.Contains(separator, ",") {
			mark = rapid.SampledFrom([]string{".", ","}).Draw(t, "mark")
		}
		content := rapid.SampledFrom([]string{"", "Survey 2 of 2019\n", "# by gyro\n\n"}).Draw(t, "title") +
			strings.ReplaceAll(rapid.SampledFrom([]string{"", "MD|INC|AZI\n", "#md(m)|incl|azimuth\n", "Depth|Dev|Azi\nm|deg|deg\n"}).Draw(t, "header"), "|", separator)
		var want []string
		depth := 0.0
		for range rapid.IntRange(3, 30).Draw(t, "rows") {
			depth += float64(rapid.IntRange(1, 1000).Draw(t, "step")) / 4
			tilt, bearing := float64(rapid.IntRange(0, 360).Draw(t, "tilt"))/4, float64(rapid.IntRange(0, 1439).Draw(t, "bearing"))/4
			want = append(want, fmt.Sprintf("%g %g° %g°", depth, tilt, bearing))
			content += strings.ReplaceAll(fmt.Sprint(depth, separator, tilt, separator, bearing), ".", mark) + rapid.SampledFrom([]string{"\n", "\n\n"}).Draw(t, "end")
		}
		if got := readAs(KindDeviation, content, Options{}); got != strings.Join(want, "; ") {
			t.Fatalf("%s\ngave %s", content, got)
		}
	})
}

func TestBlankCellsShiftNoColumn(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom([]string{"%9s%9s%9s\n", "%-9s%-9s%-9s\n"}).Draw(t, "format")
		content := fmt.Sprintf(format, "A", "B", "C")
		var want [3][]float64
		for row := range rapid.IntRange(2, 8).Draw(t, "rows") {
			blank := rapid.IntRange(0, 3).Draw(t, "blank")
			var cells [3]string
			for i := range cells {
				if want[i] = append(want[i], math.NaN()); i != blank {
					want[i][row] = float64(rapid.IntRange(-900, 99999).Draw(t, "value")) / 2
					cells[i] = fmt.Sprint(want[i][row])
				}
			}
			content += fmt.Sprintf(format, cells[0], cells[1], cells[2])
		}
		table, err := parse(content, Options{})
		if err != nil || len(table.sheet.Columns) != 3 {
			t.Fatalf("%s\ngave %+v, %v", content, table, err)
		}
		for i, column := range table.sheet.Columns {
			if fmt.Sprint(column.Values) != fmt.Sprint(want[i]) {
				t.Fatalf("%s\nhas %v under %s", content, column.Values, column.Name)
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, group := range spellings {
		for _, content := range group.files {
			f.Add(content)
		}
	}
	logs := &model.Elastic{MD: []float64{0, 1000, 2000}, Vp: []float64{2000, 2000, 2000}}
	f.Fuzz(func(t *testing.T, content string) {
		table, err := parse(content, Options{Well: "A 1", Logs: logs})
		if err != nil {
			return
		}
		table.Kinds()
		if kb := table.KB(); kb != nil && math.IsNaN(*kb) {
			t.Error("KB is NaN")
		}
		shots, _, _ := table.Checkshots()
		for i, shot := range shots {
			if math.IsNaN(shot.Time) || i > 0 && (shot.Time <= shots[i-1].Time || shot.MD <= shots[i-1].MD) {
				t.Errorf("checkshots %v", shots)
			}
		}
		path, _, _ := table.Deviation()
		tops, _, _ := table.Tops()
		picks, _, _ := table.Horizon()
		functions, _, _ := table.Velocities()
		wavelet, _, _ := table.Wavelet()
		for i := range tops {
			tops[i].Name = ""
		}
		if all := fmt.Sprint(path, tops, picks, functions, wavelet); strings.Contains(all, "NaN") || strings.Contains(all, "Inf") {
			t.Errorf("not finite: %s", all)
		}
	})
}
