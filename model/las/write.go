package las

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"invertty/internal/text"
	"invertty/model"
)

const writtenNull = -999.25

// Write writes logs as LAS 2.0, with every digit. The first curve is the index.
func Write(w io.Writer, logs *model.Logs) error {
	if len(logs.Curves) == 0 || len(logs.Curves[0].Values) == 0 {
		return errors.New("there are no logs to write")
	}
	rows := len(logs.Curves[0].Values)
	for _, curve := range logs.Curves {
		if len(curve.Values) != rows {
			return fmt.Errorf("curve %s has %d values for %d depths", text.Quote(curve.Name), len(curve.Values), rows)
		}
	}
	out := bufio.NewWriter(w) // keeps its first error for Flush
	writeHeader(out, logs)
	for row := range rows {
		for _, curve := range logs.Curves {
			fmt.Fprintf(out, " %11s", format(curve.Values[row]))
		}
		out.WriteByte('\n')
	}
	return out.Flush()
}

func writeHeader(w io.Writer, logs *model.Logs) {
	put := func(name, unit, value, description string) {
		fmt.Fprintf(w, " %-8s.%-8s %-16s : %s\n", without(name, " .:#~"), without(unit, " :"), without(value, ":"), without(description, ":"))
	}
	index := logs.Curves[0]
	fmt.Fprintln(w, "~Version")
	put("VERS", "", "2.0", "CWLS log ASCII standard")
	put("WRAP", "", "NO", "One line a depth step")
	fmt.Fprintln(w, "~Well")
	put("STRT", index.Unit, format(index.Values[0]), "First index value")
	put("STOP", index.Unit, format(index.Values[len(index.Values)-1]), "Last index value")
	put("STEP", index.Unit, strconv.FormatFloat(evenStep(index.Values), 'g', 10, 64), "Step, or 0 if uneven")
	put("NULL", "", format(writtenNull), "Null value")
	put("WELL", "", logs.Well, "Well")
	for _, required := range [][2]string{
		{"COMP", "Company"}, {"FLD", "Field"}, {"LOC", "Location"}, {"CTRY", "Country"},
		{"SRVC", "Service company"}, {"DATE", "Date logged"}, {"UWI", "Unique well identifier"},
	} {
		put(required[0], "", "", required[1])
	}
	if logs.Head != nil {
		put("X", "m", format(logs.Head.X), "Easting of the well head")
		put("Y", "m", format(logs.Head.Y), "Northing of the well head")
	}
	fmt.Fprintln(w, "~Parameter")
	putLength := func(name string, value *float64, description string) {
		if value != nil {
			put(name, "m", format(*value), description)
		}
	}
	putLength("EKB", logs.KB, "Elevation of the kelly bushing")
	putLength("EGL", logs.Ground, "Elevation of the ground")
	putLength("WD", logs.WaterDepth, "Water depth")
	fmt.Fprintln(w, "~Curve")
	for _, curve := range logs.Curves {
		put(copyNumber.ReplaceAllString(curve.Name, ""), curve.Unit, "", curve.Description)
	}
	fmt.Fprintln(w, "~ASCII")
}

// without replaces the characters that would end a field of a header line.
func without(s, reserved string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(reserved, r) {
			return '_'
		}
		return r
	}, text.Safe(s))
}

func format(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		v = writtenNull
	}
	return strconv.FormatFloat(v, 'f', -1, 64) // the standard has no exponents
}

func evenStep(index []float64) float64 {
	step := (index[len(index)-1] - index[0]) / float64(max(1, len(index)-1))
	for i, v := range index {
		if !(math.Abs(v-index[0]-float64(i)*step) <= 1e-6*math.Abs(step)) {
			return 0
		}
	}
	return step
}
