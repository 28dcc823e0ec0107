package crew

import (
	"runtime"
	"sync"
)

// turnsPerThread is how many turns several threads play before they all meet. There they lose about half a turn.
const turnsPerThread = 16

// relay hands the turns of one Advance to the threads, and has them reported in order.
type relay struct {
	crew      *Crew
	scope     Scope
	threads   int
	fes, goal int64

	// mu guards the rest, and all of the crew but the workers that are playing.
	mu       sync.Mutex
	progress sync.Cond
	// Of so many turns, the first are handed out, and the first of those reported.
	turns, handedOut, reported int
	// played is by worker, and true from the end of its turn to the report.
	played   []bool
	finished bool
}

// newRelay plans whole turns that fit into room FEs, or else one piece of a turn.
func newRelay(c *Crew, scope Scope, room, goal int64) *relay {
	turn := turnLength(scope)
	r := &relay{crew: c, scope: scope, threads: 1, fes: min(turn-c.used, room), goal: goal, turns: 1, played: make([]bool, len(c.workers))}
	r.progress.L = &r.mu
	if threads := min(c.record.Run.Threads, runtime.GOMAXPROCS(0)); threads > 1 && r.fes == turn {
		r.turns = int(min(int64(threads*turnsPerThread), room/turn))
		r.threads = min(threads, r.turns)
	}
	return r
}

func (r *relay) run() (finished bool) {
	var others sync.WaitGroup
	for range r.threads - 1 {
		others.Go(r.work)
	}
	r.work()
	others.Wait()
	return r.finished
}

func (r *relay) work() {
	c := r.crew
	r.mu.Lock()
	for r.handedOut < r.turns {
		ahead := r.handedOut - r.reported
		if ahead == len(c.workers) {
			r.progress.Wait()
			continue
		}
		i, least := (c.next+ahead)%len(c.workers), c.record.Least
		r.handedOut++
		r.mu.Unlock()
		c.workers[i].play(r.fes, least, r.scope.Floor, r.goal)
		r.mu.Lock()
		r.played[i] = true
		r.reportPlayed()
	}
	r.mu.Unlock()
}

func (r *relay) reportPlayed() {
	for c := r.crew; r.reported < r.turns && r.played[c.next]; {
		r.played[c.next] = false
		r.reported++
		if r.finished = c.report(r.scope); r.finished || c.record.Least <= r.goal {
			// Later turns do not count: played one by one, they would not have begun.
			r.turns = r.reported
		}
		r.progress.Broadcast()
	}
}
