package prepare

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"invertty/model/segy"
	"invertty/sessions"
)

// A Volume is an open SEG-Y file with its index. It is closed when nothing
// refers to it any more.
type Volume struct {
	Findings
	File  *segy.File
	Index *segy.Index
}

// Volume opens and indexes a file. Indexing goes on after ctx ends, so that an
// edit made meanwhile does not start a long scan again.
func (p *Project) Volume(ctx context.Context, path sessions.Path, reading sessions.Reading) (*Volume, error) {
	type opened struct {
		volume *Volume
		err    error
	}
	done := make(chan opened, 1)
	go func() {
		ctx := context.WithoutCancel(ctx)
		name := p.session.Resolve(path)
		v, err := remember(ctx, p, "volume "+name, keyOf(p.stamp(path), reading), func() (*Volume, error) {
			return p.openVolume(ctx, name, reading)
		})
		done <- opened{v, err}
	}()
	select {
	case result := <-done:
		return result.volume, result.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (p *Project) openVolume(ctx context.Context, path string, reading sessions.Reading) (*Volume, error) {
	file, err := segy.Open(path, reading.Options())
	if err != nil {
		return nil, err
	}
	name := filepath.Base(path)
	index, err := file.Index(ctx, p.progress(fmt.Sprint("indexing ", name)))
	if err != nil {
		file.Close()
		return nil, err
	}
	v := &Volume{File: file, Index: index}
	for _, note := range slices.Concat(file.Notes, index.Notes) {
		if slices.Contains(file.Doubts, note) {
			v.warnf("%s: %s", name, note)
		} else {
			v.notef("%s: %s", name, note)
		}
	}
	return v, nil
}
