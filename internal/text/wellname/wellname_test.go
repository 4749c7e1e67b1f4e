package wellname

import (
	"strings"
	"testing"
)

func TestMatch(t *testing.T) {
	wells := []string{"NO 15/9-F-1", "NO 15/9-F-1 C", "NO 15/9-F-15", "NO 15/9-F-15 C", "NO 15/9-4", "NO 16/9-4", "L-30", "Well_A"}
	for name, want := range map[string]string{
		"15/9-F-15C": "NO 15/9-F-15 C", "f-01": "NO 15/9-F-1", "F15": "NO 15/9-F-15", "PENOBSCOT L-30": "L-30", "a": "Well_A",
		"9-4": "NO 15/9-4,NO 16/9-4", "F-4": "", "F-5": "", "C": "", "UK 15/9-F-1": "", "": "",
	} {
		if got := strings.Join(Match(name, wells), ","); got != want {
			t.Errorf("Match(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		name, title string
		want        bool
	}{
		{"15/9-19 A", "volve_path_15_9-19_A", true},
		{"PENOBSCOT L-30", "L30_tops", true},
		{"15/9-F-12", "well_f12_deviation", true},
		{"15/9-F-1", "15_9-F-12_Survey", false},
		{"15/9-F-15", "15_9-F-15C_tops", false},
		{"15/9-F-4", "16_2-F-4", false},
		{"north", "north_checkshots", true},
		{"A-1", "tops", false},
	} {
		if got := Within(c.name, c.title) > 0; got != c.want {
			t.Errorf("Within(%q, %q) = %v", c.name, c.title, got)
		}
	}
}
