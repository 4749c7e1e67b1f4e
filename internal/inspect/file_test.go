package inspect

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestFilesThatCannotBeUsedAreStillDescribed(t *testing.T) {
	noInterval := []byte(line(t, "", wiggle, 0))
	for _, at := range []int{3216, 3600 + 116, 3600 + 256 + 116, 3600 + 512 + 116} {
		clear(noInterval[at:][:2])
	}
	header, _, _ := strings.Cut(logs("WELL. A-1 :"), "~A")
	for content, wants := range map[string][]string{
		string(noInterval): {`"traces":3,"samples":4,"interval_ms":0`, `"min":-2,"max":1`, "set interval_ms"},
		header:             {`"rows":0,"well":"A-1"`, `{"name":"DT","unit":"US/F","count":0}`, "only a header"},
		header + "~A\n":    {`"rows":0,"well":"A-1"`, "has no rows"},
	} {
		file, err := Describe(t.Context(), saved(t, content), Options{Stats: true})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := json.Marshal(file)
		for _, want := range wants {
			if !strings.Contains(string(got), want) {
				t.Errorf("%s lacks %s", got, want)
			}
		}
	}
}

func TestEachLimitIsNamed(t *testing.T) {
	huge := saved(t, strings.Repeat("500 500\n", 1000))
	if err := os.Truncate(huge, 1<<30+1); err != nil { // a hole, which takes no room
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		huge: "limit of 1024 MiB",
		saved(t, "1 2\n"+strings.Repeat("1 ", 1<<20)):                         "line 2 is longer than the limit of 1 MiB",
		saved(t, strings.Repeat("1,", 10_001)+"1\n"):                          "limit of 10000",
		saved(t, lasOf("", 1, 10_001, "")):                                    "limit of 10000",
		saved(t, "{"+strings.Repeat(" ", 16<<20)+"}"):                         "limit of 16 MiB",
		saved(t, `{"a":`+strings.Repeat("[", 20)+strings.Repeat("]", 20)+"}"): "nested more than 16 deep",
	} {
		if _, err := Describe(t.Context(), path, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A session that a program has saved may be one line, longer than a table's may be.
func TestASessionOnOneLongLine(t *testing.T) {
	path := saved(t, `{"seismic": [{"path": "a.sgy"}]`+strings.Repeat(" ", 2<<20)+"}")
	if file, err := Describe(t.Context(), path, Options{}); err != nil || len(file.Inputs) != 1 {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestAGuessedEncodingOfASessionIsNoted(t *testing.T) {
	file, err := Describe(t.Context(), saved(t, `{"seismic": [{"path": "br`+"\xf8"+`nn.sgy"}]}`), Options{})
	if err != nil || file.Inputs[0] != "brønn.sgy" || !strings.Contains(strings.Join(file.Notes, ""), "Windows-1252") {
		t.Errorf("got %+v, %v", file, err)
	}
}

// FuzzDescribe covers what no one parser's test does: telling one kind from another.
func FuzzDescribe(f *testing.F) {
	for _, shape := range shapes {
		f.Add(shape.build(3))
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := Describe(t.Context(), saved(t, content), Options{Stats: true})
		if err != nil {
			return
		}
		if _, err := json.Marshal(file); err != nil { // as for NaN or Inf
			t.Error(err)
		}
	})
}
