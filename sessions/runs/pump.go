package runs

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"invertty/sessions/prepare"
)

// checkpointEvery bounds the work that a kill or a power cut can lose.
var checkpointEvery = 2 * time.Second

// A pump takes a range of blocks through workers and into a sink. Each worker
// reads, inverts, encodes and writes its own block, so the data stay in one
// processor's cache, and the disk works for one while the others compute.
type pump struct {
	job     *job
	sink    sink
	end     int // the block after the last
	threads int
	meter   *meter
	// save stores a checkpoint that the sink has made durable. It may be nil.
	save func(checkpoint) error

	mutex sync.Mutex
	at    checkpoint            // all blocks before at.Next are in the sink
	early map[int]prepare.Tally // blocks that were done ahead of their turn
}

// run does the blocks from a checkpoint on, and returns the last checkpoint.
// Whatever stops it, it first saves what it can.
func (p *pump) run(ctx context.Context, from checkpoint) (checkpoint, error) {
	p.at, p.early = from, map[int]prepare.Tally{}
	p.sink.reached(p.job.final(from.Next))
	// The workers' memory would otherwise come on top of what preparing has dropped.
	runtime.GC()

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	workers, working := errgroup.WithContext(ctx)
	var taken atomic.Int64
	taken.Store(int64(from.Next))
	for range min(p.threads, p.end-from.Next) {
		workers.Go(func() error { return p.work(working, &taken) })
	}
	done := make(chan error, 1)
	go func() { done <- workers.Wait() }()

	for ticks := time.Tick(checkpointEvery); ; {
		select {
		case err := <-done:
			last, failed := p.checkpoint()
			return last, firstError(err, failed)
		case <-ticks:
			// A sync that failed is not tried again: the next could succeed
			// though the bytes are lost.
			if _, err := p.checkpoint(); err != nil {
				stop()
				<-done
				return checkpoint{}, err
			}
		}
	}
}

func (p *pump) work(ctx context.Context, taken *atomic.Int64) error {
	w := p.job.newWorker()
	for {
		block := int(taken.Add(1) - 1)
		if block >= p.end {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		t, err := w.do(ctx, block, p.sink)
		if err != nil {
			return err
		}
		p.finish(block, t)
	}
}

// finish counts a block as done. Tallies are added in the order of the blocks,
// so that their sum rounds the same way every time.
func (p *pump) finish(block int, t prepare.Tally) {
	p.meter.add(t.Bins)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.early[block] = t
	if block != p.at.Next {
		return
	}
	for t, ok := p.early[p.at.Next]; ok; t, ok = p.early[p.at.Next] {
		delete(p.early, p.at.Next)
		p.at.Tally.Add(t)
		p.at.Next++
	}
	p.sink.reached(p.job.final(p.at.Next))
}

func (p *pump) checkpoint() (checkpoint, error) {
	p.mutex.Lock()
	c := p.at
	p.mutex.Unlock()
	c.Final = p.job.final(c.Next)
	if p.save == nil {
		return c, nil
	}
	if err := p.sink.sync(&c); err != nil {
		return c, err
	}
	return c, p.save(c)
}

// firstError returns the cause, and not what followed from it.
func firstError(cause, later error) error {
	if cause != nil && !(errors.Is(cause, context.Canceled) && later != nil) {
		return cause
	}
	return later
}
