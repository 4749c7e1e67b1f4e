package prepare

import (
	"slices"
	"strings"

	"invertty/algos/rock"
	"invertty/model"
)

// An Output is a volume that a job can make.
type Output struct {
	Name, Unit string
	// Signed is true for amplitudes and contrasts, which vary about zero.
	Signed bool
	// Fold is its traces at each bin: one for each channel in a synthetic or a
	// residual, and otherwise 1.
	Fold int
}

// backgrounds names the output that shows each property's background.
var backgrounds = [...]string{model.Zp: "background", model.Zs: "background-zs", model.Rho: "background-rho"}

// OutputNames lists the outputs that the job can make, its main one first.
func (j *Job) OutputNames() []string {
	names := slices.DeleteFunc(slices.Clone(j.Method.Outputs), func(name string) bool {
		return slices.Contains(backgrounds[:], name) || j.posed.properties == 1 && needsShear(name) && j.Method.Needs.Either
	})
	names = appendNew(names, "reflectivity")
	if j.posed.problem.HasBackground {
		names = append(names, backgrounds[:j.posed.properties]...)
	}
	if slices.Contains(names, "synthetic") {
		names = appendNew(names, "residual")
	}
	return names
}

// needsShear reports whether an output depends on more than Zp.
func needsShear(name string) bool {
	q, ok := quantityOf(name)
	return ok && q.Name != "zp"
}

// quantityOf returns the quantity that an output such as "zs-p10" is about.
func quantityOf(name string) (rock.Quantity, bool) {
	if p := slices.Index(backgrounds[:], name); p >= 0 {
		return rock.Quantities()[p], true
	}
	for _, q := range rock.Quantities() {
		if name == q.Name || strings.HasPrefix(name, q.Name+"-") {
			return q, true
		}
	}
	return rock.Quantity{}, false
}

func (j *Job) defaultOutputs() []string {
	names := j.OutputNames()
	chosen := []string{names[0]}
	for _, name := range []string{"zp", "zs", "rho", "vpvs", "di", "dj"} {
		if slices.Contains(names, name) {
			chosen = appendNew(chosen, name)
		}
	}
	return chosen
}

// Named describes those of the named outputs that the job can make.
func (j *Job) Named(names ...string) []Output {
	available := j.OutputNames()
	var outputs []Output
	for _, name := range names {
		if !slices.Contains(available, name) {
			continue
		}
		o := Output{Name: name, Fold: 1}
		switch q, isQuantity := quantityOf(name); {
		case name == "synthetic" || name == "residual":
			o.Signed, o.Fold = true, len(j.Inputs.Channels)
		case !isQuantity:
			o.Signed = true
		case strings.HasSuffix(name, "-resolved"):
			o.Unit = "fraction"
		case !j.posed.problem.HasBackground:
			o.Unit = "relative"
		default:
			o.Unit = q.Unit
		}
		outputs = append(outputs, o)
	}
	return outputs
}
