package pool

import (
	"runtime"
	_ "unsafe" // For linkname.
)

// hasSpareThreads reports whether other goroutines can run without preempting one of so many workers.
func hasSpareThreads(workers int) bool { return workers < runtime.GOMAXPROCS(0) }

// forestallPreemption shows the scheduler that a worker is not stuck. Otherwise it preempts each worker every
// 10 ms and wakes spare threads, which trade places with the workers and leave cores idle for 1 to 2% of the time.
// runtime.Gosched wakes them too. The runtime keeps this name for outside use: see go.dev/issue/67401.
//
//go:linkname forestallPreemption runtime.goyield
func forestallPreemption()
