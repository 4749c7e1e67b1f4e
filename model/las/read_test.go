package las

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

var null = math.NaN()

// file builds a LAS 2.0 file. Its data start on line 7 + curves + extra items.
func file(items, curves, data string) string {
	return "~Version\nVERS. 2.0 :\n~Well\n" + items + "NULL. -999.25 :\n~Curve\n" + strings.ReplaceAll(curves, "|", "\n") + "\n~A\n" + data
}

const three = "DEPT.M :|DT.US/F :|RHOB.G/C3 :"

func mustParse(t *testing.T, content string) *model.Logs {
	t.Helper()
	logs, err := parse(content)
	if err != nil {
		t.Fatal(err)
	}
	return logs
}

func checkColumns(t *testing.T, logs *model.Logs, want ...[]float64) {
	t.Helper()
	if len(logs.Curves) != len(want) {
		t.Fatalf("got %d curves, want %d", len(logs.Curves), len(want))
	}
	for i, curve := range logs.Curves {
		if !floats.Same(curve.Values, want[i]) {
			t.Errorf("%s = %v, want %v", curve.Name, curve.Values, want[i])
		}
	}
}

func checkNote(t *testing.T, notes []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), want) {
		t.Errorf("no note has %q: %q", want, notes)
	}
}

// spellings are all the same three rows.
var spellings = map[string]string{
	"plain":           file("", three, "100 81.5 -999.25\n100.5 82 2.31\n101 83 1.2E-03\n"),
	"run together":    file("", three, "100 81.5-999.25\n100.5 82 2.31\n101 83 1.2E-03"),
	"decimal commas":  file("", three, "100 81,5 -999,25\n100,5 82 2,31\n101 83 1,2E-03\n"),
	"commas":          file("", three, "100,81.5,-999.25\n100.5,82,2.31\n101,83,1.2E-03\n"),
	"commas, spaces":  file("", three, "100, 81.5, ,\n100.5, 82, 2.31,\n,,\n101, 83, 1.2E-03,\n"),
	"tabs":            file("", three, "100\t81.5\t\n100.5\t82\t2.31\n101\t83\t1.2D-03\n"),
	"semicolons":      file("", three, "100;81,5;-999,25\n100,5;82;2,31\n101;83;0,0012\n"),
	"comments":        "Exported logs\n" + file("", three, "# run 1\n100 81.5 NaN\n\n  # run 2\n100.5 82 2.31\n101 83 .0012\n"),
	"lower case":      strings.ToLower(file("", three, "100 81.5 -999.25\n100.5 82 2.31\n101 83 1.2E-03\n")),
	"wrapped":         file("WRAP. YES :\n", three, "100\n81.5 -999.25\n100.5\n82 2.31\n101\n83 1.2E-03\n"),
	"wrapped, unsaid": file("", three, "100\n81.5-999.25\n100.5\n82 2.31\n101\n83 1.2E-03\n"),
	"said to wrap":    file("WRAP. YES :\n", three, "100 81.5 -999.25\n100.5 82 2.31\n101 83 1.2E-03\n"),
	"bare data title": strings.Replace(file("", three, "100 81.5 -999.25\n100.5 82 2.31\n101 83 1.2E-03\n"), "~A", "~ DEPTH DT RHOB", 1),
	"ruled titles":    "~V-----\nVERS. 2.0 :\n~W-----\nNULL. -1 :\n~C-----\nDEPT.M :\nDT.US/F :\nRHOB.G/C3 :\n~A-----\n100 81.5 -1\n100.5 82 2.31\n101 83 1.2E-03\n",
	"fixed widths":    "DEPT   DT     RHOB\nM      US/F   G/C3\n100    81.5\n100.5  82     2.31\n101    83     1.2E-03\n",
	"CSV, unit row":   "DEPT,DT,RHOB\nM,US/F,G/C3\n100,81.5,-999\n100.5,82,2.31\n101,83,1.2E-03\n",
	"CSV, brackets":   "Logs of A-1;;\nDEPT (M);DT [US/F];RHOB(G/C3)\n100;81,5;\n;;\n100,5;82;2,31\n101;83;0,0012\n",
	"CSV, suffixes":   "DEPT_M,DT_US_F,RHOB_G/C3\n100,81.5,\n100.5,82,2.31\n101,83,1.2E-03\n",
	"LAS 3": "~Version\nVERS. 3.0 :\nDLM. COMMA :\n~Well\nNULL. -999.25 :\n~Tops_Definition\nTOP.M :\nNAME. :\n" +
		"~Log_Definition\nDEPT.M :\nDT.US/F : {F}\nRHOB.G/C3 :\n~Tops_Data | Tops_Definition\n100,Sand\n" +
		"~Log_Data | Log_Definition\n100,81.5,\n100.5,82,2.31\n101,83,1.2E-03\n",
}

func TestEverySpellingGivesTheSameLogs(t *testing.T) {
	for name, content := range spellings {
		t.Run(name, func(t *testing.T) {
			logs := mustParse(t, content)
			checkColumns(t, logs, []float64{100, 100.5, 101}, []float64{81.5, 82, 83}, []float64{null, 2.31, 0.0012})
			if dt := logs.Curves[1]; !strings.EqualFold(dt.Name[:2]+" "+dt.Unit, "DT US/F") {
				t.Errorf("the second curve is %q in %q", dt.Name, dt.Unit)
			}
		})
	}
	checkNote(t, mustParse(t, spellings["LAS 3"]).Notes, "not read: ~TOPS_DATA (line 13)")
}

// LAS 3 puts the logs' data last, so other definitions may come in between.
func TestDataFindTheirOwnDefinition(t *testing.T) {
	for definition, data := range map[string]string{
		"~Log_Definition[1]": "~Log_Data[1] | ~Log_Definition[1]",
		"~Log_Definition[2]": "~Log_Data[2]",
		"~Log_Definition":    "~Log_Data | Log_Definition DEPT DT",
		"~Curve Information": "~ASCII",
		"~Curves":            "~ASCII | Curve",
	} {
		logs := mustParse(t, "~Version\nVERS. 3.0 :\n"+definition+"\nDEPT.M :\nDT.US/F :\n~Log_Definition[3]\nDEPT.F :\nDTS.US/F :\n"+data+"\n100 80\n")
		if got := logs.Curves[0].Unit + " " + logs.Curves[1].Name; got != "M DT" {
			t.Errorf("%s has the curves %s", data, got)
		}
	}
}

func TestEveryEncodingGivesTheSameLogs(t *testing.T) {
	content := file("WELL. Brønn 1 :\n", "DEPT.M :|DT.µs/ft :", "100 80\n101 90\n")
	wide := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(content)) {
		wide = append(wide, byte(u), byte(u>>8))
	}
	for name, data := range map[string]string{
		"Latin-1": strings.NewReplacer("ø", "\xf8", "µ", "\xb5").Replace(content),
		"UTF-16":  string(wide),
		"DOS":     "\ufeff" + strings.ReplaceAll(content, "\n", "\r\n") + "\x1a",
	} {
		path := filepath.Join(t.TempDir(), "well.las")
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		logs, err := Read(path)
		if err != nil || logs.Well != "Brønn 1" || logs.Curves[1].Unit != "µs/ft" {
			t.Fatalf("%s: got %+v, %v", name, logs, err)
		}
		checkColumns(t, logs, []float64{100, 101}, []float64{80, 90})
	}
}

func TestFaultsAreNamedByLine(t *testing.T) {
	const wrap, four = "WRAP. YES :\n", three + "|GR.API :"
	for _, c := range []struct{ content, want string }{
		{file("", three, "1 2 3\n2 3\n3 4 5\n"), "line 11 has 2 values where 3 are expected"},
		{file("", three, "1 2\n2 3 4\n"), "line 10 has 2 values"},
		{file(wrap, four, "1\n2 3\n4\n2\n2\n4\n3\n2 3\n4\n"), "line 16 has 1 values where 2 are expected"},
		{file(wrap, three, "1\n2\n2\n3 4\n3\n3 4\n"), "starts on line 11"},
		{file(wrap, three, "1\n2 3\n2\n3\n"), "line 14 has 1 values"},
		{file(wrap, three, "1\n80\n2.1\n2\n80\n3\n80\n2.1\n4\n80\n2.2\n5\n80\n"), "wrapped depth step"},
		{file("", three, "# nothing\n"), "has no rows"},
		{"~Version\nVERS. 2.0 :\n~Curve\nDEPT.M :\n", "no data section"},
		{file("", strings.Repeat("A.M :|", 10_001), "1\n"), "limit of 10000"},
		{"1,2\n3,4\n", "no header names the 2 columns"},
		{"WELL,DEPTH,DT\nA,1,80\nB,1,90\n", `line 3 starts the logs of "B"`},
		{"", "neither LAS"},
	} {
		if _, err := parse(c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestOnlyNullsAreLeftOut(t *testing.T) {
	logs := mustParse(t, "~W\nNULL. -999 :\n~C\nDEPT.M :\nDATE. :\nDT.US/F :\nSP.MV :\n~A\n"+
		"999 2020-01-01 -999.25 -0.04\n999.25 2020-01-02 80 -999\n999.5 2020-01-03 -9999 -998\n")
	checkColumns(t, logs, []float64{999, 999.25, 999.5}, []float64{null, null, null}, []float64{null, 80, null}, []float64{-0.04, null, -998})
	checkNote(t, logs.Notes, "-999.25 was taken as null, though no header declares it, in DT")

	logs = mustParse(t, "~W\nNULL. 999.25 :\n~C\nDEPT.M :\nDT.US/F :\n~A\n999 999.25\n999.25 80\n999.5 81\n-999.25 82\n")
	checkColumns(t, logs, []float64{999, 999.25, 999.5, null}, []float64{null, 80, 81, 82})
}

func TestColumnsThatDoNotMatchTheCurves(t *testing.T) {
	logs := mustParse(t, strings.Replace(file("", three, "1 2.1\n2 2.2\n"), "~A", "~A DEPTH RHOB", 1))
	if logs.Curves[1].Name != "RHOB" {
		t.Errorf("the densities went to %s", logs.Curves[1].Name)
	}
	checkColumns(t, logs, []float64{1, 2}, []float64{2.1, 2.2}, []float64{null, null})
	checkNote(t, mustParse(t, file("", three, "1 2 3 4\n")).Notes, "3 curves are defined for 4 columns")
	checkColumns(t, mustParse(t, file("", three, "1 7.020101130.188\n2 ****************\n3 4 'a b'\n")),
		[]float64{1, 2, 3}, []float64{null, null, 4}, []float64{null, null, null})
}

func TestHeaderLines(t *testing.T) {
	for line, want := range map[string]item{
		" DT  .US/M  60 520 : 2 SONIC: P":   {"DT", "US/M", "60 520", "2 SONIC: P"},
		"DEPTH..1IN :":                      {"DEPTH", ".1IN", "", ""},
		"I. Res..OHM-M : I. Res.":           {"I. Res.", "OHM-M", "", "I. Res."},
		".ILM .[OHMM]":                      {"ILM", "OHMM", "", ""},
		"TIML.hh:mm 23:15 23-JAN: At TD":    {"TIML", "hh:mm", "23:15 23-JAN", "At TD"},
		"NULL.-999.25:":                     {"NULL", "", "-999.25", ""},
		"RT.ohm.m:Resistivity":              {"RT", "ohm.m", "", "Resistivity"},
		"WELL.  ST..JOHN NO.1   :WELL NAME": {"WELL", "", "ST..JOHN NO.1", "WELL NAME"},
	} {
		if got := parseItem(line, !strings.HasPrefix(line, "WELL")); got != want {
			t.Errorf("%q gave %q, want %q", line, got, want)
		}
	}
}

func TestDatumsComeInMetres(t *testing.T) {
	show := func(v *float64) string {
		if v == nil {
			return "-"
		}
		return fmt.Sprintf("%.2f", *v)
	}
	for items, want := range map[string]string{
		"KB. 99 :\nGL. -451 :\n":                         "30.18 137.46 - <nil>",
		"EKB.M 812 :\nEGL.M 806 :\nX.M 5 :\nY.F 100 :\n": "812.00 - 806.00 &{5 30.48}",
		"EKB.M -999.25 :\nX.M 0 :\nY.M 0 :\n":            "- - - <nil>",
		"LMF. DF :\nEKB.M 26 :\nEDF.M 25 :\n":            "25.00 - - <nil>",
		"APD.M 5 :\nEPD.M 100 :\nWD. 80 m :\n":           "105.00 80.00 - <nil>",
		"APD.M 5 :\nPDAT. GL :\n":                        "- - - <nil>",
	} {
		logs := mustParse(t, file(items, "DEPT.F :", "1\n"))
		if got := fmt.Sprintf("%s %s %s %v", show(logs.KB), show(logs.WaterDepth), show(logs.Ground), logs.Head); got != want {
			t.Errorf("%q gave %s, want %s", items, got, want)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	value := rapid.OneOf(rapid.Float64Range(-900, 1e9), rapid.Just(null))
	seeded.Check(t, func(t *rapid.T) {
		depths := rapid.SliceOfN(rapid.Float64Range(0, 9000), 1, 20).Draw(t, "depths")
		logs := &model.Logs{
			Well:   rapid.StringMatching(`[0-9井=#~][A-Z /.-]{0,9}[0-9]`).Draw(t, "well"),
			KB:     new(rapid.Float64Range(1, 900).Draw(t, "kb")),
			Curves: []model.Curve{{Name: "DEPT", Unit: "m", Values: depths}},
		}
		for i := range rapid.IntRange(0, 4).Draw(t, "curves") {
			logs.Curves = append(logs.Curves, model.Curve{
				Name: fmt.Sprint("CURVE_NUMBER", i), Unit: rapid.SampledFrom([]string{"", "us/ft", "ohm.m"}).Draw(t, "unit"),
				Description: "Vp. of rock", Values: rapid.SliceOfN(value, len(depths), len(depths)).Draw(t, "values"),
			})
		}
		var out bytes.Buffer
		if err := Write(&out, logs); err != nil {
			t.Fatal(err)
		}
		back, err := parse(out.String())
		if err != nil || back.Well != logs.Well || *back.KB != *logs.KB || fmt.Sprint(back.Curves) != fmt.Sprint(logs.Curves) || back.Notes != nil {
			t.Fatalf("%s\nread back as %+v, %v", &out, back, err)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, content := range spellings {
		f.Add(content)
	}
	f.Add(file("KB.F 99 :\nSTRT.M 1 :\nSTOP.M 9 :\n", "DEPT. :|A.US/F : sonic|B.US/F :|B.M/S :", "1 80 160 2000\n2 81 161 2100\n"))
	f.Fuzz(func(t *testing.T, content string) {
		logs, err := parse(content)
		if err != nil {
			return
		}
		for _, curve := range logs.Curves {
			if len(curve.Values) != len(logs.Curves[0].Values) || len(curve.Values) == 0 {
				t.Fatalf("%s has %d values", curve.Name, len(curve.Values))
			}
		}
		if err := Write(&bytes.Buffer{}, logs); err != nil {
			t.Fatal(err)
		}
		e, _, _, err := Elastic(logs, Choice{})
		if err != nil {
			return
		}
		for i, md := range e.MD {
			if i > 0 && !(md > e.MD[i-1]) || e.Vp[i] <= 0 || math.IsInf(e.Vp[i], 0) {
				t.Fatalf("row %d of %+v", i, e)
			}
		}
	})
}
