package las

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/model"
)

// A section is a line that starts with ~ and the lines under it.
type section struct {
	line  int    // of the title
	title string // after the ~
	body  string
}

func splitSections(content string) []section {
	var sections []section
	number, offset, start := 0, 0, 0
	for line := range strings.Lines(content) {
		number++
		if title, ok := strings.CutPrefix(strings.TrimSpace(line), "~"); ok {
			sections = append(sections, section{line: number, title: title})
			start = offset + len(line)
		}
		offset += len(line)
		if len(sections) > 0 {
			sections[len(sections)-1].body = content[start:offset]
		}
	}
	return sections
}

// lines returns the lines that are neither blank nor comments.
func (s section) lines() iter.Seq[text.Line] {
	return func(yield func(text.Line) bool) {
		for line := range text.Lines(s.body, s.line+1) {
			if strings.TrimSpace(line.Text)[0] != '#' && !yield(line) {
				return
			}
		}
	}
}

// word returns the first word of the title.
func (s section) word() string {
	if end := strings.IndexAny(s.title, " \t|,;"); end >= 0 {
		return s.title[:end]
	}
	return s.title
}

func (s section) name() string { return strings.ToUpper(s.word()) }

// holdsNumbers reports whether the section starts with a number.
func (s section) holdsNumbers() bool {
	for line := range s.lines() {
		_, ok := text.EitherNumber(strings.Fields(line.Text)[0])
		return ok
	}
	return false
}

func (s section) label() string { return fmt.Sprintf("~%s (line %d)", s.name(), s.line) }

// Before LAS 3 only a title's first letter counts. But files add sections of
// their own, such as ~Core and ~Additional, so more letters must agree.
func (s section) is(word string) bool {
	name := s.name()
	if end := strings.IndexAny(name, "-=*.:("); end >= 0 { // ~W------
		name = name[:end]
	}
	return name != "" && (strings.HasPrefix(word, name) || strings.HasPrefix(name, word))
}

func (s section) isDefinition() bool {
	return s.is("CURVE") || strings.Contains(s.name(), "_DEFINITION")
}

func (s section) isData() bool {
	return s.is("ASCII") || !s.isDefinition() && !s.isHeader() && (strings.Contains(s.name(), "_DATA") || strings.Contains(s.title, "|"))
}

func (s section) isHeader() bool {
	return s.is("VERSION") || s.is("WELL") || s.is("PARAM") || strings.HasPrefix(s.name(), "LOG_PARAMETER")
}

// A dataSet is a data section and the curves that are defined for it.
type dataSet struct {
	curves []model.Curve
	data   section
	rank   int
}

// definition returns the name of the section that defines a data section's
// curves: the one after the bar in its title, or else the one of the same root.
func (s section) definition() string {
	if _, association, _ := strings.Cut(s.title, "|"); strings.TrimSpace(association) != "" {
		return section{title: strings.TrimLeft(association, " \t~")}.name()
	}
	if s.is("ASCII") {
		return "CURVE"
	}
	return strings.Replace(s.name(), "_DATA", "_DEFINITION", 1)
}

// dataSets pairs each data section with its definition, or else with the one
// before it.
func dataSets(sections []section) []dataSet {
	var sets []dataSet
	var latest dataSet
	named := map[string]dataSet{}
	defined := slices.ContainsFunc(sections, section.isDefinition)
	for i, s := range sections {
		switch {
		case s.isDefinition(), !defined && strings.HasPrefix(s.name(), "C"):
			latest = dataSet{curves: readCurves(s)}
			latest.rank = elasticRank(latest.curves)
			if named[s.name()] = latest; s.is("CURVE") {
				named["CURVE"] = latest
			}
			if len(sets) == 1 && sets[0].curves == nil { // the data came first
				sets[0].curves = latest.curves
			}
		case s.isData(), len(sets) == 0 && i == len(sections)-1 && s.holdsNumbers():
			set, ok := named[s.definition()]
			if !ok {
				set = latest
			}
			set.data = s
			if s.is("ASCII") || strings.HasPrefix(s.name(), "LOG_") {
				set.rank++
			}
			sets = append(sets, set)
		}
	}
	return sets
}

// elasticRank puts a sonic before a density, and both before a section's title.
func elasticRank(curves []model.Curve) int {
	rank := 0
	for _, curve := range curves {
		switch q, _ := identify(curve); q {
		case sonic:
			rank |= 4
		case density:
			rank |= 2
		}
	}
	return rank
}

// bestSet returns the first of the sets that are of most use.
func bestSet(sets []dataSet) int {
	best := slices.MaxFunc(sets, func(a, b dataSet) int { return a.rank - b.rank })
	return slices.IndexFunc(sets, func(s dataSet) bool { return s.rank == best.rank })
}

// definedCurves returns the curves of the first definition.
func definedCurves(sections []section) []model.Curve {
	if i := slices.IndexFunc(sections, section.isDefinition); i >= 0 {
		return readCurves(sections[i])
	}
	return nil
}
