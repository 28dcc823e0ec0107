package solver

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestTheClockCountsALongStepButNoFreeze(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := workClock{total: time.Second}
		c.start()
		time.Sleep(time.Minute + beat/2)
		c.stop()
		time.Sleep(time.Hour)
		c.start()
		// To the process, a freeze is a gap in which nothing ran, not even timers.
		c.watch.readAt = c.watch.readAt.Add(-time.Hour)
		c.stop()
		if got, want := c.elapsed(), time.Second+time.Minute+beat/2; got != want {
			t.Errorf("counted %s, want %s", got, want)
		}
	})
}
