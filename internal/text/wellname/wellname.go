// Package wellname matches the names of wells, which no two files spell alike.
package wellname

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var part = regexp.MustCompile(`\d+|\pL+`)

// parts returns the runs of letters and of digits: F, 15, C for "f-015c".
func parts(name string) []string {
	found := part.FindAllString(strings.ToUpper(name), -1)
	for i, p := range found {
		if found[i] = strings.TrimLeft(p, "0"); found[i] == "" {
			found[i] = "0"
		}
	}
	if len(found) > 1 && found[0] == "WELL" {
		return found[1:]
	}
	return found
}

func isNumber(part string) bool { return unicode.IsDigit(rune(part[0])) }

// Match returns the candidates that are the named well. Case, punctuation and
// leading zeros do not count. If none is the same, a prefix such as a country
// or a block may be missing from either name; the rest must then be whole, so
// that F-1 is neither F-15 nor F-1 A.
func Match(name string, candidates []string) []string {
	if slices.Contains(candidates, name) {
		return []string{name}
	}
	wanted := parts(name)
	var same, similar []string
	for _, candidate := range candidates {
		long, short := parts(candidate), wanted
		if len(long) < len(short) {
			long, short = short, long
		}
		switch {
		case len(short) == 0 || !slices.Equal(long[len(long)-len(short):], short):
		case len(long) == len(short):
			same = append(same, candidate)
		case len(short) > 1 && slices.ContainsFunc(short, isNumber):
			similar = append(similar, candidate)
		}
	}
	if len(same) > 0 {
		return same
	}
	return similar
}

// Parts returns the most that Within can give for a name.
func Parts(name string) int { return max(1, len(parts(name))) }

// Within returns how many parts of the end of a well's name stand whole in a
// longer text, such as a file's name. It is 0 if they are too few to tell.
func Within(name, title string) int {
	wanted, found := parts(name), parts(title)
	for count := len(wanted); count >= min(2, len(wanted)) && count > 0; count-- {
		tail := wanted[len(wanted)-count:]
		if count < len(wanted) && !slices.ContainsFunc(tail, isNumber) {
			break
		}
		for start := 0; start+count <= len(found); start++ {
			if slices.Equal(found[start:start+count], tail) && !continues(found[start+count:]) && !otherPrefix(wanted[:len(wanted)-count], found[:start]) {
				return count
			}
		}
	}
	return 0
}

// continues reports whether a name goes on, to a sidetrack or another number.
func continues(rest []string) bool {
	return len(rest) > 0 && (len(rest[0]) == 1 || rest[0] == "ST" || isNumber(rest[0]) && len(rest[0]) < 4)
}

// otherPrefix reports whether both texts have a prefix, which then differs.
func otherPrefix(wanted, found []string) bool {
	if len(wanted) == 0 || len(found) == 0 {
		return false
	}
	last := found[len(found)-1]
	return isNumber(last) || len(last) == 1
}
