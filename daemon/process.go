package daemon

import (
	"os"
	"runtime"
)

// spareThreads keeps threads free for requests and the writer. With none, each would wait up to
// 10 ms for Go to preempt a worker, while the kernel wakes a sleeping thread at once.
const spareThreads = 2

// startProcess is Start for a daemon that has the process to itself.
func startProcess(config Config) (*Daemon, error) {
	config, err := config.complete()
	if err != nil {
		return nil, err
	}
	runtime.GOMAXPROCS(config.Workers + spareThreads)
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	return Start(config)
}
