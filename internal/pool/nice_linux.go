package pool

import (
	"runtime"

	"golang.org/x/sys/unix"
)

const (
	// workerNice is far enough to let a command pass, and near enough that a worker still stops in time on a busy machine.
	workerNice = 10
	maxNice    = 19
)

// beNice gives the calling goroutine a thread of lower priority. There is no way back, so the thread ends with the goroutine.
func beNice() {
	nice, err := threadNice()
	if err != nil || nice == maxNice {
		return
	}
	runtime.LockOSThread()
	if unix.Setpriority(unix.PRIO_PROCESS, 0, min(nice+workerNice, maxNice)) != nil {
		runtime.UnlockOSThread()
	}
}

// threadNice relies on Linux, where each thread has its own priority, and the system call returns 20 less the nice value.
func threadNice() (int, error) {
	priority, err := unix.Getpriority(unix.PRIO_PROCESS, 0)
	return 20 - priority, err
}
