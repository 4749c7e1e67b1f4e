package main

import (
	"invertty/internal/testing/cube"
	"invertty/sessions"
)

const samples = 1000

// A survey is a cube, which is written when a job first needs it.
type survey struct {
	name string
	cube.Cube
	session *sessions.Session
}

// A job is one thing to time: a run of invertty, a script, or else a copy.
type job struct {
	name    string
	survey  *survey
	args    []string // of `invertty run`, or the last ones of the script
	script  string   // in place of invertty
	needs   string   // the Python modules that the script imports
	repeats int      // at most; 0 for the benchmark's number
	slow    bool     // it takes minutes, and is done only on request

	copy     *job // of its inputs
	measures []measure
}

// A target bounds the time of one job over that of another.
type target struct {
	name        string
	job, base   *job
	least, most float64
}

// jobs returns all that is timed, and the ratios that the project aims at.
func (b *bench) jobs() (jobs []*job, targets []target) {
	add := func(j job) *job {
		jobs = append(jobs, &j)
		return &j
	}
	full := cube.Cube{Inlines: b.side, Crosslines: b.side, Samples: samples}
	vary := func(name string, change func(*cube.Cube)) *survey {
		s := &survey{name: name, Cube: full}
		change(&s.Cube)
		return s
	}
	stack := &survey{name: "stack", Cube: full}
	muted := vary("muted", func(c *cube.Cube) { c.Muted = true })
	rough := vary("rough", func(c *cube.Cube) { c.Holes, c.Folded = true, true })
	angles := vary("angles", func(c *cube.Cube) { c.Angles = []float64{5, 15, 25, 35} })
	quarter := vary("quarter", func(c *cube.Cube) { c.Inlines, c.Crosslines, c.Angles = b.side/2, b.side/2, angles.Angles })
	large := vary("large", func(c *cube.Cube) { c.Inlines *= 10 })
	method := func(name string, more ...string) []string {
		return append([]string{"--set=method.name=" + name}, more...)
	}
	const lateral = "--set=method.lateral=true"

	copied := add(job{name: "synced copy", survey: stack})
	modelBased := add(job{name: "model-based", survey: stack, args: method("model-based"), copy: copied})
	targets = append(targets, target{"model-based over the copy", modelBased, copied, 0, 4})
	for _, name := range []string{"recursive", "blimp", "one-step", "whitening", "coloured"} {
		j := add(job{name: name, survey: stack, args: method(name), copy: copied})
		targets = append(targets, target{name + " over the copy", j, copied, 0, 6})
	}
	add(job{name: "model-based, top mutes", survey: muted, args: method("model-based"), copy: copied})
	one := add(job{name: "model-based, 1 thread", survey: stack, args: method("model-based", "--threads=1"), copy: copied})
	two := add(job{name: "model-based, 2 threads", survey: stack, args: method("model-based", "--threads=2"), copy: copied})
	coupled := add(job{name: "model-based, lateral", survey: stack, args: method("model-based", lateral), copy: copied, repeats: 3})
	roughAlone := add(job{name: "model-based, holes and dip", survey: rough, args: method("model-based"), repeats: 3})
	roughCoupled := add(job{name: "model-based, holes and dip, lateral", survey: rough, args: method("model-based", lateral), repeats: 3})
	add(job{name: "NumPy FFT filter", survey: stack, script: "fft_filter.py", needs: "segyio, numpy", copy: copied, repeats: 3})
	pylops := add(job{name: "PyLops post-stack", survey: stack, script: "pylops_poststack.py", needs: "segyio, pylops", copy: copied, repeats: 1})
	pylopsSingle := add(job{name: "PyLops post-stack, float32", survey: stack, script: "pylops_poststack.py", args: []string{"float32"}, needs: "segyio, pylops", copy: copied, repeats: 1})

	copiedFour := add(job{name: "synced copy, four stacks", survey: angles})
	weighted := add(job{name: "weighted-stack, four stacks", survey: angles, args: method("weighted-stack", "--set=outputs=di,dj"), copy: copiedFour, repeats: 3})
	add(job{name: "weighted-stack, four stacks, six outputs", survey: angles, args: method("weighted-stack"), copy: copiedFour, repeats: 1})
	simultaneous := add(job{name: "simultaneous, four stacks", survey: angles, args: method("simultaneous", "--set=outputs=zp,zs,rho"), copy: copiedFour, repeats: 3})
	pylopsFour := add(job{name: "PyLops pre-stack, four stacks", survey: angles, script: "pylops_prestack.py", needs: "segyio, pylops", copy: copiedFour, repeats: 1, slow: true})
	simultaneousPart := add(job{name: "simultaneous, a quarter of the traces", survey: quarter, args: simultaneous.args, repeats: 3})
	pylopsPart := add(job{name: "PyLops pre-stack, a quarter of the traces", survey: quarter, script: pylopsFour.script, needs: pylopsFour.needs, repeats: 1})

	copiedLarge := add(job{name: "synced copy, ten times the traces", survey: large, repeats: 3})
	tenfold := add(job{name: "model-based, ten times the traces", survey: large, args: method("model-based"), copy: copiedLarge, repeats: 3})

	return jobs, append(targets,
		target{"weighted-stack over the copy", weighted, copiedFour, 0, 6},
		target{"PyLops over model-based", pylops, modelBased, 25, 0},
		target{"the same with PyLops in float32", pylopsSingle, modelBased, 0, 0},
		target{"PyLops over simultaneous", pylopsFour, simultaneous, 25, 0},
		target{"PyLops over simultaneous, on a quarter of the traces", pylopsPart, simultaneousPart, 25, 0},
		target{"lateral over trace by trace", coupled, modelBased, 0, 4},
		target{"the same with holes and dip", roughCoupled, roughAlone, 0, 0},
		target{"ten times the traces", tenfold, modelBased, 0, 11},
		target{"1 thread over 2", one, two, 1.6, 0},
	)
}
