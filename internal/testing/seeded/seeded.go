// Package seeded runs property tests from a fixed seed, so that a failure
// repeats and a pass means the same tomorrow. RAPID_SEED or -rapid.seed
// chooses another seed, and 0 a random one.
package seeded

import (
	"flag"
	"os"
	"testing"

	"pgregory.net/rapid"
)

func init() {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			panic(err)
		}
	}
}

// Check is rapid.Check, seeded.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}
