package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// A State is where a run or a shard stands.
type State string

// The states.
const (
	Queued   State = "queued" // Slurm has yet to start it
	Running  State = "running"
	Stopped  State = "stopped" // it can be resumed
	Failed   State = "failed"  // it stopped with an error, and may be tried again
	Finished State = "finished"
)

// Status is what a run folder shows of its run, from any machine.
type Status struct {
	Dir      string    `json:"dir"`
	State    State     `json:"state"`
	Progress Progress  `json:"progress"`
	Error    string    `json:"error,omitempty"`
	Updated  time.Time `json:"updated"` // the last sign of work
	Host     string    `json:"host,omitempty"`
	PID      int       `json:"pid,omitempty"`

	Shards []ShardStatus `json:"shards,omitempty"`
	Jobs   []string      `json:"slurm_jobs,omitempty"` // those still in the queue

	// Record is nil until the session has been prepared. It has the method and the
	// QC at the wells from then on, and the hashes and counts once Finished.
	Record *Record `json:"-"`
}

// A ShardStatus is the state of one shard. The first is shard 1.
type ShardStatus struct {
	State    State    `json:"state"`
	Progress Progress `json:"progress"`
	Host     string   `json:"host,omitempty"`
	Error    string   `json:"error,omitempty"`
}

// ReadStatus returns the state of the run in a folder. It changes nothing. For
// a run that was submitted to Slurm it asks squeue, at most every few seconds.
func ReadStatus(ctx context.Context, dir string) (*Status, error) {
	f := folder(dir)
	s := &Status{Dir: dir, State: Stopped, Updated: modified(f.work())}
	p, err := readJSON[plan](f.work(planName))
	if err != nil {
		return nil, err
	}
	whole := part{f, 0}
	beat, working := whole.heartbeat(), f.working()
	if p == nil && len(working) == 0 && !exists(f.work(requestName)) && !exists(f.work(recordName)) {
		return f.finishedStatus()
	}
	if p != nil {
		s.Record = &p.Record
		s.Progress = Progress{Stage: inverting, Total: p.Record.Counts.Bins}
		if c := whole.saved(p); c != nil {
			s.Progress.Done = c.Tally.Bins
		}
		if p.Shards > 0 {
			s.readShards(ctx, p)
		}
	}
	switch {
	case len(working) > 0 && (working[0] == whole || p == nil):
		s.State, s.Progress = Running, Progress{Stage: preparing}
		if beat := working[0].heartbeat(); beat != nil {
			s.Progress, s.Host, s.PID = beat.Progress, beat.Host, beat.PID
		}
	case s.State == Stopped && beat != nil && beat.Error != "":
		s.State, s.Error = Failed, beat.Error
	}
	return s, nil
}

func (f folder) finishedStatus() (*Status, error) {
	record, err := Read(string(f))
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no run: it has neither %s nor unfinished work", f, recordName)
	} else if err != nil {
		return nil, err
	}
	return &Status{
		Dir: string(f), State: Finished, Updated: modified(f.path(recordName)), Record: record,
		Progress: Progress{Stage: inverting, Done: record.Counts.Bins, Total: record.Counts.Bins},
	}, nil
}

// readShards fills in each shard, and the state and progress of them all.
func (s *Status) readShards(ctx context.Context, p *plan) {
	f := folder(s.Dir)
	q := f.recentQueue(ctx)
	s.Jobs, s.Progress.Done = q.jobs, 0
	if len(q.jobs) > 0 {
		s.State = Queued
	}
	for shard := 1; shard <= p.Shards; shard++ {
		one := part{f, shard}.status(p, q.shards[shard])
		s.Shards = append(s.Shards, one)
		s.Progress.Done += one.Progress.Done
		s.Progress.Rate += one.Progress.Rate
		if one.State == Running {
			s.State, s.Error = Running, ""
		} else if one.State == Failed && s.State == Stopped {
			s.State, s.Error = Failed, fmt.Sprintf("shard %d: %s", shard, one.Error)
		}
	}
}

func (p part) status(pl *plan, queued bool) ShardStatus {
	s := ShardStatus{State: Stopped, Progress: Progress{Stage: inverting}}
	beat := p.heartbeat()
	if beat != nil {
		s.Host = beat.Host
	}
	if c := p.saved(pl); c != nil {
		s.Progress.Done, s.Progress.Total = c.Tally.Bins, c.Traces
	}
	switch {
	case p.isDone(pl):
		s.State = Finished
	case isHeld(p.file(lockExt)):
		if s.State = Running; beat != nil && beat.Stage == inverting {
			s.Progress = beat.Progress
		}
	case queued:
		s.State = Queued
	case beat != nil && beat.Error != "":
		s.State, s.Error = Failed, beat.Error
	}
	return s
}
