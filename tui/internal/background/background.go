// Package background is the Background view: the low-frequency model as a
// section, beside the logs or the velocities that it is made from.
package background

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"invertty/algos/rock"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/section"
	"invertty/tui/plot"
)

var quantities = []string{"zp", "zs", "rho", "vp", "vs", "vpvs"}

// What can stand beside the section.
const (
	besideVelocities  = "velocities"
	besideCalibration = "calibration"
	besideWell        = "well"
	besideNothing     = "nothing"
)

type view struct {
	section  *section.Section
	form     form.Form
	quantity int
	beside   string
	// unused holds the horizons that were switched off, so that they can come back.
	unused []sessions.Horizon

	atWell                 bench.Task[wellQuantity, figure.Figure]
	wellTracks, velocities bench.Tracks
	calibration            plot.Plot
}

// New returns the view.
func New(camera *section.Camera) bench.View { return &view{section: section.New(camera)} }

func (v *view) Name() string { return "Background" }

func (v *view) Page(b *bench.Bench) bench.Page {
	quantity, _ := rock.QuantityNamed(quantities[v.quantity])
	picture := v.section.Pane(b, quantity.Name, func(ctx context.Context, p *prepare.Project) (section.Volume, error) { return open(ctx, p, quantity) })

	var velocities *prepare.Velocities
	if model := b.Prepared().Value.Background; model != nil {
		velocities = model.Velocities
	}
	choices := besideChoices(b, velocities)
	chosen := max(0, slices.Index(choices, v.beside))
	beside := form.Choice("beside", "What is shown beside the section; b goes to the next", choices, &chosen)
	beside.Set = func(choice string) error {
		v.beside = choice
		return nil
	}
	rows := slices.Concat(sourceRows(b), wellRows(b), v.horizonRows(b),
		[]form.Row{form.Heading("Shown"), form.Choice("property", "What the section shows; c goes to the next", quantities, &v.quantity), beside}, v.section.Rows(b))

	page := bench.Page{
		Columns: []bench.Column{bench.Sidebar(v.form.Pane(b, "Background", rows...)), bench.Main(44, 9, picture)},
		Actions: append([]bench.Action{
			{Keys: "c", Name: "Show the next property", Hint: "property", Do: func() { v.quantity = (v.quantity + 1) % len(quantities) }},
			{Keys: "b", Name: "Change what is beside the section", Hint: "beside", Do: func() {
				const besidePane = 2
				v.beside, b.Focus[v.Name()] = choices[(chosen+1)%len(choices)], besidePane
			}},
		}, v.section.Actions(b)...),
	}
	if panes := v.besidePanes(b, choices[chosen], velocities, quantity); panes != nil {
		page.Columns = append(page.Columns, bench.Main(34, 2, panes...))
	}
	return page
}

func besideChoices(b *bench.Bench, v *prepare.Velocities) (choices []string) {
	if v != nil && len(v.Fits) > 0 {
		choices = append(choices, besideVelocities)
	}
	if v != nil && len(v.Crossplot) > 0 {
		choices = append(choices, besideCalibration)
	}
	if len(b.Session.Wells) > 0 {
		choices = append(choices, besideWell)
	}
	return append(choices, besideNothing)
}

// open returns a quantity of the model as a volume.
func open(ctx context.Context, p *prepare.Project, quantity rock.Quantity) (section.Volume, error) {
	background, err := p.Background(ctx)
	if err != nil {
		return section.Volume{}, err
	} else if background.Kind == "none" {
		return section.Volume{}, errors.New("with no background, the result is relative impedance; press a to add a well or velocity picks, or choose another source")
	}
	in, err := p.Inputs(ctx)
	if err != nil {
		return section.Volume{}, err
	}
	v := section.Volume{Name: quantity.Name, Unit: quantity.Unit, Axis: in.Axis.Slice(in.Window)}
	v.Title = fmt.Sprintf("%s · from %s", quantity.Name, background.Kind)
	v.Read = func(ctx context.Context, bins []int) (model.Traces, error) {
		bins = slices.Clone(bins)
		for i := range bins {
			bins[i] = max(0, bins[i]) // a hole may hold anything
		}
		ln, err := background.Read(ctx, bins)
		if err != nil {
			return model.Traces{}, err
		}
		traces := model.NewTraces(len(bins), v.Axis.N)
		for i := range bins {
			within := func(p model.Property) []float32 { return ln[p].Trace(i)[in.Window.From:in.Window.To] }
			quantity.Fill(traces.Trace(i), [3][]float32{within(model.Zp), within(model.Zs), within(model.Rho)})
		}
		return traces, nil
	}
	return v, nil
}
