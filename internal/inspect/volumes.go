package inspect

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// A volume is a SEG-Y file that may go into a session.
type volume struct {
	source
	label
	survey   *model.Survey // empty if the file cannot be opened as it is
	gather   string        // angle or offset, if it holds gathers
	positive bool          // it has no negative sample
}

func (d *drafter) openVolumes(ctx context.Context) ([]*volume, error) {
	var volumes []*volume
	for _, s := range d.sources {
		if s.kind != kindSEGY {
			continue
		}
		// A file that does not open stays in the running: Missing says what it needs.
		v := &volume{source: s, label: readLabel(s.stem(), nil), survey: &model.Survey{}}
		if err := v.open(ctx, d.reading); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			d.note("%v", err)
		}
		volumes = append(volumes, v)
	}
	return volumes, nil
}

func (v *volume) open(ctx context.Context, reading sessions.Reading) error {
	in, err := segy.Open(v.path, reading.Options())
	if err != nil {
		return err
	}
	defer in.Close()
	v.label = readLabel(v.stem(), in.Text)
	if v.positive, err = isPositive(in); err != nil {
		return err
	}
	index, err := in.Index(ctx, nil)
	if err != nil {
		return err
	}
	v.survey = index.Survey
	const steepest = 90 // no spread of receivers is as short as this many metres
	if offsets := geometryOf(index).Offsets; offsets != nil {
		v.gather = "offset"
		if max(-offsets[0], offsets[1]) <= steepest {
			v.gather = "angle"
		}
	}
	return nil
}

// addSeismic adds the volumes that are to be inverted, and returns them.
func (d *drafter) addSeismic(volumes []*volume) []*volume {
	records := slices.DeleteFunc(slices.Clone(volumes), func(v *volume) bool { return v.positive })
	if len(records) == 0 { // unsigned samples, perhaps
		records = slices.DeleteFunc(slices.Clone(volumes), func(v *volume) bool { return v.property != "" || v.background })
	}
	inputs := d.chooseInputs(records)
	slices.SortStableFunc(inputs, func(a, b *volume) int {
		return cmp.Or(cmp.Compare(cmp.Or(a.mode, model.PP), cmp.Or(b.mode, model.PP)), slices.Compare(a.angles, b.angles), slices.Compare(a.offsets, b.offsets))
	})
	for _, v := range inputs {
		in := sessions.Seismic{Path: d.use(v.source), Gather: v.gather, Reading: d.reading}
		what := "a stack"
		switch {
		case v.gather != "":
			what = v.gather + " gathers, by the range of the offset header"
		case len(inputs) > 1 && v.angles != nil:
			in.AnglesDeg, what = v.angles, fmt.Sprintf("a stack of %g to %g°, by %s", v.angles[0], v.angles[1], v.rangeFrom)
		case len(inputs) > 1 && v.offsets != nil:
			in.OffsetsM, what = v.offsets, fmt.Sprintf("a stack of offsets %g to %g m, by %s", v.offsets[0], v.offsets[1], v.rangeFrom)
		}
		if v.mode != "" && v.mode != model.PP {
			in.Mode, what = v.mode, fmt.Sprintf("%s; mode %s, by its label", what, v.mode)
		}
		d.session.Seismic = append(d.session.Seismic, in)
		d.note("seismic: %s, as %s", filepath.Base(v.path), what)
	}
	for _, v := range records {
		if !d.used[v.path] {
			d.leave(v.source, "it does not go with %s; name it without that file to invert it", filepath.Base(inputs[0].path))
		}
	}
	return inputs
}

// chooseInputs picks files that belong in one inversion: partial stacks, else
// gathers that cover as much as any stack, else the largest stack.
func (d *drafter) chooseInputs(records []*volume) []*volume {
	if len(records) == 0 {
		return nil
	}
	those := func(keep func(*volume) bool) []*volume {
		return slices.DeleteFunc(slices.Clone(records), func(v *volume) bool { return !keep(v) })
	}
	largest := slices.MaxFunc(records, func(a, b *volume) int { return len(a.survey.Bins) - len(b.survey.Bins) })
	covers := func(v *volume) bool { return 2*len(v.survey.Bins) >= len(largest.survey.Bins) }
	if partials := those(func(v *volume) bool { return v.partial && v.gather == "" }); len(partials) > 1 {
		return partials
	}
	modes := map[model.Mode]bool{}
	oneOfEachMode := func(v *volume) bool {
		mode := cmp.Or(v.mode, model.PP)
		seen := modes[mode]
		modes[mode] = true
		return !seen
	}
	if gathers := those(func(v *volume) bool { return v.gather != "" && covers(v) && oneOfEachMode(v) }); len(gathers) > 0 {
		return gathers
	}
	// Stacks that the user names together, on the same bins, lack only their angles.
	if alike := those(func(v *volume) bool { return d.named[v.path] && slices.Equal(v.survey.Bins, largest.survey.Bins) }); len(alike) > 1 {
		return alike
	}
	if plain := those(func(v *volume) bool { return covers(v) && !v.partial && cmp.Or(v.mode, model.PP) == model.PP }); len(plain) > 0 && !slices.Contains(plain, largest) {
		return plain[:1]
	}
	return []*volume{largest}
}
