package main

import (
	"strconv"
	"syscall"
	"time"
)

const scaleRounds = 15

// scale compares a store of 1,000,000 finished runs with one of 1,000, in turns.
func scale(l *lab) {
	type samples struct {
		start, status, list, scrape []time.Duration
		heap                        []float64
	}
	sites, taken := [2]*site{filled(l, 1000), filled(l, 1_000_000)}, [2]samples{}
	for range scaleRounds {
		for i, s := range sites {
			t := &taken[i]
			t.start = append(t.start, s.start())
			t.status = append(t.status, s.ctl("status"))
			t.list = append(t.list, s.ctl("list"))
			var metrics []byte
			t.scrape = append(t.scrape, timed(func() { metrics = s.scrape() }))
			t.heap = append(t.heap, figure(metrics, "go_memstats_heap_inuse_bytes"))
			s.stop(syscall.SIGTERM)
		}
	}
	compare := func(what string, small, large []time.Duration) {
		a, b := quantile(small, 0.5), quantile(large, 0.5)
		row(what+" at 1,000,000 runs over 1,000", "%.2f (%s, %s)", b.Seconds()/a.Seconds(), ms(b), ms(a))
	}
	compare("Start-up", taken[0].start, taken[1].start)
	compare("`status`", taken[0].status, taken[1].status)
	compare("A page of `list`", taken[0].list, taken[1].list)
	compare("A scrape", taken[0].scrape, taken[1].scrape)
	a, b := quantile(taken[0].heap, 0.5), quantile(taken[1].heap, 0.5)
	row("Heap at 1,000,000 runs over 1,000", "%.2f (%.1f MB, %.1f MB)", b/a, b/1e6, a/1e6)

	var afterKill [2]time.Duration
	for i, s := range sites {
		s.start()
		s.ctl("enqueue", "demo", "--wait")
		s.stop(syscall.SIGKILL)
		afterKill[i] = s.start()
		s.discard()
	}
	compare("Start-up after a kill", afterKill[:1], afterKill[1:])
}

func filled(l *lab, runs int) *site {
	s := l.newSite()
	s.start()
	for done, batch := 0, min(runs, 100_000); done < runs; done += batch {
		s.ctl("enqueue", "demo", "--fes", "10", "--seed", strconv.Itoa(done+1), "--runs", strconv.Itoa(batch), "--campaign", "fill")
		s.ctl("wait", "--all")
	}
	s.requireDone(int64(runs))
	s.stop(syscall.SIGTERM)
	return s
}
