package prepare

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"invertty/algos/background"
	"invertty/algos/registration"
	"invertty/internal/text"
	"invertty/model"
	"invertty/sessions"
)

// An eventPair is one event at every bin, in PP time and in an input's own.
type eventPair struct {
	order   int // of the PP horizon, from the top
	pp, own model.Horizon
}

// byHorizons maps each bin through its own picks.
func (r *registrar) byHorizons(ctx context.Context) (timeMap, error) {
	if len(r.Horizons) == 0 {
		return nil, errors.New(`kind "horizons" needs at least one pair, as in "horizons": [{"pp": "Top", "path": "top-ps.csv"}]`)
	}
	var pairs []eventPair
	for k, given := range r.Horizons {
		pair, err := r.readPair(ctx, given)
		if err == nil && slices.ContainsFunc(pairs, func(p eventPair) bool { return p.order == pair.order }) {
			err = fmt.Errorf("%s is paired twice", text.Quote(given.PP))
		}
		if err != nil {
			return nil, fmt.Errorf("horizons.%d: %w", k, err)
		}
		pairs = append(pairs, pair)
	}
	slices.SortFunc(pairs, func(a, b eventPair) int { return a.order - b.order })
	if err := r.checkPairs(pairs); err != nil {
		return nil, err
	}
	return func(axis model.Axis) timing {
		return timing{atBin: func(dst []float64, bin int) {
			var room [16]registration.Pair
			picks := room[:0]
			for _, pair := range pairs {
				picks = append(picks, registration.Pair{PP: float64(pair.pp.Times[bin]), Own: float64(pair.own.Times[bin])})
			}
			registration.Through(dst, axis, picks)
		}}
	}, nil
}

func (r *registrar) readPair(ctx context.Context, given sessions.HorizonPair) (eventPair, error) {
	order, err := r.horizons.find(given.PP)
	if err != nil {
		return eventPair{}, err
	}
	p := r.project
	own, err := remember(ctx, p, "paired "+given.PP, keyOf(r.in.key, given, p.stamp(given.Path.Path)), func() (*Horizons, error) {
		found := new(Horizons)
		picks, err := p.readPicks(&found.Findings, sessions.Horizon{Name: given.PP, Path: given.Path})
		if err != nil {
			return nil, err
		}
		h, notes, err := background.Grid(filepath.Base(string(given.Path.Path)), picks, r.in.Survey)
		found.All, found.Notes = []model.Horizon{h}, appendNew(found.Notes, notes...)
		return found, err
	})
	if err != nil {
		return eventPair{}, err
	}
	r.include(&own.Findings)
	return eventPair{order, r.horizons.All[order], own.All[0]}, nil
}

// find returns the position in All of the horizon with a name.
func (h *Horizons) find(name string) (int, error) {
	var names []string
	for _, horizon := range h.All {
		names = append(names, horizon.Name)
	}
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if names == nil {
		return 0, fmt.Errorf("the session has no horizon %s, nor any other", text.Quote(name))
	}
	return 0, fmt.Errorf("the session has no horizon %s%s (it has %s)", text.Quote(name), text.Suggest(name, names), text.List(names))
}

// checkPairs reports the Vp/Vs of each interval, and refuses picks that cannot be the same event.
func (r *registrar) checkPairs(pairs []eventPair) error {
	if r.mode == model.PP {
		return nil
	}
	bins := len(r.in.Survey.Bins)
	above := eventPair{pp: model.Horizon{Times: make([]float32, bins)}, own: model.Horizon{Times: make([]float32, bins)}}
	for _, pair := range pairs {
		const thinnest = 0.02 // s; across less, a ratio is mostly picking error
		var pp, own float64
		odd := 0
		for bin := range bins {
			dPP, dOwn := float64(pair.pp.Times[bin]-above.pp.Times[bin]), float64(pair.own.Times[bin]-above.own.Times[bin])
			if vpvs := registration.VpVs(r.mode, dOwn/dPP); dPP > thinnest && (vpvs < leastVpVs || vpvs > mostVpVs) {
				odd++
			}
			pp, own = pp+dPP/float64(bins), own+dOwn/float64(bins)
		}
		interval := "the interval above " + text.Quote(pair.pp.Name)
		switch vpvs := registration.VpVs(r.mode, own/pp); {
		case pp <= thinnest:
		case !(vpvs > 1 && vpvs < 3*mostVpVs):
			return fmt.Errorf("%s takes %.0f ms in PP time and %.0f ms in %s, a Vp/Vs of %.2f; check that this file is the same event, in the input's own two-way time",
				interval, pp/ms, own/ms, pair.own.Name, vpvs)
		case odd > bins/100:
			r.warnf("registration of %s: at %d of %d bins %s has a Vp/Vs outside %g to %d; check the picks", r.mode, odd, bins, interval, leastVpVs, mostVpVs)
		default:
			r.notef("registration of %s: %s has a Vp/Vs of %.2f", r.mode, interval, vpvs)
		}
		above = pair
	}
	return nil
}
