package prepare

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
)

// A Cache keeps the latest results of each stage. The zero value is empty and
// ready, and it is safe for concurrent use.
type Cache struct {
	mu      sync.Mutex
	entries map[string][]*entry // by stage, the most recently used first
}

// keptPerStage covers undo, a pinned result and a sweep. A stage that is built
// once for each file or well takes a name of its own for each.
const keptPerStage = 6

type entry struct {
	key   string
	ready chan struct{}
	value stage
	err   error
}

// A stage is a pointer to a struct that embeds Findings.
type stage interface{ findings() *Findings }

// keyOf makes a cache key from all that a stage reads: parts of the session,
// the stamps of files, and the keys of earlier stages.
func keyOf(parts ...any) string {
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(parts); err != nil {
		fmt.Fprintf(hash, "%#v", parts) // a NaN, which JSON lacks
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// remember returns the named stage's result for a key, and builds it if need
// be. Callers that ask at once share one build. Failures are not kept.
func remember[T stage](ctx context.Context, p *Project, name, key string, build func() (T, error)) (T, error) {
	var none T
	for {
		if err := ctx.Err(); err != nil {
			return none, err
		}
		e, mine := p.cache.claim(name, key)
		if mine {
			p.cache.build(name, e, func() (stage, error) { return build() })
		}
		select {
		case <-e.ready:
		case <-ctx.Done():
			return none, ctx.Err()
		}
		switch {
		case e.err == nil:
			return e.value.(T), nil
		case mine || !errors.Is(e.err, context.Canceled):
			return none, e.err
		}
		// The caller that was building it gave up, so this one takes over.
	}
}

// claim returns the entry for a key, and whether the caller must build it.
func (c *Cache) claim(name, key string) (e *entry, mine bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = map[string][]*entry{}
	}
	kept := c.entries[name]
	if i := slices.IndexFunc(kept, func(e *entry) bool { return e.key == key }); i >= 0 {
		e = kept[i]
		kept = slices.Delete(kept, i, i+1)
	} else {
		e, mine = &entry{key: key, ready: make(chan struct{})}, true
	}
	c.entries[name] = append([]*entry{e}, kept[:min(len(kept), keptPerStage-1)]...)
	return e, mine
}

func (c *Cache) build(name string, e *entry, build func() (stage, error)) {
	e.err = fmt.Errorf("preparing the %s stopped on a fault in invertty", name) // stands if build panics
	defer func() {
		if e.err != nil {
			c.mu.Lock()
			c.entries[name] = slices.DeleteFunc(c.entries[name], func(kept *entry) bool { return kept == e })
			c.mu.Unlock()
		}
		close(e.ready)
	}()
	if e.value, e.err = build(); e.err == nil {
		e.value.findings().key = e.key
	}
}

// fork returns a cache that starts with the same results, and then goes its own way.
func (c *Cache) fork() *Cache {
	c.mu.Lock()
	defer c.mu.Unlock()
	forked := &Cache{entries: map[string][]*entry{}}
	for name, kept := range c.entries {
		for _, e := range kept {
			select {
			case <-e.ready:
				forked.entries[name] = append(forked.entries[name], e)
			default: // a build that may yet fail belongs to c alone
			}
		}
	}
	return forked
}
