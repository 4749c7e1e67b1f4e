package runs

import (
	"os"
	"runtime"
	"strconv"
)

// DefaultThreads returns the processors that this process was granted: the
// least of its affinity, its cgroup's limit and what Slurm gave it.
func DefaultThreads() int {
	// The runtime has already read the affinity and the cgroup.
	threads := runtime.GOMAXPROCS(0)
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if granted, err := strconv.Atoi(os.Getenv(name)); err == nil && granted > 0 {
			return min(threads, granted)
		}
	}
	return threads
}
