package solver

import "time"

// workClock adds up the time spent searching. It reads the monotonic clock, which neither follows
// the wall clock when that is set nor runs while the machine sleeps.
type workClock struct {
	total time.Duration
	// since is zero while the clock stands still.
	since time.Time
}

func (c *workClock) start() { c.since = time.Now() }

func (c *workClock) stop() { c.total, c.since = c.elapsed(), time.Time{} }

func (c *workClock) elapsed() time.Duration {
	if c.since.IsZero() {
		return c.total
	}
	return c.total + time.Since(c.since)
}
