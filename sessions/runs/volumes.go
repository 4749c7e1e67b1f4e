package runs

import (
	"context"
	"os"
	"slices"
)

// A sink takes the bytes that blocks make.
type sink interface {
	// put stores whole records at their place in an output. Any goroutine may call it.
	put(output int, offset int64, records []byte) error
	// reached is told, by output, how many bytes from the start are now final.
	reached(final []int64)
	// sync makes all that has been put durable, and adds what it must to the checkpoint.
	sync(c *checkpoint) error
}

// volumes is a sink that writes the outputs under partial names, and hashes
// them as they grow.
type volumes struct {
	files   []*os.File
	ready   []chan int64
	hashes  []*hashing
	flushed []int64 // by output, the bytes that the disk has been told to write
	stop    context.CancelFunc
}

// writebackBytes is how much gathers in memory before the disk is started on it.
const writebackBytes = 4 << 20

func (f folder) partial(output File) string { return f.work(output.Path + partialExt) }

// hasVolumes reports whether the partial volumes that a checkpoint counts on are there.
func (f folder) hasVolumes(p *plan) bool {
	return !slices.ContainsFunc(p.Record.Outputs, func(output File) bool {
		info, err := os.Stat(f.partial(output))
		return err != nil || info.Size() != output.Bytes
	})
}

// spaceForVolumes returns the bytes that the volumes have yet to take.
func (f folder) spaceForVolumes(p *plan) int64 {
	need := p.outputBytes()
	for _, output := range p.Record.Outputs {
		need -= occupied(f.partial(output))
	}
	return need
}

// openVolumes opens the partial volumes, or makes them at their full size.
func (f folder) openVolumes(ctx context.Context, p *plan) (*volumes, error) {
	ctx, stop := context.WithCancel(ctx)
	v := &volumes{flushed: make([]int64, len(p.Headers)), stop: stop}
	for i, output := range p.Record.Outputs {
		err := change(func() error {
			file, err := os.OpenFile(f.partial(output), os.O_RDWR|os.O_CREATE, 0o666)
			if err != nil {
				return err
			}
			v.files = append(v.files, file)
			if p.Shards == 0 { // a merge makes its room as it goes, by removing shards
				reserve(file, output.Bytes)
			}
			return file.Truncate(output.Bytes)
		})
		if err == nil {
			err = v.put(i, 0, p.Headers[i])
		}
		if err != nil {
			v.close()
			return nil, err
		}
		file, ready := v.files[i], make(chan int64, 1)
		v.ready = append(v.ready, ready)
		v.hashes = append(v.hashes, startHashing(func() (string, error) { return hashBehind(ctx, file, output.Bytes, ready) }))
	}
	syncFolder(f.work())
	return v, nil
}

func (v *volumes) put(output int, offset int64, records []byte) error {
	return writeAt(v.files[output], records, offset)
}

func (v *volumes) reached(final []int64) {
	for i, bytes := range final {
		select {
		case <-v.ready[i]: // older news, which the hash has not come for
		default:
		}
		v.ready[i] <- bytes
		// Stopping at a round number leaves alone the page that is still being filled.
		if end := bytes - bytes%writebackBytes; end > v.flushed[i] {
			startWriteback(v.files[i], v.flushed[i], end-v.flushed[i])
			v.flushed[i] = end
		}
	}
}

func (v *volumes) sync(*checkpoint) error {
	for _, file := range v.files {
		if err := change(file.Sync); err != nil {
			return err
		}
	}
	return nil
}

// fillHashes waits for the hash of each whole volume, and stores it.
func (v *volumes) fillHashes(outputs []File) (err error) {
	for i, h := range v.hashes {
		if outputs[i].SHA256, err = h.wait(); err != nil {
			return err
		}
	}
	return nil
}

func (v *volumes) close() {
	v.stop()
	for _, h := range v.hashes {
		h.wait()
	}
	for _, file := range v.files {
		file.Close() // sync has already reported what was not written
	}
}
