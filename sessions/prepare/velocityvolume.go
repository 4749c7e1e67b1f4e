package prepare

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"invertty/algos/background"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/internal/text/unit"
	"invertty/model"
	"invertty/sessions"
)

// mostProfiles bounds the traces of a velocity volume that are kept in memory.
// Velocities are smooth: on a survey 30 km square these lie 500 m apart.
const mostProfiles = 4096

// readVolume turns a sample of a velocity volume's traces into a field.
func (s *velocitySource) readVolume(ctx context.Context, p *Project, given sessions.VelocityVolume) error {
	v, err := p.Volume(ctx, given.Path, given.Reading)
	if err != nil {
		return err
	}
	s.include(&v.Findings)
	name := filepath.Base(v.File.Path)
	bins, err := s.chooseProfiles(v.Index.Survey)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := s.describeVolume(&given, v, bins); err != nil {
		return err
	}
	kind := background.VelocityVolume{Axis: v.File.Axis, Depth: given.Domain == "depth", RMS: given.Type == "rms"}
	if kind.Depth { // the headers hold thousandths of a length, as they would of a ms
		kind.Axis.Start, kind.Axis.Step = kind.Axis.Start/ms*v.File.Unit, kind.Axis.Step/ms*v.File.Unit
	}
	var profiles []background.Profile
	var impossible []string
	for _, bin := range bins {
		trace, err := v.File.Read([]int{v.Index.Trace(bin, 0)}, model.Span{To: kind.Axis.N})
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		kernel.Scale(trace.Data, float32(unit.Velocity(given.Unit)), trace.Data)
		profile, warning := kind.Profile(placeOf(v.Index.Survey, bin), trace.Data)
		if warning != "" {
			impossible = append(impossible, name+placeName(profile.Place)+": "+warning)
		}
		if profile.Axis.N > 0 {
			profiles = append(profiles, profile)
		}
	}
	if len(profiles) == 0 {
		return fmt.Errorf("%s holds no possible %s velocity in %s; check its type and unit", v.File.Path, given.Type, given.Unit)
	}
	s.notef("background: %d traces of %s, read as %s velocities in %s against %s", len(profiles), name, given.Type, given.Unit, given.Domain)
	return s.spread(name, profiles, impossible)
}

// chooseProfiles returns the bins of a velocity volume that are read: all of a
// small one, and otherwise those nearest to bins spread over the survey.
func (s *velocitySource) chooseProfiles(volume *model.Survey) ([]int, error) {
	candidates := spreadOver(len(volume.Bins), 64*mostProfiles)
	if len(candidates) <= mostProfiles {
		return candidates, nil
	}
	places := make([]model.Place, len(candidates))
	for i, bin := range candidates {
		places[i] = placeOf(volume, bin)
	}
	between, err := background.NewInterpolator(s.in.Survey, places)
	if err != nil {
		return nil, err
	}
	var chosen []int
	for _, bin := range spreadOver(len(s.in.Survey.Bins), mostProfiles) {
		chosen = append(chosen, candidates[between.Shares(bin)[0].Index])
	}
	slices.Sort(chosen)
	return slices.Compact(chosen), nil
}

// Words that say what a velocity volume holds. Time and depth count only in a
// file's name, since exporters write "time" in the headers of both.
var (
	typeWords = map[string]*regexp.Regexp{
		"rms":      regexp.MustCompile(`(?i)(^|[^a-z])v?rms|stack(ing)?.?vel|vstack|vnmo`),
		"interval": regexp.MustCompile(`(?i)int(erval)?.?vel|vint`),
	}
	domainWords = map[string]*regexp.Regexp{"depth": regexp.MustCompile(`(?i)depth`), "time": regexp.MustCompile(`(?i)time|twt`)}
)

// onlyMatch returns the choice whose words are in s, if there is just one.
func onlyMatch(s string, choices map[string]*regexp.Regexp) (found string) {
	for choice, words := range choices {
		if words.MatchString(s) {
			if found != "" {
				return ""
			}
			found = choice
		}
	}
	return found
}

// describeVolume settles the volume's type, domain and unit. A wrong guess
// would give plausible numbers, so it asks unless the file says.
func (s *velocitySource) describeVolume(given *sessions.VelocityVolume, v *Volume, bins []int) error {
	name := filepath.Base(v.File.Path)
	given.Type = cmp.Or(given.Type, onlyMatch(name+" "+strings.Join(v.File.Text, " "), typeWords))
	given.Domain = cmp.Or(given.Domain, onlyMatch(name, domainWords))
	if given.Type == "" || given.Domain == "" {
		return fmt.Errorf(`%s does not say what it holds: set type to "interval" or "rms", and domain to "time" or "depth"`, v.File.Path)
	}
	if given.Unit == "" {
		trace, err := v.File.Read([]int{v.Index.Trace(bins[len(bins)/2], 0)}, model.Span{To: v.File.Axis.N})
		if err != nil {
			return err
		}
		holdOverHoles(trace.Data)
		switch median := signal.Median(trace.Float64(0)); {
		case median > 0 && median < 10:
			given.Unit = "km/s"
		case median > 5500 || v.File.Unit != 1 && slices.Min(trace.Data) > 4000: // water is 4900 ft/s
			given.Unit = "ft/s"
		default:
			given.Unit = "m/s"
		}
	}
	settled := *given
	s.settle(func(filled *sessions.Session) { filled.Background.Volume = settled })
	return nil
}
