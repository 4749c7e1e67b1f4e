package inspect

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// line returns a SEG-Y line of three bins, each with a trace at every offset.
func line(t *testing.T, header string, samples []float32, offsets ...int32) string {
	t.Helper()
	var data bytes.Buffer
	w, err := segy.NewWriter(&data, model.Axis{Step: 0.004, N: len(samples)}, []string{header})
	for bin := int32(1); bin <= 3 && err == nil; bin++ {
		for _, offset := range offsets {
			err = w.Write(model.Bin{Inline: 7, Crossline: bin}, model.Point{X: 435000 + 25*float64(bin), Y: 6478000}, offset, samples)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

var wiggle, impedance = []float32{0, 1, -2, 1}, []float32{5000, 5500, 6000, 6100}

func logs(items string) string {
	return "~Well\n" + items + "\n~Curve\nDEPT.M :\nDT.US/F :\n~A\n1000 120\n2000 110\n"
}

// drafted returns, as one line each, the session for some files and its needs.
func drafted(t *testing.T, files map[string]string, paths ...string) (session, needs string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, _, err := Draft(t.Context(), ".", paths, sessions.Reading{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for _, need := range Missing(s) {
		keys = append(keys, need.Keys...)
	}
	return strings.NewReplacer(`"version":1,`, "", `"`, "").Replace(string(data)), strings.Join(keys, " ")
}

func TestDrafts(t *testing.T) {
	stack := line(t, "", wiggle, 0)
	const shots = "MD,TWT\n1000,900\n2000,1650\n"
	for name, c := range map[string]struct {
		files          map[string]string
		paths          []string
		session, needs string
	}{
		"a line and a bare well": {
			map[string]string{"line.sgy": stack, "w.las": logs(""), "notes.txt": "call back", "old-run/run.json": "{}", "old-run/a.sgy": stack}, []string{"."},
			"{seismic:[{path:line.sgy}],wells:[{name:w,logs:w.las}]}", "wells.0.inline wells.0.crossline wells.0.kb_m wells.0.water_depth_m",
		},
		"a well whose header says it all": {
			map[string]string{"line.sgy": stack, "w.las": logs("WELL. A-1 :\nEKB.M 30 :\nWD.M 90 :\nX.M 435050 :\nY.M 6478000 :")}, []string{"."},
			"{seismic:[{path:line.sgy}],wells:[{name:A-1,logs:w.las,x:435050,y:6478000,kb_m:30,water_depth_m:90}]}", "",
		},
		"tables go to their own wells": {
			map[string]string{
				"1.las": logs("WELL. 15/9-F-1 :"), "2.las": logs("WELL. 15/9-F-15 :"), "f15_td.csv": shots, "F-1/td.csv": shots, "f12_td.csv": shots,
				"tops.csv": "Well,Name,MD\nNO 15/9-F-15,Sand,1500\nNO 15/9-F-15 A,Sand,1600\n",
			}, []string{"."},
			"{wells:[{name:15/9-F-1,logs:1.las,checkshots:F-1/td.csv},{name:15/9-F-15,logs:2.las,checkshots:f15_td.csv,tops:{path:tops.csv,well:NO 15/9-F-15}}]}",
			"seismic.0.path",
		},
		"partial stacks before the full stack": {
			map[string]string{
				"full.sgy": stack, "far_25-35.sgy": stack, "near.sgy": line(t, "ANGLE RANGE: 5 - 15", wiggle, 0),
				"ps_near.sgy": line(t, "in PS time", wiggle, 0), "lfm_zs.sgy": line(t, "", impedance, 0),
			}, []string{"."},
			"{seismic:[{path:near.sgy,angles_deg:[5,15]},{path:far_25-35.sgy,angles_deg:[25,35]},{path:ps_near.sgy,mode:ps,registration:{kind:scan}}]," +
				"background:{kind:volumes,zs:lfm_zs.sgy}}", "seismic.2.angles_deg",
		},
		"gathers, a wavelet and velocities": {
			map[string]string{"g.sgy": line(t, "", wiggle, 100, 600), "w.txt": "-4 -0.5\n0 1\n4 -0.5\n", "v.txt": "VFUNC 1\n0 1500 1000 2000\n"}, []string{"."},
			"{seismic:[{path:g.sgy,gather:offset}],wavelet:{kind:file,path:w.txt},background:{kind:velocities,picks:v.txt}}", "",
		},
		"stacks that are named together": {
			map[string]string{"a.sgy": stack, "b.sgy": stack}, []string{"a.sgy", "b.sgy"},
			"{seismic:[{path:a.sgy},{path:b.sgy}]}", "seismic.0.angles_deg seismic.1.angles_deg",
		},
		"seismic alone": {
			map[string]string{"a.sgy": stack, "zp.sgy": line(t, "", impedance, 0)}, []string{"."},
			"{seismic:[{path:a.sgy}],method:{name:one-step}}", "",
		},
		"files with faults": {
			map[string]string{"cut.sgy": stack[:len(stack)-4], "w.las": strings.Replace(logs(""), "US/F", "", 1), "td.csv": shots + "3000,1600\n"}, []string{"."},
			"{seismic:[{path:cut.sgy}],wells:[{name:w,logs:w.las,checkshots:td.csv}]}",
			"seismic.0 wells.0.units.sonic wells.0.checkshots wells.0.inline wells.0.crossline",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if session, needs := drafted(t, c.files, c.paths...); session != c.session || needs != c.needs {
				t.Errorf("got  %s, needing %q\nwant %s, needing %q", session, needs, c.session, c.needs)
			}
		})
	}
}

func TestLabels(t *testing.T) {
	for _, c := range []struct{ name, header, want string }{
		{"survey_near_05_15", "", " [5 15] []"},
		{"PS-ang10to20", "", "ps [10 20] []"},
		{"stack_30deg", "", " [30 30] []"},
		{"far_1200-1800m", "", " [] [1200 1800]"},
		{"mid", "Converted-wave stack, offsets 700 to 1200 m", "ps [] [700 1200]"},
		{"near_0-10", "angle range 20-30", " [0 10] []"},
		{"near", "near 5-15 deg, far 25-35 deg", " [] []"},
		{"15_9-19_psdm_2010", "OFFSET BYTES 037-040, angle at byte 37", " [] []"},
	} {
		l := readLabel(c.name, []string{c.header})
		if got := fmt.Sprintf("%s %v %v", l.mode, l.angles, l.offsets); got != c.want {
			t.Errorf("%s with %q gave %q, want %q", c.name, c.header, got, c.want)
		}
	}
}

// agrees reports whether got has all that want has.
func agrees(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			if !agrees(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		list, _ := got.([]any)
		for i := range min(len(list), len(want)) {
			if !agrees(list[i], want[i]) {
				return false
			}
		}
		return len(list) == len(want)
	}
	return reflect.DeepEqual(got, want)
}

func TestPublicFilesGiveTheirKnownFigures(t *testing.T) {
	data, err := os.ReadFile(fieldtest.Path(t, "data/formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected map[string]any
	if err := json.Unmarshal(data, &expected); err != nil || len(expected) == 0 {
		t.Fatal("no figures to compare with: ", err)
	}
	for name, want := range expected {
		file, err := Describe(t.Context(), fieldtest.Path(t, "data/formats/"+name), Options{Stats: true})
		if err != nil {
			t.Fatal(err)
		}
		var got any
		if data, err = json.Marshal(file); err != nil || json.Unmarshal(data, &got) != nil || !agrees(got, want) {
			t.Errorf("%s: got %s (%v), want %v", name, data, err, want)
		}
	}
}

func TestFieldSurveys(t *testing.T) {
	for folder, want := range map[string]string{
		"penobscot": "penobscot_xl1155.sgy L-30.las tops.txt [wells.0.inline wells.0.crossline]",
		"marmousi":  "seismic.sgy background.sgy",
		"volve": "volve10r12-full-twt-arb.sgy 15_9-19.csv volve_checkshot_15_9_19A.txt volve_path_15_9-19_A.txt " +
			"Volve_well_picks_modified.csv 15_9-F-15C_INPUT.las 15_9-F-4_INPUT.las",
	} {
		s, _, err := Draft(t.Context(), t.TempDir(), []string{fieldtest.Path(t, "data/"+folder)}, sessions.Reading{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, path := range s.Files() {
			got = append(got, filepath.Base(string(path)))
		}
		for _, need := range Missing(s) {
			got = append(got, fmt.Sprint(need.Keys))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", folder, got, want)
		}
	}
}
