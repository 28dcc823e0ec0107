// Package crew runs a tabu search for each thread, on a path that does not depend on timing.
//
// Work goes in rounds. In a round each worker has one turn of a fixed number of moves, and FEs are
// numbered as if the turns came one after the other. Nothing that workers read changes before the
// round ends, so any of its turns may just as well run at the same time.
package crew

import (
	"runtime"
	"sync"

	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/tabu"
)

// turnWork is the moves of a turn times the operations that each updates: about two milliseconds.
const turnWork = 1 << 20

// Plan says what the workers search.
type Plan interface {
	// Begin starts a worker's next search. Calls may be concurrent, and must change nothing but their arguments.
	Begin(search *tabu.Search, stream *random.Stream)
	// Collect takes the result of a search that has ended. It is called between rounds.
	Collect(search *tabu.Search)
}

// Scope is the part of the record's sequence that the searches rearrange.
type Scope struct {
	tabu.Window
	// Floor is the longest path that does not touch the window.
	Floor int64
}

// Crew is the workers of one run.
type Crew struct {
	record  *Record
	plan    Plan
	workers []worker
	// The round has come to the worker next, who has used so many FEs of its turn.
	next int
	used int64
}

type worker struct {
	search *tabu.Search
	random random.Stream
	busy   bool
	// spent and found tell of the latest piece of a turn. The FEs of found count from its start.
	spent int64
	found []improvement
}

type improvement struct{ fe, makespan int64 }

// New returns a crew with a worker for each of the run's threads.
func New(record *Record, plan Plan) *Crew {
	c := &Crew{record: record, plan: plan, workers: make([]worker, record.Run.Threads)}
	seeds := random.Stream(record.Run.Seed + uint64(record.Count)<<32)
	for i := range c.workers {
		c.workers[i].random = random.Stream(seeds.Next())
	}
	return c
}

// Advance plays some turns, up to the FE limit or the makespan goal, and reports whether a round has
// ended. A new best is written into scope.Sequence, which must be part of the record's.
func (c *Crew) Advance(scope Scope, limit, goal int64) (roundEnded bool) {
	room := limit - c.record.Count
	if room <= 0 || c.record.Least <= goal {
		return false
	}
	turn := int64(turnWork / (len(scope.Sequence) + 100))
	batch := c.workers[c.next:][:1]
	if c.used == 0 && room >= turn {
		batch = c.workers[c.next:][:min(int64(len(c.workers)-c.next), room/turn, int64(2*runtime.GOMAXPROCS(0)))]
	}
	fes := min(turn-c.used, room)
	var others sync.WaitGroup
	for i := range batch[1:] {
		others.Go(func() { c.play(&batch[i+1], scope.Floor, fes, goal) })
	}
	c.play(&batch[0], scope.Floor, fes, goal)
	others.Wait()
	for i := range batch {
		w := &batch[i]
		c.report(w, scope)
		if c.used += w.spent; c.used >= turn || w.search.Done() {
			c.next, c.used = c.next+1, 0
		}
		if c.record.Least <= goal {
			// Later turns of the batch do not count: played one by one, they would not have begun.
			break
		}
	}
	if c.next < len(c.workers) {
		return false
	}
	c.endRound()
	return true
}

// play spends up to fes FEs. The solution that a search begins with is one.
func (c *Crew) play(w *worker, floor, fes, goal int64) {
	w.spent, w.found = 0, w.found[:0]
	if !w.busy {
		if w.search == nil {
			w.search = new(tabu.Search)
		}
		c.plan.Begin(w.search, &w.random)
		w.busy, w.spent = true, 1
	}
	for least := c.record.Least; ; w.spent += w.search.Run(fes-w.spent, least) {
		if makespan := max(w.search.Least(), floor); makespan < least {
			least = makespan
			w.found = append(w.found, improvement{w.spent, makespan})
		}
		if w.spent == fes || w.search.Done() || least <= goal {
			return
		}
	}
}

func (c *Crew) report(w *worker, scope Scope) {
	record, before := c.record, c.record.Least
	for _, found := range w.found {
		if found.makespan < record.Least {
			record.Least = found.makespan
			record.Run.Improved(record.Count+found.fe, found.makespan)
		}
	}
	if record.Least < before {
		w.search.AppendBest(scope.Sequence[:0])
	}
	record.Count += w.spent
}

func (c *Crew) endRound() {
	c.next = 0
	for i := range c.workers {
		if w := &c.workers[i]; w.busy && w.search.Done() {
			w.busy = false
			c.plan.Collect(w.search)
		}
	}
}

// Dismiss abandons the searches that are under way. It must follow the end of a round.
func (c *Crew) Dismiss() {
	for i := range c.workers {
		c.workers[i].busy = false
	}
}

// Save writes all that Resume needs besides the window.
func (c *Crew) Save(w *codec.Writer) {
	w.Uint(uint64(c.next))
	w.Int(c.used)
	for _, worker := range c.workers {
		w.Uint(uint64(worker.random))
		if !worker.busy {
			w.Uint(0)
			continue
		}
		w.Uint(1)
		worker.search.Save(w)
	}
}

// Resume goes on from what Save wrote while the searches had this window.
func (c *Crew) Resume(window tabu.Window, r *codec.Reader) {
	next, used := r.Uint(), r.Int()
	r.Require(next < uint64(len(c.workers)) && used >= 0 && used < turnWork)
	c.next, c.used = int(next), used
	for i := range c.workers {
		w := &c.workers[i]
		w.random, w.busy = random.Stream(r.Uint()), r.Uint() == 1
		if w.busy && r.Require(len(window.Sequence) > 0) {
			w.search = new(tabu.Search)
			w.search.Resume(c.record.Run.Shop, window, r)
		}
	}
}
