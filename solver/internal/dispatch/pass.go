// Package dispatch builds schedules as a foreman would: whenever a machine is free and jobs wait for
// it, a rule picks one of them. That costs little more than one look at each operation.
package dispatch

import "jsspd/solver/internal/shop"

// lookAhead is how many of a machine's most urgent jobs are weighed by the state of their next machine.
const lookAhead = 31

// Pass builds one schedule, a piece at a time.
type Pass struct {
	shop *shop.Shop
	rule Rule
	// step leads from an operation to the next of its job: -1 where time runs backwards.
	step     int32
	jobs     []job
	machines []machine
	// working has the busy machines by the time when they are free. ready may be able to start something now.
	working heap
	ready   []int32
	now     int64
	// entered counts the jobs that have come into the shop.
	entered  int
	sequence []int32
	placed   int
	// mean is the mean duration.
	mean  int64
	slope []int64
}

type job struct {
	// op waits or is under way, and takes duration. next is the machine after it, or -1.
	op, next int32
	duration int64
	// work is what remains after op.
	work int64
}

type machine struct {
	queue heap
	// job is under way until free, or -1.
	job  int32
	free int64
	// queued is the work that waits for the machine or is one operation away, and load all that it has yet to start.
	queued, load int64
}

// NewPass prepares to build schedules for a shop.
func NewPass(s *shop.Shop) *Pass {
	return &Pass{
		shop: s, jobs: make([]job, s.Jobs), machines: make([]machine, s.Machines), sequence: make([]int32, s.Operations()),
		mean: max(1, s.Horizon/int64(s.Operations())), slope: s.Flow().Slope,
	}
}

// Begin starts a schedule by the given rule.
func (p *Pass) Begin(rule Rule) {
	p.rule, p.step, p.now, p.entered, p.placed = rule, 1, 0, 0, 0
	if rule.backwards {
		p.step = -1
	}
	p.working, p.ready = p.working[:0], p.ready[:0]
	for m := range p.machines {
		p.machines[m] = machine{queue: p.machines[m].queue[:0], job: -1}
	}
}

// Advance handles about so many operations, and reports whether the schedule is complete.
func (p *Pass) Advance(operations int) bool {
	for ; operations > 0 && p.entered < len(p.jobs); p.entered++ {
		operations -= p.enter(int32(p.entered))
	}
	for ; operations > 0; operations-- {
		switch {
		case len(p.working) > 0 && p.working[0].key == p.now:
			p.finish(p.working.take(0).id)
		case len(p.ready) > 0:
			last := len(p.ready) - 1
			m := p.ready[last]
			p.ready = p.ready[:last]
			p.start(m)
		case len(p.working) > 0:
			p.now = p.working[0].key
		default:
			return true
		}
	}
	return false
}

// Result returns the complete schedule. The sequence is valid until the next Begin.
func (p *Pass) Result() (sequence []int32, makespan int64) { return p.sequence, p.now }

// enter puts a job into the queue of its first machine, and returns its number of operations.
func (p *Pass) enter(j int32) int {
	s := p.shop
	first, end := s.First[j], s.First[j+1]
	p.jobs[j] = job{op: first}
	if p.rule.backwards {
		p.jobs[j].op = end - 1
	}
	for op := first; op < end; op++ {
		p.jobs[j].work += s.Duration[op]
		p.machines[s.Machine[op]].load += s.Duration[op]
	}
	op := p.jobs[j].op
	p.machines[s.Machine[op]].queued += s.Duration[op]
	p.arrive(j, s.Machine[op])
	return int(end - first)
}

func (p *Pass) arrive(j, m int32) {
	s, job, machine := p.shop, &p.jobs[j], &p.machines[m]
	job.duration, job.next = s.Duration[job.op], -1
	job.work -= job.duration
	if next := job.op + p.step; next >= s.First[j] && next < s.First[j+1] {
		job.next = s.Machine[next]
	}
	machine.queue.push(entry{p.rank(j), j})
	if machine.job < 0 && len(machine.queue) == 1 {
		p.ready = append(p.ready, m)
	}
}

func (p *Pass) finish(m int32) {
	machine := &p.machines[m]
	j := machine.job
	machine.job = -1
	if len(machine.queue) > 0 {
		p.ready = append(p.ready, m)
	}
	if job := &p.jobs[j]; job.next >= 0 {
		job.op += p.step
		p.arrive(j, job.next)
	}
}

func (p *Pass) start(m int32) {
	machine := &p.machines[m]
	j := machine.queue.take(p.pick(machine)).id
	job := &p.jobs[j]
	machine.job, machine.free = j, p.now+job.duration
	machine.queued -= job.duration
	machine.load -= job.duration
	if job.next >= 0 {
		p.machines[job.next].queued += p.shop.Duration[job.op+p.step]
	}
	p.working.push(entry{machine.free, m})
	if p.rule.backwards {
		p.sequence[len(p.sequence)-1-p.placed] = job.op
	} else {
		p.sequence[p.placed] = job.op
	}
	p.placed++
}

func (p *Pass) pick(m *machine) (pick int) {
	queue := m.queue
	if len(queue) == 1 {
		return 0
	}
	var least int64
	for i, waiting := range queue[:min(len(queue), lookAhead)] {
		if cost := waiting.key + p.congestion(m, &p.jobs[waiting.id]); i == 0 || cost < least {
			pick, least = i, cost
		}
	}
	return pick
}
