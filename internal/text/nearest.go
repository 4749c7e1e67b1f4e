package text

import (
	"fmt"
	"strings"
)

// Nearest returns the candidate that name is most likely a slip for, or "" if
// none is close. Letter case is ignored, and the first of equals wins.
func Nearest(name string, candidates []string) string {
	const longest = 100 // bounds the quadratic cost
	typed := []rune(strings.ToLower(name))
	if len(typed) == 0 || len(typed) > longest {
		return ""
	}
	best, least := "", (len(typed)+2)/3+2
	for _, candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if len(known) == 0 || len(known) > longest {
			continue
		}
		cost := editDistance(typed, known)
		switch shared := min(len(typed), len(known)); {
		case cost <= (len(typed)+2)/3 && cost < shared:
		case shared >= 2 && string(typed[:shared]) == string(known[:shared]):
			cost = (len(typed)+2)/3 + 1 // "window" for "window_ms", if no misspelling fits
		default:
			continue
		}
		if cost < least {
			best, least = candidate, cost
		}
	}
	return best
}

// Suggest returns `; did you mean "x"?` to end a message, or "" if no
// candidate is close to name.
func Suggest(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %s?", Quote(nearest))
	}
	return ""
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// List joins names for a message, and counts those past the first dozen.
func List(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", List(names[:most]), len(names)-most)
	}
	return Safe(strings.Join(names, ", "))
}
