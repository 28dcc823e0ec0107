// Package crew runs tabu searches on several threads, on a path that does not depend on timing.
//
// The workers take turns of a fixed number of moves, in a ring. Turns are reported in that order, and
// FEs are numbered as if they had been played so. A turn reads nothing that a report changes, so it
// may be played at any time after its worker's last report, by whichever thread is free.
package crew

import (
	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/tabu"
)

// turnWork is the moves of a turn times the operations that each updates: about two milliseconds.
const turnWork = 1 << 20

// Plan says what the workers search. Its methods are called one at a time, in an order that timing does not change.
type Plan interface {
	// Begin starts a worker's next search.
	Begin(search *tabu.Search, stream *random.Stream)
	// Collect takes the result of a search that has ended, and reports whether that finishes the scope.
	Collect(search *tabu.Search) (finished bool)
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
	// The ring has come to the worker next, who has used so many FEs of its turn.
	next int
	used int64
}

// New returns a crew of so many workers. With more of them than the run has threads, a quick thread
// need not wait for a slow one.
func New(record *Record, plan Plan, workers int) *Crew {
	c := &Crew{record: record, plan: plan, workers: make([]worker, workers)}
	seeds := random.Stream(record.Run.Seed + uint64(record.Count)<<32)
	for i := range c.workers {
		c.workers[i].random = random.Stream(seeds.Next())
	}
	return c
}

// Advance plays some turns, up to the FE limit or the makespan goal. A new best is written into
// scope.Sequence, which must be part of the record's. If the plan finds the scope finished, the
// searches under way are abandoned.
func (c *Crew) Advance(scope Scope, limit, goal int64) (finished bool) {
	room := limit - c.record.Count
	if room <= 0 || c.record.Least <= goal {
		return false
	}
	for i := range c.workers {
		if c.workers[i].state == idle {
			c.begin(&c.workers[i])
		}
	}
	if finished = newRelay(c, scope, room, goal).run(); finished {
		c.next, c.used = 0, 0
		for i := range c.workers {
			c.workers[i].state = idle
		}
	}
	return finished
}

func (c *Crew) begin(w *worker) {
	if w.search == nil {
		w.search = new(tabu.Search)
	}
	c.plan.Begin(w.search, &w.random)
	w.state = begun
}

func turnLength(scope Scope) int64 { return int64(turnWork / (len(scope.Sequence) + 100)) }

// report counts what the next worker has played, and moves on in the ring if that ends its turn.
func (c *Crew) report(scope Scope) (finished bool) {
	w, record, before := &c.workers[c.next], c.record, c.record.Least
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
	if c.used += w.spent; c.used >= turnLength(scope) || w.search.Done() {
		c.next, c.used = (c.next+1)%len(c.workers), 0
	}
	if !w.search.Done() {
		return false
	}
	w.state, finished = idle, c.plan.Collect(w.search)
	// The next search must begin before another worker reports. A lone worker's can wait for the next Advance.
	if !finished && len(c.workers) > 1 {
		c.begin(w)
	}
	return finished
}

// Save writes all that Resume needs besides the window.
func (c *Crew) Save(w *codec.Writer) {
	w.Uint(uint64(c.next))
	w.Int(c.used)
	for _, worker := range c.workers {
		w.Uint(uint64(worker.random))
		if w.Uint(uint64(worker.state)); worker.state != idle {
			worker.search.Save(w)
		}
	}
}

// Resume goes on from what Save wrote while the searches had this window.
func (c *Crew) Resume(window tabu.Window, r *codec.Reader) {
	next, used := r.Uint(), r.Int()
	r.Require(next < uint64(len(c.workers)) && used >= 0 && used < turnWork)
	c.next, c.used = int(next), used
	for i := range c.workers {
		w := &c.workers[i]
		w.random, w.state = random.Stream(r.Uint()), state(r.Uint())
		if w.state != idle && r.Require(w.state <= begun && len(window.Sequence) > 0) {
			w.search = new(tabu.Search)
			w.search.Resume(c.record.Run.Shop, window, r)
		}
	}
}
