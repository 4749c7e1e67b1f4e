package bayes

import "sync"

// A cache keeps the values used most recently, up to a fixed number. Goroutines
// that want the same missing value wait for one of them to make it.
type cache[K comparable, V any] struct {
	limit int

	mu      sync.Mutex
	clock   int
	entries map[K]*entry[V]
}

type entry[V any] struct {
	used  int
	value func() (V, error)
}

// get returns the value for key, and calls build if there is none.
func (c *cache[K, V]) get(key K, build func() (V, error)) (V, error) {
	c.mu.Lock()
	e, ok := c.entries[key]
	if !ok {
		c.makeRoom()
		e = &entry[V]{value: sync.OnceValues(build)}
		c.entries[key] = e
	}
	c.clock++
	e.used = c.clock
	c.mu.Unlock()
	return e.value()
}

func (c *cache[K, V]) makeRoom() {
	if c.entries == nil {
		c.entries = map[K]*entry[V]{}
	}
	if len(c.entries) < max(1, c.limit) {
		return
	}
	var oldest K
	used := c.clock + 1
	for key, e := range c.entries {
		if e.used < used {
			oldest, used = key, e.used
		}
	}
	delete(c.entries, oldest)
}
