package sessions

import (
	"fmt"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/model"
)

// Validate reports the first reason that the session cannot run, as far as
// that shows without opening its files.
func (s *Session) Validate() error {
	if len(s.Seismic) == 0 {
		return keyErrorf("seismic", `is missing; add an input, as in "seismic": [{"path": "line.sgy"}]`)
	}
	for i, in := range s.Seismic {
		if err := in.validate(fmt.Sprint("seismic.", i), s.IsPrestack()); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(s.Seismic, func(in Seismic) bool { return in.Registration == nil }); i > 0 {
		return keyErrorf("seismic.0", "is in its own time, but the first input sets the times of the result; put seismic.%d, which is in PP time, first", i)
	}
	named := map[string]int{}
	for i, well := range s.Wells {
		key := fmt.Sprint("wells.", i)
		if well.Logs == "" {
			return keyErrorf(key+".logs", "is missing; name the well's LAS or CSV file")
		}
		if j, taken := named[well.Name]; taken && well.Name != "" {
			return keyErrorf(key+".name", "wells.%d is also named %q", j, well.Name)
		}
		named[well.Name] = i
	}
	for i, h := range s.Horizons {
		if (h.Path.Path == "") == (h.Seed == nil) {
			return keyErrorf(fmt.Sprint("horizons.", i), "needs either a path or a seed")
		}
	}
	return s.validateMethod()
}

func (in Seismic) validate(key string, prestack bool) error {
	hasAngles, hasOffsets := in.AnglesDeg != nil, in.OffsetsM != nil
	switch {
	case in.Path == "":
		return keyErrorf(key+".path", "is missing; name the SEG-Y file")
	case hasAngles && hasOffsets:
		return keyErrorf(key, "has both angles_deg and offsets_m; keep one")
	case in.Gather == "angle" && hasOffsets:
		return keyErrorf(key+".offsets_m", "cannot select from an angle gather; use angles_deg")
	case in.Gather == "offset" && hasAngles:
		return keyErrorf(key+".angles_deg", "cannot select from an offset gather; use offsets_m, or prestack.max_angle_deg")
	case in.Gather == "" && in.Ranges != nil:
		return keyErrorf(key+".ranges", "applies only to a gather; set %s.gather", key)
	case prestack && in.Gather == "" && !hasAngles && !hasOffsets:
		return keyErrorf(key, "needs angles_deg, offsets_m or gather, since the session has several inputs")
	}
	return nil
}

func (s *Session) validateMethod() error {
	m, err := s.ChosenMethod()
	if err != nil {
		return err
	}
	first := s.Seismic[0]
	angled := first.Gather != "" || first.AnglesDeg != nil || first.OffsetsM != nil
	switch {
	case m.Needs.PreStack && !angled:
		return keyErrorf("method.name", "%s needs gathers or partial stacks; give each input angles_deg, offsets_m or gather", m.Name)
	case m.Needs.Wells && len(s.Wells) == 0:
		return keyErrorf("method.name", "%s needs a well; one-step and whitening run on seismic alone", m.Name)
	case s.UsesAngles():
		return nil
	case s.IsPrestack():
		return keyErrorf("method.name", "%s inverts one stack, and this session has several or a gather; choose a pre-stack method, such as simultaneous", m.Name)
	case first.Mode != "" && first.Mode != model.PP:
		return keyErrorf("seismic.0.mode", "%s inverts PP data; choose a pre-stack method for %s", m.Name, first.Mode)
	}
	return nil
}

// UsesAngles reports whether the session is inverted for three properties, by
// a pre-stack method, and not for P impedance alone.
func (s *Session) UsesAngles() bool {
	m := findMethod(s.methodName())
	return m != nil && (m.Needs.PreStack || m.Needs.Either && s.IsPrestack())
}

// CheckOutputs reports an output that is not among those available.
func (s *Session) CheckOutputs(available []string) error {
	for i, name := range s.Outputs {
		switch {
		case slices.Index(s.Outputs, name) < i:
			return keyErrorf("outputs", "%q is listed twice", name)
		case slices.Contains(available, name):
			continue
		}
		hint := ""
		if near := text.Nearest(name, available); near != "" {
			hint = fmt.Sprintf(" (did you mean %q?)", near)
		}
		return keyErrorf("outputs", "%s cannot make %q from these inputs%s; it makes %s", s.methodName(), name, hint, strings.Join(available, ", "))
	}
	return nil
}
