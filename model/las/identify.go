package las

import (
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text/unit"
	"invertty/model"
)

// A quantity is what a curve measures.
type quantity int

const (
	other quantity = iota
	sonic
	shear
	density
	someWave // a slowness or velocity that may be either wave's
)

// Evidence is how well a curve's label shows its quantity.
type evidence int

const (
	byUnit evidence = iota
	byDescription
	byStem // a usual name with something added, as in DT_EDIT
	byName
)

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

var (
	copyNumber = regexp.MustCompile(`:\d+$`)
	perSecond  = regexp.MustCompile(`_(M|KM|FT)_S$`) // a unit, whose S is not for shear
	depthName  = whole(`DEPT|DEPTH|DEP|MD|TDEP|DMEA|(DEPTH|DEPT|MD)_?(MD|M|FT|KB|RKB)|MEASURED_DEPTH`)

	usualNames = map[quantity]*regexp.Regexp{
		sonic:   whole(`DT|DTC|DTCO|DTP|DT4P|DTCOMP|DTCM|DTCR|DTL|DTLN|DTLF|DT24|DT35|DTRP|DTTP|AC|ACCO|HAC|BHC|SON|SONIC|P_?SONIC|DELTA_?T|VP|V_P|VELP|VEL_P|P_?VEL|P_?WAVE|VCOMP`),
		shear:   whole(`DTS|DTSM|DTSH|DTSD|DT4S|DTSW|DTSX|DTSY|DTSF|DTSS|DTRS|DTTS|DTXX|DTYY|DT1R|DT2R|DT_S|ACS|SDT|S_?SONIC|SHEAR|VS|V_S|VELS|VEL_S|S_?VEL|S_?WAVE|VSHEAR`),
		density: whole(`RHOB|RHOZ|RHO|RHO8|RHOM|ROBB|DEN|DENS|DENB|DENSITY|BULK_DENSITY|ZDEN|ZDNC|HDEN|BDCM|BDEN|SBD2|ALCDLC`),
	}
	// Curves in the same units that are no property of the rock in place.
	otherNames = whole(`DTST.*|DT(M|MA|MAT|MUD|F|FL)|DRH.*|HDRA|DCOR|ZCOR|DENC|CORR|RHO(MA|MAA|G|F|FL|W)|RHGA|ECD.*|MW.*|V_?(AVG|AVE|RMS).*|.*(_ERR|_QC|_FLAG|_UNC|_STD)`)
	shearHint  = regexp.MustCompile(`SHEAR|SHR|^DTS|^S_|_S$|_S_|_SH$|^VS_|_VS$|DTS$`)

	otherWords   = regexp.MustCompile(`(?i)stoneley|\bmud\b|\bfluid (dens|slow|vel|trans)|matrix|grain|correction|delta rho|porosity|\bratio\b|average vel|rms|cable|speed of|quality|uncertain|coheren|casing|circulating`)
	shearWords   = regexp.MustCompile(`(?i)shear|\bs[- _]?(wave|vel|sonic|slow)|flexural|transvers|\bvs\b|\bdts\b`)
	sonicWords   = regexp.MustCompile(`(?i)compress|\bp[- _]?(wave|vel|sonic|slow)|longitudinal|\bvp\b|\bdtco?\b`)
	waveWords    = regexp.MustCompile(`(?i)sonic|slowness|transit time|delta[- ]?t\b|acoustic|velocity`)
	densityWords = regexp.MustCompile(`(?i)density`)
)

// mnemonic returns a name in capitals, less the number that tells copies apart.
func mnemonic(name string) string {
	return strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToUpper(copyNumber.ReplaceAllString(name, "")))
}

// identify says what a curve's name, unit and description make it.
func identify(curve model.Curve) (quantity, evidence) {
	name := perSecond.ReplaceAllString(mnemonic(curve.Name), "")
	isWave := unit.Slowness(curve.Unit)+unit.Velocity(curve.Unit) > 0
	isDensity := unit.Density(curve.Unit) > 0
	saysShear, saysSonic := shearWords.MatchString(curve.Description), sonicWords.MatchString(curve.Description)
	q, how := named(name)
	switch {
	case otherNames.MatchString(name), unit.Length(curve.Unit) > 0, q == density && isWave, q != density && q != other && isDensity:
		return other, 0
	case how < byName && otherWords.MatchString(curve.Description):
		return other, 0
	case q == sonic && (saysShear && !saysSonic || shearHint.MatchString(name)):
		return shear, byDescription
	case q != other && (how == byName || isWave || isDensity || curve.Unit == ""):
		return q, how
	case isDensity && densityWords.MatchString(curve.Description):
		return density, byDescription
	case isDensity:
		return density, byUnit
	case !isWave && curve.Unit != "":
		return other, 0
	case saysSonic && !saysShear && (isWave || waveWords.MatchString(curve.Description)):
		return sonic, byDescription
	case (saysShear || shearHint.MatchString(name)) && (isWave || waveWords.MatchString(curve.Description)):
		return shear, byDescription
	case isWave && waveWords.MatchString(curve.Description):
		return someWave, byDescription
	case isWave:
		return someWave, byUnit
	}
	return other, 0
}

// named looks a mnemonic up, whole and then word by word.
func named(name string) (quantity, evidence) {
	quantities := []quantity{shear, sonic, density}
	for _, q := range quantities {
		if usualNames[q].MatchString(name) {
			return q, byName
		}
	}
	words := strings.Split(name, "_")
	if slices.ContainsFunc(words, otherNames.MatchString) {
		return other, 0
	}
	for _, q := range quantities {
		if slices.ContainsFunc(words, usualNames[q].MatchString) {
			return q, byStem
		}
	}
	return other, 0
}

// depthCurve returns which curve is the depth along the hole, or -1.
func depthCurve(curves []model.Curve) int {
	if i := slices.IndexFunc(curves, func(c model.Curve) bool { return depthName.MatchString(mnemonic(c.Name)) }); i >= 0 {
		return i
	}
	if len(curves) > 0 && unit.Length(curves[0].Unit) > 0 {
		return 0
	}
	return -1
}
