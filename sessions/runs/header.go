package runs

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"invertty/sessions"
	"invertty/sessions/prepare"
)

// textHeader says what a volume holds and how it was made, for whoever has the
// file without its folder. It depends on the settled session alone, and names
// no folder and no clock time, so that a replay anywhere gives the same bytes.
func (j *job) textHeader(o prepare.Output, version string) []string {
	axis := j.Inputs.Axis.Slice(j.Inputs.Window)
	keys := "Inline at byte 189, crossline at 193"
	if j.Inputs.Survey.ByCDP {
		keys = "CDP at byte 21"
	}
	unit := o.Unit
	if unit != "" {
		unit = " (" + unit + ")"
	}
	lines := []string{
		fmt.Sprintf("Holds: %s%s, by %s inversion", o.Name, unit, j.Method.Name),
		"Made by invertty " + version,
		"The run's session.json repeats it, and its run.json has the hashes and QC",
		fmt.Sprintf("Two-way PP time: %.6g to %.6g ms, %d samples at %.6g ms, IEEE floats", 1e3*axis.Start, 1e3*axis.End(), axis.N, 1e3*axis.Step),
		keys + ", x and y at 181 and 185",
	}
	switch {
	case o.Name == "synthetic" || o.Name == "residual":
		lines = append(lines, "Amplitudes and polarity are the input's")
	case o.Signed:
		lines = append(lines, "Polarity: an increase downwards is positive")
	}
	if o.Fold > 1 {
		lines = append(lines, fmt.Sprintf("Gathers of %d traces: number at byte 25, angle or offset at 37", o.Fold))
	}
	lines = append(lines, j.recipe()...)
	for _, stack := range j.Inputs.Stacks {
		lines = append(lines, j.describeStack(stack, o.Fold > 1))
	}
	return wrap(lines)
}

// recipe describes the method, the background and the wells.
func (j *job) recipe() []string {
	method := []string{j.Method.Name}
	for _, f := range sessions.Parameters(j.Method) {
		if value, ok := j.settled.Get("method." + f.Name); ok && !f.Advanced {
			method = append(method, f.Name+" "+value)
		}
	}
	background := cmp.Or(j.settled.Background.Kind, "none")
	if cut := j.settled.Background.HighCutHz; cut != nil {
		background += fmt.Sprintf(", up to %g Hz", *cut)
	}
	lines := []string{"Method: " + strings.Join(method, ", "), "Background: " + background}
	var wells []string
	for _, well := range j.Ties.Wells {
		if !well.Blind {
			wells = append(wells, well.Name)
		}
	}
	const most = 12
	if len(wells) > most {
		wells = append(wells[:most], fmt.Sprintf("and %d more", len(wells)-most))
	}
	if len(wells) > 0 {
		lines = append(lines, "Wells: "+strings.Join(wells, ", "))
	}
	return lines
}

func (j *job) describeStack(stack prepare.Stack, inGather bool) string {
	label := "Input"
	if from, to := stack.Channels.From+1, stack.Channels.To; inGather && from == to {
		label = fmt.Sprint("Trace ", from)
	} else if inGather {
		label = fmt.Sprintf("Traces %d-%d", from, to)
	}
	facts := []string{filepath.Base(j.settled.Resolve(j.settled.Seismic[stack.Input].Path))}
	if j.settled.IsPrestack() {
		facts = append(facts, fmt.Sprint(stack.Mode, " ", stack.Spread))
	}
	for _, key := range []string{stack.Key() + ".", fmt.Sprint("seismic.", stack.Input, "."), ""} {
		if kind, ok := j.settled.Get(key + "wavelet.kind"); ok {
			facts = append(facts, "wavelet "+kind)
			break
		}
	}
	if scale, ok := j.settled.Get(stack.Key() + ".scale"); ok {
		facts = append(facts, "scale "+scale)
	}
	return label + ": " + strings.Join(facts, ", ")
}

// inASCII spells the signs of our units so that any reader's EBCDIC table has them.
var inASCII = strings.NewReplacer("·", "*", "³", "3", "²", "2", "°", " deg")

// wrap breaks lines between words, to fit the cards of a text header.
func wrap(lines []string) (cards []string) {
	const width = 76
	for _, line := range lines {
		card := ""
		for i, word := range strings.Fields(inASCII.Replace(line)) {
			switch {
			case i == 0:
				card = word
			case len(card)+1+len(word) > width:
				cards, card = append(cards, card), "  "+word
			default:
				card += " " + word
			}
		}
		cards = append(cards, card)
	}
	return cards
}

var (
	holdsCard = regexp.MustCompile(`Holds: (\S+)(?: \((.+)\))?, by \S+ inversion`)
	fromASCII = strings.NewReplacer("*", "·", "m3", "m³")
)

// Holds returns the output and the unit that the text header of a run's volume
// names. They are empty for any other file.
func Holds(cards []string) (name, unit string) {
	if match := holdsCard.FindStringSubmatch(strings.Join(cards, "\n")); match != nil {
		return match[1], fromASCII.Replace(match[2])
	}
	return "", ""
}
