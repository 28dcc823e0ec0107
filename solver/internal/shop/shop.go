// Package shop holds an instance in the flat form that searches work on, and the plain decoder
// that every faster evaluation is held against.
package shop

// Shop is an instance whose operations are numbered job by job. Searches share it and never change it.
type Shop struct {
	Jobs, Machines int
	// First[j] is the first operation of job j, and First[Jobs] the number of operations.
	// Every job has at least one.
	First []int32
	// Job, Machine and Duration are indexed by operation.
	Job, Machine []int32
	Duration     []int64
	// Horizon is the sum of all durations, which no decoded makespan exceeds. It is at most MaxHorizon.
	Horizon int64
}

// MaxHorizon keeps every time exact in a JSON number, and leaves room to add times in an int64.
const MaxHorizon = 1<<53 - 1

// Operations returns the number of operations.
func (s *Shop) Operations() int { return len(s.Duration) }

// RoundRobin deals the jobs in turn, leaving out those that have no operations left.
// The result is an order: job j appears once for each of its operations.
func (s *Shop) RoundRobin() []int32 {
	order := make([]int32, 0, s.Operations())
	open := make([]int32, s.Jobs)
	for j := range open {
		open[j] = int32(j)
	}
	for round := int32(1); len(open) > 0; round++ {
		order = append(order, open...)
		kept := open[:0]
		for _, j := range open {
			if s.First[j]+round < s.First[j+1] {
				kept = append(kept, j)
			}
		}
		open = kept
	}
	return order
}

// IsOrder reports whether each job appears in order exactly once for each of its operations.
func (s *Shop) IsOrder(order []int32) bool {
	if len(order) != s.Operations() {
		return false
	}
	seen := make([]int32, s.Jobs)
	for _, j := range order {
		if j < 0 || int(j) >= s.Jobs || s.First[j]+seen[j] == s.First[j+1] {
			return false
		}
		seen[j]++
	}
	return true
}

// Decode returns the makespan of an order: each appearance of a job starts its next operation as
// soon as both the job and the machine are free. Unless starts is nil, it gets each operation's start.
func (s *Shop) Decode(order []int32, starts []int64) (makespan int64) {
	next := append([]int32(nil), s.First...)
	jobFree := make([]int64, s.Jobs)
	machineFree := make([]int64, s.Machines)
	for _, j := range order {
		op := next[j]
		next[j]++
		start := max(jobFree[j], machineFree[s.Machine[op]])
		end := start + s.Duration[op]
		jobFree[j], machineFree[s.Machine[op]] = end, end
		makespan = max(makespan, end)
		if starts != nil {
			starts[op] = start
		}
	}
	return makespan
}
