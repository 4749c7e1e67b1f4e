package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// A claim is a process's right to write one part of a folder. It starts with
// the gate held as well, so that nobody else can come in until it is opened.
type claim struct {
	part
	gate, own *lock
	madeDir   bool
}

// claim waits at the gate, where another shard may be preparing, and takes the
// part's lock. Shards work beside each other; the whole run and the merge work alone.
func (p part) claim(ctx context.Context) (*claim, error) {
	if err := p.checkOwnership(); err != nil {
		return nil, err
	}
	c := &claim{part: p, madeDir: !exists(string(p.folder))}
	var err error
	if c.gate, err = waitForLock(ctx, p.work(gateName)); err != nil {
		return nil, err
	}
	for _, rival := range p.working() {
		if p.shard == 0 || rival.shard == 0 || rival == p {
			c.gate.release()
			return nil, rival.busy()
		}
	}
	if c.own, err = takeLock(ctx, p.file(lockExt)); err != nil {
		c.gate.release()
		if errors.Is(err, errHeld) {
			err = p.busy()
		}
		return nil, err
	}
	// The last holder's process id may be another program's by now.
	os.Remove(p.file(progressExt))
	return c, nil
}

// working returns the parts that some process has claimed.
func (f folder) working() []part {
	var parts []part
	entries, _ := os.ReadDir(f.work())
	for _, entry := range entries {
		name, isLock := strings.CutSuffix(entry.Name(), lockExt)
		shard, _ := strconv.Atoi(strings.TrimPrefix(name, "shard-"))
		if p := (part{f, shard}); isLock && entry.Name() != gateName && isHeld(p.file(lockExt)) {
			parts = append(parts, p)
		}
	}
	return parts
}

// busy returns the error that names who is working on the part.
func (p part) busy() error {
	who := "another run"
	if p.shard > 0 {
		who = fmt.Sprint("shard ", p.shard)
	}
	if beat := p.heartbeat(); beat != nil {
		who += fmt.Sprintf(" (process %d on %s)", beat.PID, beat.Host)
	}
	return fmt.Errorf("%s is still writing to %s; wait for it or stop it, and see %s", who, p.folder, p.command("status"))
}

func (p part) heartbeat() *heartbeat {
	beat, _ := readJSON[heartbeat](p.file(progressExt))
	return beat
}

// leave gives up the claim. With tidy set, it also removes a work folder that
// holds nothing to resume, and the run folder if it made that in vain.
func (c *claim) leave(tidy bool) {
	c.gate.release()
	defer c.own.release()
	isIdle := func() bool { return !exists(c.work(planName)) && !exists(c.work(recordName)) }
	if !tidy || !isIdle() {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	gate, err := waitForLock(ctx, c.work(gateName))
	if err != nil {
		return // whoever holds it will tidy
	}
	defer gate.release()
	// NFS cannot remove a folder while a file in it is open, so each lock is closed first.
	c.own.release()
	if !isIdle() || c.clearWork() != nil {
		return
	}
	os.Remove(c.work(gateName))
	gate.release()
	os.Remove(c.work()) // it stays if another process has just come to the gate
	if c.madeDir {
		os.Remove(string(c.folder))
	}
}
