package algos

import "context"

// A Method describes an inversion method once. Forms, validation, help, the
// JSON Schema and the manual's tables are all made from it.
type Method struct {
	Name    string
	Summary string // one line
	Needs   Needs
	Params  []Param
	// Outputs names what the method can write, its default output first.
	Outputs []string

	// Tune works out each parameter that is missing from v, and stores it with
	// Values.Settle. It returns a sentence for each choice, saying what it came
	// from. It is nil for a method with nothing to work out.
	Tune func(ctx context.Context, p *Problem, v Values) (notes []string, err error)
	// Plan does the work that all traces share. It estimates nothing that
	// Tune has stored, so saved values replay the same result.
	Plan func(ctx context.Context, p *Problem, v Values) (Plan, error)
}

// Needs says what a method cannot run without.
type Needs struct {
	PreStack   bool // angles or offsets; otherwise exactly one PP stack
	Either     bool // it takes one PP stack, or pre-stack data
	Background bool
	Wells      bool
	Horizon    bool // it is given Block.Horizons, with or without a halo
}

// String says the needs in words.
func (n Needs) String() string {
	needs := "one PP stack"
	if n.Either {
		needs = "a stack, partial stacks or gathers"
	} else if n.PreStack {
		needs = "partial stacks or gathers"
	}
	if n.Background {
		needs += ", a background"
	}
	if n.Wells {
		needs += ", a well"
	}
	if n.Horizon {
		needs += ", a horizon"
	}
	return needs
}

// A Plan inverts blocks of traces for one Problem. It is safe for concurrent use.
type Plan interface {
	// NewWorker returns a worker with its own workspace.
	NewWorker() Worker
	// Halo is how many bins on each side affect a trace: 0 trace by trace.
	Halo() int
	// Warnings says what these data cannot constrain, in plain sentences.
	Warnings() []string
}

// A Worker inverts one block at a time, and reuses its memory between them.
type Worker interface {
	// Invert fills r for every trace of b, and leaves b as it is. With no
	// halo, a trace's result does not depend on the others in the block, to
	// the last bit.
	Invert(ctx context.Context, r *Result, b *Block) error
}
