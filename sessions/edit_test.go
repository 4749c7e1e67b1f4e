package sessions

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"invertty/algos"
)

func mustSet(t *testing.T, s *Session, edits ...string) *Session {
	t.Helper()
	for _, edit := range edits {
		key, value, _ := strings.Cut(edit, "=")
		var err error
		if s, err = s.Set(key, value); err != nil {
			t.Fatalf("%s: %v", edit, err)
		}
	}
	return s
}

func TestSetThenGet(t *testing.T) {
	for _, c := range []struct{ key, typed, want string }{
		{"method.damping", ".5", "0.5"},
		{"method.solver", "cg", "cg"},
		{"wells[0].tie.shift_ms", "-4", "-4"},
		{"wells.0.blind", "on", "true"},
		{"wells.0.name", "1234", "1234"},
		{"wells.0.name", `$(ls) "x"`, `$(ls) "x"`},
		{"wells.0.tie.anchors", "[]", "[]"},
		{"wells.0.tops", "tops.txt", "tops.txt"},
		{"wells.0.tops.path", "tops.txt", "tops.txt"},
		{"wells.0.tops.columns.md", "2", "2"},
		{"wells.1.logs", "b.las", "b.las"},
		{"window_ms", "1200,1800", "[1200, 1800]"},
		{"seismic.0.angles_deg", "8", "[8, 8]"},
		{"outputs", "zp,residual", `["zp", "residual"]`},
		{"background.zp", "6000", "6000"},
		{"background.zp", "low.sgy", "low.sgy"},
		{"wells.0.kb_m", "auto", ""},
	} {
		s := mustParse(t, line)
		got, _ := mustSet(t, s, c.key+"="+c.typed).Get(c.key)
		if got != c.want {
			t.Errorf("%s=%s gave %q, want %q", c.key, c.typed, got, c.want)
		}
		if !reflect.DeepEqual(s, mustParse(t, line)) {
			t.Errorf("%s changed the original", c.key)
		}
	}
}

func TestSetRefuses(t *testing.T) {
	for edit, want := range map[string]string{
		"method.dampin=1":    `"damping"`,
		"method.damping=NaN": "method.damping",
		"wells.kb_m=1":       "wells.0.kb_m",
		"wells.5.kb_m=1":     "1 entries",
		"window_ms.0=1":      "as a whole",
		"window_ms=a,b":      "a number",
		"=1":                 "expected a key",
	} {
		key, value, _ := strings.Cut(edit, "=")
		_, err := mustParse(t, line).Set(key, value)
		wantError(t, err, want)
	}
}

func TestChangingTheMethodDropsItsNumbers(t *testing.T) {
	s := mustSet(t, mustParse(t, line), "method.damping=2", "method.solver=cg", "method.name=simultaneous")
	if want := (algos.Values{"solver": {Choice: "cg"}}); !reflect.DeepEqual(s.Method.Values, want) {
		t.Errorf("kept %v", s.Method.Values)
	}
	if s = mustSet(t, s, "method.name=recursive"); len(s.Method.Values) != 0 {
		t.Errorf("kept %v", s.Method.Values)
	}
}

func TestChangingAWaveletDropsItsEstimate(t *testing.T) {
	s := mustSet(t, mustParse(t, line), `seismic.0.wavelet={"kind":"wells","estimate":{"start_ms":-4,"interval_ms":4,"values":[0,1,0]}}`)
	if s = mustSet(t, s, "seismic.0.wavelet.length_ms=80"); s.Seismic[0].Wavelet.Estimate != nil {
		t.Error("the old estimate would hide the change")
	}
}

func TestWorkedOutValuesCanBeTakenOutAgain(t *testing.T) {
	given := mustParse(t, line)
	settled := mustSet(t, given, "seismic.0.scale=3", "wells.0.tie.shift_ms=4", "wells.0.tie.phase_deg=0", "method.damping=2")
	if err := settled.MarkWorkedOut(given); err != nil {
		t.Fatal(err)
	}
	if want := []string{"seismic.0.scale", "wells.0.tie", "method.damping"}; !slices.Equal(settled.WorkedOut, want) {
		t.Errorf("worked out %q, want %q", settled.WorkedOut, want)
	}
	if back, err := settled.AsGiven(); err != nil || !reflect.DeepEqual(back, given) {
		t.Errorf("as given: %+v, %v", back, err)
	}

	// What the user then sets is theirs.
	back, err := mustSet(t, settled, "wells.0.tie.shift_ms=6").AsGiven()
	if want := mustSet(t, given, "wells.0.tie.shift_ms=6"); err != nil || !reflect.DeepEqual(back, want) {
		t.Errorf("after an edit: %+v, %v", back.Wells, err)
	}
}

func TestCloneSharesNothing(t *testing.T) {
	s := mustSet(t, mustParse(t, line), "method.damping=2")
	c := s.Clone()
	*c.Wells[0].KBM, c.WindowMs[0], c.Method.Values["damping"] = 1, 1, algos.Value{}
	if want := mustSet(t, mustParse(t, line), "method.damping=2"); !reflect.DeepEqual(s, want) {
		t.Errorf("the original became %+v", s)
	}
}

func TestEveryKeyIsDescribed(t *testing.T) {
	var walk func(key string, f Field)
	walk = func(key string, f Field) {
		for _, member := range f.Fields {
			if member.Help == "" || member.Min > member.Max {
				t.Errorf("%s.%s has help %q and range %g to %g", key, member.Name, member.Help, member.Min, member.Max)
			}
			if value, err := parseJSON(member.Default); err == nil {
				if err := member.check(key+"."+member.Name, value); err != nil {
					t.Errorf("its own default: %v", err)
				}
			}
			walk(key+"."+member.Name, member)
		}
	}
	for _, m := range Methods() {
		walk(m.Name, Describe(m.Name))
	}
}

func TestSchemaHasEachMethodsParameters(t *testing.T) {
	type properties struct{ Properties map[string]json.RawMessage }
	var schema struct {
		Properties struct {
			Method struct{ AllOf []struct{ Then properties } }
		}
	}
	if err := json.Unmarshal(Schema(), &schema); err != nil {
		t.Fatal(err)
	}
	for i, m := range Methods() {
		if got := len(schema.Properties.Method.AllOf[i].Then.Properties); got != len(m.Params)+1 {
			t.Errorf("%s has %d keys, want its name and %d parameters", m.Name, got, len(m.Params))
		}
	}
}
