package runs

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"invertty/internal/kernel"
	"invertty/internal/version"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

// A plan is what all who work on an unfinished run agree on. Its session, with
// the tie, wavelet and tuning settled, lies beside it.
type plan struct {
	ID      string   `json:"id"`     // marks the checkpoints and shards that belong to it
	Shards  int      `json:"shards"` // 0 for a run by one process
	Blocks  int      `json:"blocks"`
	Inputs  []input  `json:"inputs"`
	Headers [][]byte `json:"headers"` // of each output's file
	Record  Record   `json:"record"`  // lacking only what the volumes will tell
}

// blocks returns the first block of a shard's share, and the one after its last.
func (p *plan) blocks(shard int) (from, to int) {
	if shard == 0 {
		return 0, p.Blocks
	}
	return p.Blocks * (shard - 1) / p.Shards, p.Blocks * shard / p.Shards
}

func (p *plan) outputBytes() (sum int64) {
	for _, output := range p.Record.Outputs {
		sum += output.Bytes
	}
	return sum
}

// A Shard is part Number of a run that is split Of ways, counted from 1. The
// zero Shard is the whole run.
type Shard struct{ Number, Of int }

// maxShards is far above any useful number, and keeps a slip from making a
// million files.
const maxShards = 10000

// ParseShard reads a shard written as I/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	number, _ := strconv.Atoi(first)
	of, _ := strconv.Atoi(second)
	if number < 1 || number > of || of > maxShards {
		return Shard{}, fmt.Errorf("expected I/N with 1 <= I <= N <= %d, such as 2/8, and found %q", maxShards, text)
	}
	return Shard{number, of}, nil
}

// A part is the share of the work that one process has: a shard's, or with
// the number 0 the whole run's or the merge's.
type part struct {
	folder
	shard int
}

// file returns the path of one of the part's files, by its extension.
func (p part) file(ext string) string {
	if p.shard == 0 {
		return p.work("whole" + ext)
	}
	return p.work(fmt.Sprint("shard-", p.shard, ext))
}

// The files of a part.
const (
	lockExt       = ".lock"
	progressExt   = ".progress"
	checkpointExt = ".checkpoint"
	piecesExt     = ".pieces"
)

// A checkpoint says how much of a part is safely on the disk.
type checkpoint struct {
	Plan  string        `json:"plan"`
	Shard int           `json:"shard"`
	Next  int           `json:"next"`  // the first block that is not done
	Tally prepare.Tally `json:"tally"` // of the part's blocks before Next
	// Traces is how many the part has in all.
	Traces int `json:"traces"`
	// Final is, by output, the bytes from its start that no later block writes.
	Final []int64 `json:"final"`
	// PiecesBytes is the length of a shard's file of pieces.
	PiecesBytes int64 `json:"pieces_bytes,omitempty"`
	// Merged is how many shards a merge has put into the volumes.
	Merged int `json:"merged,omitempty"`
}

// saved returns the part's checkpoint, or nil if it has none that belongs to the plan.
func (p part) saved(pl *plan) *checkpoint {
	c, _ := readJSON[checkpoint](p.file(checkpointExt)) // the work of a damaged one is done again
	if c == nil || c.Plan != pl.ID || c.Shard != p.shard || len(c.Final) != len(pl.Headers) {
		return nil
	}
	return c
}

// isDone reports whether a shard has all of its pieces, or has been merged.
func (p part) isDone(pl *plan) bool {
	_, end := pl.blocks(p.shard)
	c := p.saved(pl)
	return c != nil && c.Next == end && p.hasPieces(c) || p.shard <= p.merged(pl).Merged
}

// start returns a checkpoint with nothing done.
func (p part) start(pl *plan) checkpoint {
	from, _ := pl.blocks(p.shard)
	return checkpoint{Plan: pl.ID, Shard: p.shard, Next: from, Final: make([]int64, len(pl.Headers))}
}

// encode returns a session as the run folder holds it.
func (f folder) encode(s *sessions.Session) ([]byte, error) {
	// Passing through another folder puts every relative path in one form.
	return s.In(f.work()).In(string(f)).Encode()
}

// digest returns a hash of what a session asks for, wherever its file lies.
func (f folder) digest(s *sessions.Session) (string, error) {
	data, err := f.encode(s)
	return hashOf(data), err
}

// thisProgram describes the running program.
var thisProgram = sync.OnceValue(func() Program {
	p := Program{Version: version.String(), Processor: runtime.GOARCH + " " + kernel.Name()}
	// The Go linker puts a hash of the whole build near the start of the file.
	const buildIDWithin = 32 << 10
	path := "/proc/self/exe" // which outlasts the removal or upgrade of the file
	if !exists(path) {
		path, _ = os.Executable()
	}
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		if start, err := io.ReadAll(io.LimitReader(file, buildIDWithin)); err == nil {
			p.Build = hashOf(start)[:16]
		}
	}
	return p
})
