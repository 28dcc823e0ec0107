package pool

import (
	"runtime"
	"testing"
)

func TestBeNiceLowersOneThreadAlone(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	nice := func() int {
		n, err := threadNice()
		if err != nil {
			t.Error(err)
		}
		return n
	}
	before, worker := nice(), make(chan int)
	go func() {
		beNice()
		runtime.Gosched()
		worker <- nice()
	}()
	if got, want := <-worker, min(before+workerNice, maxNice); got != want || nice() != before {
		t.Errorf("from nice %d the worker went to %d, and its caller to %d", before, got, nice())
	}
}
