package tui

import "testing"

func TestAParameterChangesTheResultAndUndoBringsItBack(t *testing.T) {
	s := openExample(t, "wedge").Click("Results").See("zp · model-based", "at the wells")
	before := s.Screen()
	figures := s.Read(`(\d\.\d\d \d\.\d{3} \d\.\d{3})`)
	s.Select("high cut").Press("shift+right").See("session.json*", " set ").NotSee(figures)
	if s.Press("u", "home").Screen() != before {
		t.Errorf("after undo:\n%s\nat first:\n%s", s.Screen(), before)
	}
}
