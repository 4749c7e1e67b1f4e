package cli

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"invertty/algos/rock"
	"invertty/internal/text"
	"invertty/model"
)

// fluidFlags describe a fluid substitution.
type fluidFlags struct {
	to, from, zone, mineral string
	water, waterBefore      float64
	porosity                float64
}

func (f *fluidFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.to, "fluid", "", "fluid: also model with gas, oil, brine, or `K,RHO` in GPa and g/cm³")
	flags.StringVar(&f.zone, "zone", "", "fluid: where, as the `NAME` of a top or TOP:BASE in metres of measured depth")
	flags.Float64Var(&f.water, "sw", 0.2, "fluid: the water saturation beside the new fluid")
	flags.StringVar(&f.from, "in-place", "brine", "fluid: the `FLUID` that was logged")
	flags.Float64Var(&f.waterBefore, "sw-in-place", 0.2, "fluid: the water saturation beside that")
	flags.Float64Var(&f.porosity, "porosity", 0, "fluid: the porosity as a fraction; by default from the density")
	flags.StringVar(&f.mineral, "mineral", "quartz", "fluid: the grains, as quartz or `K,RHO`")
}

func (f fluidFlags) substitution() (rock.Substitution, error) {
	fluids := map[string]rock.Material{"gas": rock.Gas(), "oil": rock.Oil(), "brine": rock.Brine()}
	to, toErr := materialFlag("fluid", f.to, fluids, "gas, oil, brine")
	from, fromErr := materialFlag("in-place", f.from, fluids, "gas, oil, brine")
	mineral, mineralErr := materialFlag("mineral", f.mineral, map[string]rock.Material{"quartz": rock.Quartz()}, "quartz")
	if err := cmp.Or(toErr, fromErr, mineralErr,
		checkFlag("sw", f.water, 0, 1), checkFlag("sw-in-place", f.waterBefore, 0, 1), checkOptionalFlag("porosity", f.porosity, 0.001, 0.8)); err != nil {
		return rock.Substitution{}, err
	}
	return rock.Substitution{
		Mineral: mineral, Porosity: f.porosity,
		From: rock.Mix(rock.Brine(), from, f.waterBefore), To: rock.Mix(rock.Brine(), to, f.water),
	}, nil
}

func materialFlag(flag, value string, known map[string]rock.Material, names string) (rock.Material, error) {
	if material, ok := known[strings.ToLower(value)]; ok {
		return material, nil
	}
	if bulk, rho, ok := twoNumbers(value, ","); ok && 0 < bulk && bulk <= 500 && 0 < rho && rho <= 10 {
		return rock.Material{Bulk: bulk, Rho: rho}, nil
	}
	return rock.Material{}, usageErrorf("--%s is %s, but it must be %s, or a bulk modulus in GPa and a density in g/cm³ such as 2.5,1.02", flag, text.Quote(value), names)
}

func twoNumbers(value, separator string) (a, b float64, ok bool) {
	first, second, _ := strings.Cut(value, separator)
	a, errA := strconv.ParseFloat(strings.TrimSpace(first), 64)
	b, errB := strconv.ParseFloat(strings.TrimSpace(second), 64)
	return a, b, errA == nil && errB == nil
}

// interval returns the measured depths of the zone. One that is named runs from
// its top to just above the next, or to the end of the logs.
func (f fluidFlags) interval(tops []model.Top, logs model.Elastic) (top, base float64, err error) {
	first, last := logs.MD[0], logs.MD[len(logs.MD)-1]
	top, base, typed := twoNumbers(f.zone, ":")
	if !typed {
		if top, base, err = zoneNamed(f.zone, tops); err != nil {
			return 0, 0, err
		}
	}
	if !(top < base) {
		return 0, 0, usageErrorf("--zone %s: the top must be above the base", text.Safe(f.zone))
	}
	if base < first || top > last {
		return 0, 0, fmt.Errorf("--zone %s is outside the logs, which run from %.1f to %.1f m of measured depth", text.Safe(f.zone), first, last)
	}
	return max(top, first), min(base, last), nil
}

func zoneNamed(name string, tops []model.Top) (top, base float64, err error) {
	var names []string
	top, base = math.Inf(1), math.Inf(1)
	for _, t := range tops {
		if names = append(names, t.Name); strings.EqualFold(t.Name, name) {
			top = min(top, t.MD)
		}
	}
	switch {
	case len(tops) == 0:
		return 0, 0, usageErrorf("--zone %s: the well has no tops; give them, or depths as TOP:BASE", text.Quote(name))
	case math.IsInf(top, 1):
		return 0, 0, usageErrorf("--zone: there is no top %s, only %s", text.Quote(name), text.List(names))
	}
	for _, t := range tops {
		if t.MD > top {
			base = min(base, math.Nextafter(t.MD, top))
		}
	}
	return top, base, nil
}
