package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
)

// typedUnits are those that people type after each number, the longer first.
// Capitals are left out, since 2F and 1M are more often names.
var typedUnits = []string{"ft/s", "m/s", "deg", "ft", "ms", "m", "s", "°"}

// cutUnit parts a cell such as "1200 ft" into its digits and its unit.
func cutUnit(cell string) (digits, unitName string) {
	if cell == "" || cell[len(cell)-1] <= '9' {
		return cell, ""
	}
	for _, name := range typedUnits {
		if digits, ok := strings.CutSuffix(cell, name); ok && startsWithDigit(digits) {
			return strings.TrimSpace(digits), name
		}
	}
	return cell, ""
}

var unitHeading = regexp.MustCompile(`(?i)^(.*(units?|uom))?$`)

// withUnit returns a cell and, if the next column is one of units, its unit.
func (s *Sheet) withUnit(cells []string, i int) string {
	if next := i + 1; next < min(len(cells), len(s.Columns)) && s.layout.columns[next] == words {
		if name := strings.ToLower(cells[next]); slices.Contains(typedUnits, name) && unitHeading.MatchString(s.Columns[next].Name) {
			return cells[i] + " " + name
		}
	}
	return cells[i]
}

// cellUnits gathers the units that follow the numbers of one column.
type cellUnits struct {
	name               string
	first, other, bare witness // with that unit, with another, and with none
}

func (u *cellUnits) see(line text.Line, cell string) {
	switch _, name := cutUnit(cell); {
	case name == "":
		u.bare.see(line, cell)
	case u.name == "" || u.name == name:
		u.name = name
		u.first.see(line, cell)
	default:
		u.other.see(line, cell)
	}
}

// applyTo gives the column its cells' unit, unless they or its heading disagree.
func (u *cellUnits) applyTo(c *Column) error {
	if u.name == "" || c.IsText() {
		return nil
	}
	stated := c.Unit
	if stated == "" {
		_, stated = c.Suffix()
	}
	if u.other.line == 0 && stated == "" {
		u.other = u.bare
	}
	switch {
	case u.other.line > 0:
		return fmt.Errorf("line %d has %s and line %d has %s in the same column: give them one unit",
			u.first.line, text.Quote(u.first.cell), u.other.line, text.Quote(u.other.cell))
	case differ(stated, u.name):
		return fmt.Errorf("line %d has %s, but its column is headed %s: mend one of them", u.first.line, text.Quote(u.first.cell), text.Quote(stated))
	case stated == "":
		c.Unit = u.name
	case !isUnit(stated) && !strings.Contains(stated, u.name): // as in Time (one-way)
		c.Unit += ", " + u.name
	}
	return nil
}
