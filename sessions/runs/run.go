package runs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"invertty/sessions"
	"invertty/sessions/prepare"
)

// Options says where and how to run. None of it changes a byte of the result.
type Options struct {
	Dir     string // the run folder
	Threads int    // 0 for DefaultThreads
	Force   bool   // replace a different run in Dir
	Shard   Shard

	// Progress is called about ten times a second, from another goroutine.
	Progress func(Progress)
	// Notice is told what the user would not expect, such as that a run resumes.
	Notice func(string)
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return DefaultThreads()
}

func (o Options) noticef(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

// A run is one process's work on a folder.
type run struct {
	Options
	folder  folder
	given   *sessions.Session
	request string // the digest of given
	meter   *meter

	inputs []input    // as this process found them
	hashes []*hashing // of the inputs, once begun
	plan   *plan      // once this process has made or accepted one
	job    *job       // once prepared
}

// Run inverts a session into a folder, or goes on from where an earlier call
// stopped. If the folder already holds that run whole, it returns its record.
// A shard returns no record, unless the whole run is already there.
func Run(ctx context.Context, s *sessions.Session, o Options) (*Record, error) {
	return withPlan(ctx, s, o, func(ctx context.Context, r *run) (*Record, error) {
		switch {
		case o.Shard.Number > 0:
			return nil, r.doShard(ctx, o.Shard.Number)
		case r.plan.Shards == 0:
			return r.doWhole(ctx)
		}
		// The run was begun in shards, so this process does those that are left.
		for shard := 1; shard <= r.plan.Shards; shard++ {
			if err := r.doShard(ctx, shard); err != nil {
				return nil, err
			}
		}
		return r.merge(ctx)
	})
}

// withPlan claims a part of the folder, finds or makes the plan, and calls work.
func withPlan(ctx context.Context, s *sessions.Session, o Options, work func(context.Context, *run) (*Record, error)) (*Record, error) {
	r, err := newRun(s, o)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // which ends the hashing
	r.meter = startMeter(o.Progress)
	defer r.meter.stop()
	// Looking first lets a finished folder be read-only.
	if !exists(r.folder.work()) {
		if record, err := r.finished(ctx); record != nil || err != nil {
			return record, err
		}
	}
	return r.claimed(ctx, func(c *claim) (*Record, error) {
		if o.Shard.Number == 0 {
			c.gate.release()
		}
		if record, err := r.findPlan(ctx, c); record != nil || err != nil {
			return record, err
		}
		c.gate.release()
		return work(ctx, r)
	})
}

func newRun(s *sessions.Session, o Options) (*run, error) {
	if o.Dir == "" {
		return nil, errors.New("a run needs a folder")
	}
	r := &run{Options: o, folder: folder(o.Dir), given: s}
	err := s.Validate()
	if err == nil {
		err = r.folder.checkOwnership()
	}
	if err == nil {
		r.inputs, err = r.folder.findInputs(s)
	}
	if err == nil {
		r.request, err = r.folder.digest(s)
	}
	return r, err
}

// claimed calls work while this process holds its part of the folder, and
// leaves the folder fit to resume, or tidy.
func (r *run) claimed(ctx context.Context, work func(*claim) (*Record, error)) (*Record, error) {
	c, err := part{r.folder, r.Shard.Number}.claim(ctx)
	if err != nil {
		return nil, err
	}
	r.meter.attach(c.part)
	record, err := work(c)

	stopped, failure := errors.Is(err, context.Canceled), ""
	resumable := stopped || errors.As(err, new(setback)) || errors.As(err, new(*fs.PathError))
	switch {
	case err == nil || r.plan == nil:
	case resumable && stopped:
		err = interruption{}
	case resumable:
		err = fmt.Errorf("%w\nThe work so far is kept in %s, and the same command goes on from there", err, r.folder)
	case r.plan.Shards == 0: // the input is at fault, and going on cannot help
		err = errors.Join(err, c.clearWork(c.ownFiles()...))
	}
	// A refusal to touch another run's work is no failure of that run.
	if err != nil && !stopped && (r.plan != nil || !exists(r.folder.work(planName))) {
		failure = err.Error()
	}
	r.meter.detach(failure)
	// A detached run has nowhere but the folder to say why it failed.
	c.leave(err == nil || !exists(r.folder.work(requestName)))
	if record != nil {
		remember(r.folder)
	}
	return record, err
}

// An interruption is a cancellation that came after the plan was saved.
type interruption struct{}

func (interruption) Error() string { return "interrupted; the same command goes on from here" }
func (interruption) Unwrap() error { return context.Canceled }

// doWhole does every block that is left, straight into the volumes.
func (r *run) doWhole(ctx context.Context) (*Record, error) {
	whole := part{r.folder, 0}
	from := whole.start(r.plan)
	if saved := whole.saved(r.plan); saved != nil && r.folder.hasVolumes(r.plan) {
		from = *saved
	} else if err := remove(whole.file(checkpointExt)); err != nil {
		return nil, err
	}
	if err := checkSpace(r.Dir, r.folder.spaceForVolumes(r.plan)); err != nil {
		return nil, setback{err}
	}
	r.hashInputs(ctx)
	if err := r.prepare(ctx); err != nil {
		return nil, err
	}
	v, err := r.folder.openVolumes(ctx, r.plan)
	if err != nil {
		return nil, err
	}
	defer v.close()
	last, err := r.pump(ctx, whole, from, v)
	if err != nil {
		return nil, err
	}
	return r.finish(ctx, v, last.Tally)
}

// doShard does what is left of one shard, into its file of pieces.
func (r *run) doShard(ctx context.Context, shard int) error {
	p := part{r.folder, shard}
	if p.isDone(r.plan) {
		r.noticef("shard %d of %d is already done", shard, r.plan.Shards)
		return nil
	}
	from := p.start(r.plan)
	if saved := p.saved(r.plan); saved != nil && p.hasPieces(saved) {
		from = *saved
	} else if err := remove(p.file(checkpointExt)); err != nil {
		return err
	}
	if err := checkSpace(r.Dir, r.plan.outputBytes()/int64(r.plan.Shards)-from.PiecesBytes); err != nil {
		return setback{err}
	}
	if err := r.prepare(ctx); err != nil {
		return err
	}
	s, err := p.openPieces(from)
	if err != nil {
		return err
	}
	defer s.file.Close()
	_, err = r.pump(ctx, p, from, s)
	return err
}

// pump does a part's blocks from a checkpoint on, saving others as it goes.
func (r *run) pump(ctx context.Context, p part, from checkpoint, to sink) (checkpoint, error) {
	first, end := r.plan.blocks(p.shard)
	done, total := r.job.BinsIn(first, from.Next), r.job.BinsIn(first, end)
	if done > 0 {
		r.noticef("resuming: %d of %d traces are done", done, total)
	}
	r.meter.begin(inverting, done, total)
	from.Traces = total
	save := func(c checkpoint) error {
		// Blocks count only if the inputs have not changed under them.
		if err := r.folder.checkInputs(ctx, r.inputs); err != nil {
			return setback{err}
		}
		if r.plan.Inputs[0].SHA256 == "" && c.Next < end && allDone(r.hashes) && r.folder.fillHashes(r.plan.Inputs, r.hashes) == nil {
			if err := writeJSON(r.folder.work(planName), r.plan); err != nil {
				return err
			}
		}
		return writeJSON(p.file(checkpointExt), c)
	}
	return (&pump{job: r.job, sink: to, end: end, threads: r.threads(), meter: r.meter, save: save}).run(ctx, from)
}

// finish completes the record of volumes that are whole and synced, and publishes them.
func (r *run) finish(ctx context.Context, v *volumes, sum prepare.Tally) (*Record, error) {
	r.meter.begin(checking, 0, 0)
	record := r.plan.Record
	if err := v.fillHashes(record.Outputs); err != nil {
		return nil, err
	}
	if err := r.folder.fillHashes(r.plan.Inputs, r.hashes); err != nil {
		return nil, err
	}
	if err := r.folder.checkInputs(ctx, r.inputs); err != nil {
		return nil, setback{err}
	}
	for _, in := range r.plan.Inputs {
		record.Inputs = append(record.Inputs, in.File)
	}
	record.count(sum)
	if err := writeJSON(r.folder.work(recordName), record); err != nil {
		return nil, err
	}
	syncFolder(r.folder.work())
	return r.folder.publish()
}

// hashInputs starts to hash the inputs, unless that has begun.
func (r *run) hashInputs(ctx context.Context) {
	if r.hashes == nil {
		r.hashes = r.folder.hashInputs(ctx, r.inputs)
	}
}
