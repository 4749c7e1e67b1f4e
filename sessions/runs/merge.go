package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// Merge joins the shards in o.Dir into whole volumes, the same bytes as one
// process would have written. It names any shard that is missing, unfinished or
// not of this run. A merge that was stopped goes on from its last whole shard.
func Merge(ctx context.Context, o Options) (*Record, error) {
	r := &run{Options: o, folder: folder(o.Dir)}
	if !exists(r.folder.work()) {
		return r.nothingToMerge()
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r.meter = startMeter(o.Progress)
	defer r.meter.stop()
	return r.claimed(ctx, func(c *claim) (*Record, error) {
		c.gate.release()
		if record, err := r.folder.publish(); record != nil || err != nil {
			return record, err
		}
		p, err := readJSON[plan](r.folder.work(planName))
		switch {
		case err != nil:
			return nil, err
		case p == nil:
			return r.nothingToMerge()
		case p.Shards == 0:
			return nil, fmt.Errorf("the run in %s is not split into shards; the `invertty run` command that began it will finish it", r.folder)
		}
		if err := r.folder.checkShards(p); err != nil {
			return nil, err
		}
		// The merge reads no input but to hash it, so it compares by that alone.
		for _, in := range p.Inputs {
			info, err := statInput(r.folder.locate(in.Path))
			if err != nil {
				return nil, err
			}
			r.inputs = append(r.inputs, input{File{Path: in.Path, Bytes: info.Size()}, info.ModTime().UnixNano()})
		}
		if err := r.folder.checkInputs(ctx, p.Inputs); err != nil {
			return nil, err
		}
		r.plan = p
		return r.merge(ctx)
	})
}

func (r *run) nothingToMerge() (*Record, error) {
	record, err := Read(r.Dir)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no shards to merge; make them with %s", r.folder, r.folder.command("run SESSION.json --shard I/N --out"))
	} else if err == nil {
		r.noticef("%s is already whole", r.folder)
	}
	return record, err
}

// merged returns how far the merge has come.
func (f folder) merged(p *plan) checkpoint {
	whole := part{f, 0}
	if c := whole.saved(p); c != nil && f.hasVolumes(p) {
		return *c
	}
	return whole.start(p)
}

// missingShards returns the shards that are not done.
func (f folder) missingShards(p *plan) (missing []int) {
	for shard := 1; shard <= p.Shards; shard++ {
		if !(part{f, shard}).isDone(p) {
			missing = append(missing, shard)
		}
	}
	return missing
}

// checkShards returns an error that says what is wrong with each shard that is not done.
func (f folder) checkShards(p *plan) error {
	const most = 10
	missing := f.missingShards(p)
	if len(missing) == 0 {
		return nil
	}
	var faults []string
	for _, shard := range missing[:min(most, len(missing))] {
		faults = append(faults, fmt.Sprintf("shard %d/%d %s", shard, p.Shards, part{f, shard}.fault(p)))
	}
	if len(missing) > most {
		faults = append(faults, fmt.Sprintf("and %d more are not done", len(missing)-most))
	}
	return fmt.Errorf("%s cannot be merged: %s.\nRun each with --shard I/%d, or submit again, which does only those", f, strings.Join(faults, "; "), p.Shards)
}

// fault says why a shard is not done.
func (p part) fault(pl *plan) string {
	c := p.saved(pl)
	switch first, end := pl.blocks(p.shard); {
	case c == nil && exists(p.file(checkpointExt)):
		return "does not match: it is of another run or shard, or is damaged"
	case c == nil:
		return "is missing"
	case !p.hasPieces(c):
		return fmt.Sprintf("is incomplete: %s is missing or cut short", p.file(piecesExt))
	default:
		return fmt.Sprintf("stopped at %d%%", 100*(c.Next-first)/max(1, end-first))
	}
}

// merge puts each shard into the volumes in turn, and removes it once those
// are synced, so that it needs room for only one shard more than the volumes.
func (r *run) merge(ctx context.Context) (*Record, error) {
	whole, at := part{r.folder, 0}, r.folder.merged(r.plan)
	if at.Merged == 0 {
		if err := remove(whole.file(checkpointExt)); err != nil {
			return nil, err
		}
	}
	if err := checkSpace(r.Dir, min(r.folder.spaceForVolumes(r.plan), r.plan.outputBytes()/int64(r.plan.Shards))); err != nil {
		return nil, setback{err}
	}
	r.hashInputs(ctx)
	v, err := r.folder.openVolumes(ctx, r.plan)
	if err != nil {
		return nil, err
	}
	defer v.close()
	v.reached(at.Final)
	r.meter.begin(merging, at.Tally.Bins, r.plan.Record.Counts.Bins)
	for at.Merged < r.plan.Shards {
		shard := part{r.folder, at.Merged + 1}
		c, err := shard.mergeInto(ctx, r.plan, v)
		if err != nil {
			return nil, err
		}
		at.Merged, at.Next, at.Final = shard.shard, c.Next, slices.Clone(c.Final)
		at.Tally.Add(c.Tally)
		if err := writeJSON(whole.file(checkpointExt), at); err != nil {
			return nil, err
		}
		syncFolder(r.folder.work())
		if err := remove(shard.file(piecesExt)); err != nil {
			return nil, err
		}
		r.meter.add(c.Tally.Bins)
	}
	return r.finish(ctx, v, at.Tally)
}

// mergeInto puts one shard into the volumes and syncs them. A damaged shard
// loses its checkpoint, so that it counts as missing and is done again.
func (p part) mergeInto(ctx context.Context, pl *plan, v *volumes) (*checkpoint, error) {
	c := p.saved(pl)
	if c == nil {
		return nil, p.checkShards(pl)
	}
	if err := p.replay(ctx, *c, v); errors.Is(err, errDamaged) {
		err = fmt.Errorf("shard %d/%d does not match: %w, so %s is damaged or of another run.\nRun it again with --shard %[1]d/%[2]d, or submit again",
			p.shard, pl.Shards, err, p.file(piecesExt))
		return nil, errors.Join(err, remove(p.file(checkpointExt)))
	} else if err != nil {
		return nil, err
	}
	v.reached(c.Final)
	return c, v.sync(c)
}
