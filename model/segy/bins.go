package segy

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
)

// largestLine is far above any line number, and below most scaled coordinates
// and any float that is read as an integer.
const largestLine = 1<<24 - 1

// A pair is the bytes of an inline and a crossline number.
type pair struct{ inline, crossline int }

// customPairs are where programs put line numbers before the standard had a
// place for them. Each of these bytes has another meaning in field data.
var customPairs = []pair{{9, 21}, {5, 21}, {9, 13}, {17, 13}, {17, 21}, {17, 25}, {181, 185}}

// sparePairs have no other meaning in practice.
var sparePairs = []pair{{221, 225}, {233, 237}}

// findBins settles where a trace's bin is: at a pair of line numbers, at a CDP
// number or, failing both, nowhere but in the order of the traces.
func (f *File) findBins(p probe) {
	b, set := &f.Bytes, f.options.Bytes
	standard := pair{cmp.Or(set.Inline, f.at.Inline), cmp.Or(set.Crossline, f.at.Crossline)}
	inlines, crosslines := p.column(standard.inline), p.column(standard.crossline)
	vary := inlines.varies() || crosslines.varies()
	switch {
	case set.CDP != 0:
		b.CDP = set.CDP
		return
	case set.Inline == 0 && set.Crossline == 0 && inlines.empty() && !crosslines.empty() && slices.Equal(crosslines, p.column(f.at.CDP)):
		b.CDP = f.at.CDP // a 2D line that repeats its CDP as a crossline
		return
	case set.Inline != 0 || set.Crossline != 0, vary && p.couldBeLines(standard):
		b.Inline, b.Crossline = standard.inline, standard.crossline
		return
	}
	if found, ok := f.searchForLines(p); ok {
		b.Inline, b.Crossline = found.inline, found.crossline
		f.notef("no line numbers at bytes %d and %d: inlines are read from byte %d and crosslines from byte %d; set bytes.inline and bytes.crossline if that is wrong",
			standard.inline, standard.crossline, b.Inline, b.Crossline)
		return
	}
	cdps, filled := p.column(f.at.CDP), !f.unix && !(inlines.empty() && crosslines.empty())
	oneBin := distinct(p.column(b.Offset)) == len(p)
	switch {
	case cdps.varies():
		b.CDP = f.at.CDP
		f.notef("no inline and crossline numbers: read as a 2D line, by the CDP numbers at byte %d; set bytes.inline and bytes.crossline if it has them", b.CDP)
	case filled && (vary || oneBin):
		b.Inline, b.Crossline = standard.inline, standard.crossline
	case oneBin:
		b.CDP = f.at.CDP
		f.notef("no line numbers, and only one CDP: read as a single bin, CDP %d", cdps[0])
	default:
		f.notef("no line or CDP numbers were found: the traces are numbered from CDP 1 in their order; set bytes.cdp, or bytes.inline and bytes.crossline, if it has them")
	}
}

// searchForLines looks for line numbers away from the standard's bytes.
func (f *File) searchForLines(p probe) (pair, bool) {
	offsets := p.column(f.Bytes.Offset)
	if named, ok := pairInText(f.Text); ok && p.couldBeLines(named) {
		// A 2D line is often exported as one inline of CDPs.
		if p.column(named.inline).varies() || named.crossline != f.at.CDP && p.column(named.crossline).varies() {
			return named, true
		}
	}
	for _, spare := range sparePairs {
		a, b := p.column(spare.inline), p.column(spare.crossline)
		if !f.unix && p.couldBeLines(spare) && !a.empty() && !b.empty() && (a.varies() || b.varies()) {
			return spare, true
		}
	}
	for _, custom := range customPairs {
		// Shot and channel numbers make a grid too, in any gathers from the field.
		if fieldRecords := offsets.varies() && custom.crossline != cdpByte; !fieldRecords && p.couldBeLines(custom) && p.makesGrid(custom, offsets) {
			return custom, true
		}
	}
	return pair{}, false
}

func (p probe) couldBeLines(at pair) bool {
	return max(p.column(at.inline).largest(), p.column(at.crossline).largest()) <= largestLine
}

// makesGrid reports whether two fields number the rows and columns of a survey:
// with the offset they name each trace, and neither would do without the other.
func (p probe) makesGrid(at pair, offsets column) bool {
	a, b := p.column(at.inline), p.column(at.crossline)
	switch traces := len(p); {
	case distinct(a, b, offsets) < traces*9/10:
		return false
	case distinct(b, offsets) < distinct(a, b, offsets) && (distinct(a, offsets) < distinct(a, b, offsets) || !b.varies() && !offsets.varies() && at == customPairs[0]):
		return true
	}
	// The probe of a large survey may meet no crossline twice. But then the
	// crosslines start over while neighbours differ in only one key.
	neighbours, steps := 0, 0
	for i := 1; i < len(p); i++ {
		if p[i].trace != p[i-1].trace+1 {
			continue
		}
		neighbours++
		if changes := differ(a, i) + differ(b, i) + differ(offsets, i); changes == 1 {
			steps++
		}
	}
	return a.varies() && !b.monotonic() && distinct(a) < len(p) && 10*steps >= 9*neighbours
}

func differ(c column, i int) int {
	if c[i] != c[i-1] {
		return 1
	}
	return 0
}

func (c column) monotonic() bool {
	return slices.IsSorted(c) || slices.IsSortedFunc(c, func(a, b int32) int { return cmp.Compare(b, a) })
}

var (
	inlineInText    = regexp.MustCompile(`(?i)\b(?:in-?line|iline)[^0-9]{0,32}?\bbytes?[^0-9a-z]{0,6}(\d{1,3})\b`)
	crosslineInText = regexp.MustCompile(`(?i)\b(?:cross-?line|x-?line)[^0-9]{0,32}?\bbytes?[^0-9a-z]{0,6}(\d{1,3})\b`)
)

// pairInText finds cards such as "Inline number : bytes 5-8" in a text header.
func pairInText(text []string) (pair, bool) {
	find := func(pattern *regexp.Regexp) int {
		for _, line := range text {
			if match := pattern.FindStringSubmatch(line); match != nil {
				at, _ := strconv.Atoi(match[1])
				return at
			}
		}
		return 0
	}
	found := pair{find(inlineInText), find(crosslineInText)}
	return found, holdsInt32(found.inline) && holdsInt32(found.crossline) && found.inline != found.crossline
}
