package inspect

import (
	"regexp"
	"strconv"
	"strings"

	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// A label is what a SEG-Y file's name and text header say that it is.
type label struct {
	mode            model.Mode
	angles, offsets sessions.Interval
	rangeFrom       string // which of the two gave the range
	partial         bool   // near, mid or far, with or without a range
	ownTime         bool   // a converted wave, not yet in PP time
	property        string // zp, zs, rho or velocity
	background      bool
}

const (
	number = `(\d+(?:\.\d+)?)`
	span   = number + `(?: ?(?:-|to) ?| )` + number
)

var (
	// A name has lost its punctuation by the time that these see it.
	anglesInName  = regexp.MustCompile(`\b(?:ang(?:le)?s?|aoi)(?: ?stack| ?stk)? ?` + span + `\b|\b` + span + ` ?(?:deg(?:rees?)?\b|°)`)
	angleInName   = regexp.MustCompile(`\b(?:ang(?:le)?|aoi) ?(\d\d?)\b|\b(\d\d?) ?(?:deg(?:rees?)?\b|°)`)
	offsetsInName = regexp.MustCompile(`\boff(?:set)?s?(?: ?stack| ?stk)? ?` + span + `|\b` + span + ` ?m\b`)
	rangeInName   = regexp.MustCompile(`(?:near|mid|far)(?: ?stack| ?stk)? ?` + span + `\b`)
	anglesInText  = regexp.MustCompile(`\bangles?(?: range| stack)?(?: of| from)?[ :=(]+` + number + ` ?(?:-|to) ?` + number + `|` + number + ` ?(?:-|to) ?` + number + ` ?deg`)
	offsetsInText = regexp.MustCompile(`\boffsets?(?: range| stack)?(?: of| from)?[ :=(]+` + number + ` ?m? ?(?:-|to) ?` + number + ` ?m\b`)

	partialWord = regexp.MustCompile(`\b(?:ultra|u|x)?(?:near|mid|far)s?(?:\d|stack|stk|\b)`)
	modeInName  = regexp.MustCompile(`\b(pp|ps|sp|ss)\b`)
	modeInText  = regexp.MustCompile(`\b(p-?s|s-p|s-s) (?:\w+ )?(?:stack|gather|section|data|volume)|\b(converted)[- ]wave`)
	ownTimeWord = regexp.MustCompile(`\b(?:p-?s|s-?p|s-?s)[- ]time\b`)
	ppTimeWord  = regexp.MustCompile(`\bp-?p[- ]?time\b|registered`)
	smoothWord  = regexp.MustCompile(`background|\blfm\b|low ?freq|prior|initial|starting`)

	propertyWords = []struct {
		property string
		pattern  *regexp.Regexp
	}{
		{"zs", regexp.MustCompile(`\b(?:zs|si|s ?imp\w*|shear imp\w*)\b`)},
		{"rho", regexp.MustCompile(`\b(?:rho|rhob|den|density)\b`)},
		{"zp", regexp.MustCompile(`\b(?:zp|ai|ip|p ?imp\w*|impedance)\b`)},
		{"velocity", regexp.MustCompile(`vel(?:s|ocity|ocities)?\b|\bv(?:int|rms|nmo)\b`)},
	}
	velocityInText = regexp.MustCompile(`(?:int|rms|avg)\.? ?vel\.? \(template|velocity (?:cube|volume|model)\s*$`)
	punctuation    = strings.NewReplacer("_", " ", "-", " ", "(", " ", ")", " ", ",", " ")
)

// plain returns a file's name in lower case, with spaces between its words.
func plain(stem string) string {
	return strings.Join(strings.Fields(punctuation.Replace(strings.ToLower(stem))), " ")
}

// readLabel trusts the name before the text header, which is often a copy of
// another file's.
func readLabel(stem string, cards []string) label {
	name, header := plain(stem), strings.ToLower(strings.Join(strings.Fields(strings.Join(cards, " ")), " "))
	l := label{
		mode:       modeOf(name),
		ownTime:    ownTimeWord.MatchString(name+" "+header) && !ppTimeWord.MatchString(name),
		background: smoothWord.MatchString(name),
	}
	if parts := modeInText.FindStringSubmatch(header); parts != nil && l.mode == "" {
		l.mode = model.Mode(strings.NewReplacer("-", "", "converted", "ps").Replace(parts[1] + parts[2]))
	}
	l.readRange(name, header)
	l.partial = l.angles != nil || l.offsets != nil || partialWord.MatchString(name)
	for _, word := range propertyWords {
		if l.property == "" && word.pattern.MatchString(name) {
			l.property = word.property
		}
	}
	if l.property == "" && velocityInText.MatchString(header) {
		l.property = "velocity"
	}
	return l
}

// modeOf returns the mode in a plain name, or "".
func modeOf(name string) model.Mode {
	if parts := modeInName.FindStringSubmatch(name); parts != nil {
		return model.Mode(parts[1])
	}
	return ""
}

func (l *label) readRange(name, header string) {
	const steepest, farthest = 89, 1e5
	l.rangeFrom = "its name"
	for _, try := range []struct {
		into    *sessions.Interval
		pattern *regexp.Regexp
		most    float64
	}{
		{&l.angles, anglesInName, steepest}, {&l.offsets, offsetsInName, farthest},
		{&l.angles, rangeInName, steepest}, {&l.offsets, rangeInName, farthest}, {&l.angles, angleInName, steepest},
	} {
		if *try.into = findRange(try.pattern, name, try.most); *try.into != nil {
			return
		}
	}
	l.rangeFrom = "its text header"
	if l.angles = findRange(anglesInText, header, steepest); l.angles == nil {
		l.offsets = findRange(offsetsInText, header, farthest)
	}
}

// findRange returns the one or two numbers that the pattern finds. A text that
// lists several ranges says nothing of which is this file's.
func findRange(pattern *regexp.Regexp, s string, most float64) sessions.Interval {
	var found sessions.Interval
	for _, match := range pattern.FindAllStringSubmatch(s, -1) {
		var ends []float64
		for _, digits := range match[1:] {
			if value, err := strconv.ParseFloat(digits, 64); err == nil {
				ends = append(ends, value)
			}
		}
		from, to := ends[0], ends[len(ends)-1]
		if from > to || to > most || found != nil && (found[0] != from || found[1] != to) {
			return nil
		}
		found = sessions.Interval{from, to}
	}
	return found
}

// Property returns what a volume's name or text header says that it holds: "zp",
// "zs", "rho", "velocity", or nothing.
func Property(file *segy.File) string {
	return readLabel(source{path: file.Path}.stem(), file.Text).property
}
