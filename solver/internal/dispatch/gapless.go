package dispatch

import (
	"math"
	"slices"

	"jsspd/solver/internal/shop"
)

// gaplessSteps ends the search after about a second.
const gaplessSteps = 30_000_000

// Gapless looks for a schedule in which no machine ever waits, where all machines have the same
// load. Such a schedule is optimal. With hardly more jobs than machines, rules end far from it, yet
// nearly every choice is forced. So Gapless dispatches the job that came last, and backtracks
// whenever a machine runs dry.
type Gapless struct {
	shop *shop.Shop
	load int64
	// left is how many more steps the search may take.
	left int
	// ready is when each job can go on, and due lists by machine the operations that are next in their jobs.
	ready []int64
	due   [][]int32
	// free is a tournament. Its second half has the times when the machines are free, and each entry
	// of the first half is the earlier of two.
	free    []entry
	started []start
	// refuted is the operation that was last taken back from the earliest free machine, or -1.
	refuted int32
}

// start is what it takes to undo the start of an operation.
type start struct {
	op          int32
	time, ready int64
}

// NewGapless starts the search. It is over at once if the machines' loads differ.
func NewGapless(s *shop.Shop) *Gapless {
	loads := make([]int64, s.Machines)
	for op, m := range s.Machine {
		loads[m] += s.Duration[op]
	}
	if slices.Min(loads) != slices.Max(loads) {
		return &Gapless{shop: s}
	}
	g := &Gapless{
		shop: s, load: loads[0], left: gaplessSteps, refuted: -1,
		ready: make([]int64, s.Jobs), due: make([][]int32, s.Machines), free: make([]entry, 2*s.Machines),
	}
	for m := range s.Machines {
		g.setFree(int32(m), 0)
	}
	for _, op := range s.First[:s.Jobs] {
		g.addDue(op)
	}
	return g
}

// Advance takes about so many steps, and reports whether the search is over.
func (g *Gapless) Advance(steps int) bool {
	for until := max(g.left-steps, 0); g.left > until; {
		at := g.free[1]
		g.left -= 1 + len(g.due[at.id])/4
		switch op := g.pick(at.id, at.key); {
		case len(g.started) == g.shop.Operations(), op < 0 && len(g.started) == 0:
			g.left = 0
		case op < 0:
			g.undo()
		default:
			g.start(op, at.key)
		}
	}
	return g.left <= 0
}

// Result returns the schedule. If none was found, the makespan is the largest number.
func (g *Gapless) Result() (sequence []int32, makespan int64) {
	if len(g.started) < g.shop.Operations() {
		return nil, math.MaxInt64
	}
	sequence = make([]int32, len(g.started))
	for i, started := range g.started {
		sequence[i] = started.op
	}
	return sequence, g.load
}

// pick returns the next operation to try on a machine, or -1.
func (g *Gapless) pick(m int32, now int64) int32 {
	pick := int32(-1)
	for _, op := range g.due[m] {
		if g.ready[g.shop.Job[op]] <= now && (g.refuted < 0 || g.prefers(g.refuted, op)) && (pick < 0 || g.prefers(op, pick)) {
			pick = op
		}
	}
	return pick
}

func (g *Gapless) prefers(a, b int32) bool {
	readyA, readyB := g.ready[g.shop.Job[a]], g.ready[g.shop.Job[b]]
	return readyA > readyB || readyA == readyB && a < b
}

func (g *Gapless) start(op int32, now int64) {
	s, job := g.shop, g.shop.Job[op]
	g.started = append(g.started, start{op, now, g.ready[job]})
	g.removeDue(op)
	if op+1 < s.First[job+1] {
		g.addDue(op + 1)
	}
	g.ready[job], g.refuted = now+s.Duration[op], -1
	g.setFree(s.Machine[op], g.ready[job])
}

func (g *Gapless) undo() {
	s, last := g.shop, g.started[len(g.started)-1]
	job := s.Job[last.op]
	g.started = g.started[:len(g.started)-1]
	if last.op+1 < s.First[job+1] {
		g.removeDue(last.op + 1)
	}
	g.addDue(last.op)
	g.ready[job], g.refuted = last.ready, last.op
	g.setFree(s.Machine[last.op], last.time)
}

func (g *Gapless) addDue(op int32) {
	m := g.shop.Machine[op]
	g.due[m] = append(g.due[m], op)
}

func (g *Gapless) removeDue(op int32) {
	due := &g.due[g.shop.Machine[op]]
	last := len(*due) - 1
	g.left -= last / 16
	(*due)[slices.Index(*due, op)] = (*due)[last]
	*due = (*due)[:last]
}

func (g *Gapless) setFree(m int32, time int64) {
	i := g.shop.Machines + int(m)
	for g.free[i] = (entry{time, m}); i > 1; i /= 2 {
		earlier := g.free[i&^1]
		if other := g.free[i|1]; other.key < earlier.key {
			earlier = other
		}
		g.free[i/2] = earlier
	}
}
