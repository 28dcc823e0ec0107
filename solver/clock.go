package solver

import (
	"sync"
	"time"
)

const (
	// A running clock is read at least once a beat, even on a busy machine. So a gap of frozenGap
	// between two readings means that the whole process stood still: stopped, or in a paused machine.
	beat      = 100 * time.Millisecond
	frozenGap = time.Second
)

// workClock adds up the time spent searching. It reads the monotonic clock, which does not follow the
// wall clock when that is set, and leaves out the gaps in which the process was frozen or asleep.
type workClock struct {
	// total is the working time before this process took the search up.
	total time.Duration
	// watch is separate, so that its timer does not keep a finished search in memory.
	watch *stopwatch
}

func (c *workClock) start() {
	if c.watch == nil {
		c.watch = new(stopwatch)
	}
	c.watch.start()
}

func (c *workClock) stop() { c.watch.stop() }

func (c *workClock) elapsed() time.Duration {
	if c.watch == nil {
		return c.total
	}
	c.watch.mu.Lock()
	defer c.watch.mu.Unlock()
	return c.total + c.watch.read()
}

type stopwatch struct {
	mu      sync.Mutex
	counted time.Duration
	// readAt is zero while the watch stands still.
	readAt  time.Time
	beating bool
}

func (w *stopwatch) start() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.readAt = time.Now(); !w.beating {
		w.beating = true
		time.AfterFunc(beat, w.beat)
	}
}

func (w *stopwatch) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.read()
	w.readAt = time.Time{}
}

func (w *stopwatch) beat() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.read()
	if w.beating = !w.readAt.IsZero(); w.beating {
		time.AfterFunc(beat, w.beat)
	}
}

// read needs mu.
func (w *stopwatch) read() time.Duration {
	if !w.readAt.IsZero() {
		now := time.Now()
		if gap := now.Sub(w.readAt); gap < frozenGap {
			w.counted += gap
		}
		w.readAt = now
	}
	return w.counted
}
