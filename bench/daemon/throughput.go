package main

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"strconv"
	"time"

	"jsspd/internal/api"
)

const throughputRounds = 9

// work is the same for every contestant, but for the seed.
var work = []string{"ta21", "--algorithm", "fea", "--fes", "2^25", "--full-budget"}

// throughput lets bare solves, a full daemon and a daemon of one worker take turns.
func throughput(l *lab) {
	cores := runtime.GOMAXPROCS(0)
	var ofBare, ofOne, bareOfOne []float64
	for range throughputRounds {
		bare, all, one := bareSolves(l, cores), daemonRuns(l, cores), daemonRuns(l, 1)
		ofBare = append(ofBare, bare.Seconds()/all.Seconds())
		ofOne = append(ofOne, one.Seconds()/all.Seconds())
		bareOfOne = append(bareOfOne, bareSolves(l, 1).Seconds()/bare.Seconds())
	}
	spread := func(ratios []float64) string {
		return fmt.Sprintf("%.3f (rounds from %.3f to %.3f)", quantile(ratios, 0.5), quantile(ratios, 0), quantile(ratios, 1))
	}
	row(fmt.Sprintf("Throughput of %d workers over as many bare `solve`s", cores), "%s", spread(ofBare))
	row(fmt.Sprintf("%d workers over %[1]d times one worker", cores), "%s", spread(ofOne))
	row("The same for bare `solve`s, which is the machine's own scaling", "%s", spread(bareOfOne))
}

func bareSolves(l *lab, n int) time.Duration {
	s := l.newSite()
	return timed(func() {
		var solves []*exec.Cmd
		for seed := 1; seed <= n; seed++ {
			solves = append(solves, s.command("jsspctl", append([]string{"solve", "--seed", strconv.Itoa(seed)}, work...)...))
			check(solves[seed-1].Start())
		}
		for _, solve := range solves {
			check(solve.Wait())
		}
	})
}

// daemonRuns returns the time from the start of enqueue until the last result is on disk, with a scrape every second.
func daemonRuns(l *lab, n int) time.Duration {
	s := l.newSite()
	s.start("--workers", strconv.Itoa(n))
	defer s.discard()
	return timed(func() {
		s.ctl(append([]string{"enqueue", "--runs", strconv.Itoa(n)}, work...)...)
		for scraped := time.Now(); ; {
			progress := must(s.client.Progress(context.Background(), api.Selection{All: true}))
			if progress.Runs.Done == int64(n) {
				return
			}
			if progress.Runs.Unfinished() == 0 {
				check(fmt.Errorf("runs ended badly: %+v", progress.Runs))
			}
			if time.Since(scraped) >= time.Second {
				s.scrape()
				scraped = time.Now()
			}
			// Look often only near the end, so that looking costs little and is still prompt.
			pause := 50 * time.Millisecond
			if progress.SecondsLeft != nil {
				pause = max(3*time.Millisecond, min(api.Duration(*progress.SecondsLeft/2), 250*time.Millisecond))
			}
			time.Sleep(pause)
		}
	})
}
