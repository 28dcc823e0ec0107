package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"time"
)

const latencySamples = 400

// latency times whole jsspctl processes while every core solves.
func latency(l *lab) {
	s := l.newSite()
	s.start()
	defer s.discard()
	s.ctl("enqueue", "ta71", "--fes", "2^50", "--full-budget", "--runs", strconv.Itoa(runtime.GOMAXPROCS(0)))
	var status, enqueue, scrape []time.Duration
	for range latencySamples {
		status = append(status, s.ctl("status"))
		enqueue = append(enqueue, s.ctl("enqueue", "ta01"))
		scrape = append(scrape, timed(func() { s.scrape() }))
	}
	report := func(what string, times []time.Duration) {
		row(what+" while all cores solve", "%s at p99, %s at the median", ms(quantile(times, 0.99)), ms(quantile(times, 0.5)))
	}
	report("`status`", status)
	report("`enqueue`", enqueue)
	report("A scrape", scrape)
}

func enqueueMany(l *lab) {
	s := l.newSite()
	s.start()
	defer s.discard()
	row("Enqueue 100,000 runs", "%.2f s", s.ctl("enqueue", "ta*", "--algorithm", "ea,fea", "--runs", "625", "--campaign", "many").Seconds())
}

func shortRuns(l *lab) {
	const runs = 20_000
	s := l.newSite()
	s.start()
	defer s.discard()
	took := s.ctl("enqueue", "ta01", "--fes", "1000", "--runs", strconv.Itoa(runs), "--wait")
	s.requireDone(runs)
	row("Runs of 1,000 FEs on ta01, from `enqueue` to durably finished", "%.0f a second", runs/took.Seconds())
}

func (s *site) requireDone(runs int64) {
	if counts := must(s.client.Status(context.Background())).Runs; counts.Done != runs {
		check(fmt.Errorf("wanted %d runs done, and have %+v", runs, counts))
	}
}
