package qctable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"invertty/sessions/prepare"
)

// routine matches the notes that leave the user nothing to decide: what was
// measured at the wells, had no alternative, or stands in a table. It lists what
// may be left out, so that a new or reworded note is shown.
var routine = regexp.MustCompile(strings.Join([]string{
	`, by its name$`,
	`: replaced \d+ spikes? in `,
	`: took the \d+ rows of `,
	` is 0 m from `,
	` is followed from `,
	` ties at .*, phase \S+°$`, // with no stretch
	` lines up with `,
	` its rays run from `,
	`^registration of \S+: the interval above `,
	`: the scale is \S+, from the wells$`,
	`^The trend .* comes from the wells\.$`,
	`^The prior comes from the logs `,
	`^The noise comes from the misfit of the well ties`,
	`^The error bars are scaled by `,
	`^Traces with nearly the same Vs/Vp `,
}, "|"))

// number matches one that starts a word, or a band such as "16-54".
var number = regexp.MustCompile(` [-+]?\d+(?:\.\d+)?(?:-\d+)?\b`)

// A likeness is the notes that say the same of several wells or stacks.
type likeness struct {
	subjects []string
	words    []string   // around the numbers
	numbers  [][]string // of each subject
}

// Guesses returns the notes that a user should check. Those that differ only in
// their well or stack and in their numbers become one, with each number's range.
func Guesses(notes []string, qc prepare.QC) []string {
	var wells, stacks []string
	for _, well := range qc.Wells {
		wells = append(wells, well.Name)
	}
	for _, fit := range qc.Fit {
		stacks = append(stacks, fit.Stack)
	}
	var groups []*likeness
	for _, note := range notes {
		if routine.MatchString(note) {
			continue
		}
		subject, rest, _ := strings.Cut(note, ":")
		if !slices.Contains(wells, subject) && !slices.Contains(stacks, subject) {
			groups = append(groups, &likeness{words: []string{note}})
			continue
		}
		words := number.Split(rest, -1)
		i := slices.IndexFunc(groups, func(g *likeness) bool {
			return slices.Equal(g.words, words) && !slices.Contains(g.subjects, subject)
		})
		if i < 0 {
			i, groups = len(groups), append(groups, &likeness{words: words})
		}
		groups[i].subjects = append(groups[i].subjects, subject)
		groups[i].numbers = append(groups[i].numbers, number.FindAllString(rest, -1))
	}
	lines := make([]string, len(groups))
	for i, g := range groups {
		lines[i] = g.subject(wells, stacks) + g.predicate()
	}
	return lines
}

func (g *likeness) subject(wells, stacks []string) string {
	switch n := len(g.subjects); {
	case n == 0:
		return ""
	case n > 2 && slices.Equal(g.subjects, wells):
		return fmt.Sprintf("all %d wells:", n)
	case n > 2 && slices.Equal(g.subjects, stacks):
		return fmt.Sprintf("all %d stacks:", n)
	}
	return strings.Join(g.subjects, ", ") + ":"
}

func (g *likeness) predicate() string {
	var line strings.Builder
	line.WriteString(g.words[0])
	for k, words := range g.words[1:] {
		var values []string
		for _, numbers := range g.numbers {
			values = append(values, strings.TrimSpace(numbers[k]))
		}
		line.WriteString(" " + spread(values) + words)
	}
	return line.String()
}

// spread writes the least and the greatest of some numbers, or the narrowest and
// the widest of some bands.
func spread(values []string) string {
	size := func(value string) float64 {
		if v, err := strconv.ParseFloat(value, 64); err == nil {
			return v
		}
		var from, to float64 // to is read with its hyphen
		_, _ = fmt.Sscanf(value, "%f%f", &from, &to)
		return -to - from
	}
	slices.SortFunc(values, func(a, b string) int { return cmp.Or(cmp.Compare(size(a), size(b)), cmp.Compare(a, b)) })
	if low, high := values[0], values[len(values)-1]; low != high {
		return low + ".." + high
	}
	return values[0]
}
