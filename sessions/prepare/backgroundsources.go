package prepare

import (
	"context"
	"fmt"
	"math"

	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/model"
	"invertty/sessions"
)

// fromSources builds a background of volumes, constants or some of each.
func (b *backgroundBuilder) fromSources(ctx context.Context) error {
	if b.given.Zp == (sessions.Source{}) {
		return fmt.Errorf("background.zp: is missing; kind %q needs a volume's path or a number", b.Kind)
	}
	var sources [3]func() backgroundFiller
	for p, source := range [3]sessions.Source{b.given.Zp, b.given.Zs, b.given.Rho} {
		b.Given[p] = source != sessions.Source{}
		switch {
		case source.Path != "":
			v, err := b.openSource(ctx, source.Path, model.Property(p))
			if err != nil {
				return fmt.Errorf("background.%s: %w", sourceKinds[p].key, err)
			}
			sources[p] = v.newFiller
		case source.Value != 0:
			sources[p] = fillerOf(background.Constant{math.Log(source.Value)})
		}
	}
	var curves [3]*background.Curve
	for p := model.Zs; p <= model.Rho; p++ {
		if !b.Given[p] {
			curves[p] = b.trend(p, rock.GeneralGardner())
		}
	}
	b.newFiller = func() backgroundFiller { return newSourcesFiller(sources, curves) }
	if b.given.Zp.Path == "" {
		return nil
	}
	return b.measureCut(ctx)
}

// newSourcesFiller fills each property from its source, or else from its curve.
func newSourcesFiller(sources [3]func() backgroundFiller, curves [3]*background.Curve) backgroundFiller {
	var fillers [3]backgroundFiller
	for p, source := range sources {
		if source != nil {
			fillers[p] = source()
		}
	}
	return func(ctx context.Context, dst []model.Traces, bins []model.Bin) error {
		for p := range dst {
			if fillers[p] == nil {
				curves[p].Fill(dst[p], dst[model.Zp])
			} else if err := fillers[p](ctx, dst[p:p+1], bins); err != nil {
				return err
			}
		}
		return nil
	}
}
