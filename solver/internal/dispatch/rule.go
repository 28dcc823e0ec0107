package dispatch

import (
	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/random"
)

// Rule gives each waiting job a cost, and the job with the least goes first. It blends four classic
// rules: most work remaining, shortest operation first, least work in the next queue, and highest slope.
type Rule struct {
	// backwards builds the schedule from its end.
	backwards bool
	weights   [weightCount]int64
}

const (
	workWeight = iota
	durationWeight
	queueWeight
	// loadWeight, in 64ths, makes a queue count for less where its machine has more left to do than this one.
	loadWeight
	// longQueue is the length, in mean durations, past which all queues count the same.
	longQueue
	slopeWeight
	weightCount
)

// maxWeight keeps every cost within 64 bits.
const maxWeight = 127

// Portfolio holds rules that differ enough for one of them to suit most shops. The first half suits
// square ones, and the rest those with long queues or a common flow.
var Portfolio = []Rule{
	{false, [weightCount]int64{4, 16, 16, 4, 8}},
	{false, [weightCount]int64{1, 0, 0, 0, 0}},
	{false, [weightCount]int64{2, 48, 6, 4, 12}},
	{true, [weightCount]int64{2, 48, 6, 4, 12}},
	{false, [weightCount]int64{4, 32, 64, 24, 40}},
	{true, [weightCount]int64{4, 32, 64, 24, 40}},
	{false, [weightCount]int64{0, 4, 8, 2, 12, 32}},
	{true, [weightCount]int64{0, 4, 8, 2, 12, 32}},
}

// Vary returns a rule like r, with some weights up to doubled or halved.
func (r Rule) Vary(stream *random.Stream) Rule {
	for varied := r; ; {
		for i, weight := range varied.weights {
			switch stream.Below(5) {
			case 0:
				varied.weights[i] = min(weight+1+int64(stream.Below(int(weight)+1)), maxWeight)
			case 1:
				varied.weights[i] = max(weight-1-int64(stream.Below(int(weight)/2+1)), 0)
			}
		}
		varied.backwards = varied.backwards != (stream.Below(6) == 0)
		if varied != r {
			return varied
		}
	}
}

// rank is the part of a job's cost that stays the same while it waits.
func (p *Pass) rank(j int32) int64 {
	w, job := &p.rule.weights, &p.jobs[j]
	return w[durationWeight]*job.duration - w[workWeight]*(job.work+job.duration) - w[slopeWeight]*int64(p.step)*p.slope[j]
}

// congestion is the cost of sending a job on from m: low where its next machine is about to run dry.
func (p *Pass) congestion(m *machine, j *job) int64 {
	w := &p.rule.weights
	queue := w[longQueue] * p.mean
	if j.next >= 0 {
		next := &p.machines[j.next]
		backlog := max(next.free-p.now, 0) + next.queued + w[loadWeight]*(m.load-next.load)/64
		queue = min(queue, max(backlog, 0))
	}
	return w[queueWeight] * queue
}

// Save writes the rule.
func (r Rule) Save(w *codec.Writer) {
	direction := int64(1)
	if r.backwards {
		direction = -1
	}
	w.Int(direction)
	for _, weight := range r.weights {
		w.Int(weight)
	}
}

// ReadRule reads what Save wrote.
func ReadRule(r *codec.Reader) Rule {
	rule := Rule{backwards: r.Int() < 0}
	for i := range rule.weights {
		rule.weights[i] = r.Int()
		r.Require(rule.weights[i] >= 0 && rule.weights[i] <= maxWeight)
	}
	return rule
}
