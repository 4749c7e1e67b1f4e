package las

import (
	"maps"
	"math"
	"slices"

	"invertty/internal/text"
)

// clearNulls turns the declared null, and the usual ones, into NaN.
func (r *reader) clearNulls() {
	declared, hasNull := r.header.number("NULL")
	undeclared := map[float64][]string{}
	for i, curve := range r.Curves {
		isIndex := i == 0 || depthName.MatchString(mnemonic(curve.Name))
		var found []float64
		for row, v := range curve.Values {
			isDeclared := hasNull && v == declared
			if !isDeclared && !text.IsNull(v) || isIndex && inStep(curve.Values, row) {
				continue
			}
			curve.Values[row] = math.NaN()
			if !isDeclared && !slices.Contains(found, v) {
				found = append(found, v)
				undeclared[v] = append(undeclared[v], curve.Name)
			}
		}
	}
	for _, null := range slices.Sorted(maps.Keys(undeclared)) {
		r.note("%g was taken as null, though no header declares it, in %s", null, text.List(undeclared[null]))
	}
}

// inStep reports whether a depth follows from its neighbours, and so is real
// even if it equals the null.
func inStep(depth []float64, row int) bool {
	if len(depth) < 3 {
		return depth[row] >= 0
	}
	middle := min(max(row, 1), len(depth)-2)
	before, after := depth[middle]-depth[middle-1], depth[middle+1]-depth[middle]
	if row == middle {
		return before*after > 0
	}
	return before/after > 0.25 && before/after < 4
}
