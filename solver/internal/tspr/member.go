package tspr

import (
	"slices"

	"jsspd/solver/internal/shop"
)

// member is a solution of the population.
type member struct {
	sequence []int32
	makespan int64
	// turn is each operation's place on its machine.
	turn []int32
	// time is, but for scale and origin, half-way between each operation's earliest and latest
	// time. It never falls along a job or a machine.
	time []int64
}

func newMember(s *shop.Shop, sequence []int32) member {
	m := member{sequence: sequence, turn: make([]int32, len(sequence)), time: make([]int64, len(sequence))}
	m.makespan = s.Decode(s.Order(sequence), m.time)
	turns := make([]int32, s.Machines)
	for _, op := range sequence {
		m.turn[op] = turns[s.Machine[op]]
		turns[s.Machine[op]]++
	}
	jobTail, machineTail := make([]int64, s.Jobs), make([]int64, s.Machines)
	for _, op := range slices.Backward(sequence) {
		job, machine := &jobTail[s.Job[op]], &machineTail[s.Machine[op]]
		tail := max(*job, *machine)
		m.time[op] -= tail
		*job, *machine = tail+s.Duration[op], tail+s.Duration[op]
	}
	return m
}

// distance adds up how many places each operation's turns are apart. It lies between the number of
// swaps that lead from a to b and twice that.
func distance(a, b member) (sum int64) {
	for op, turn := range a.turn {
		sum += int64(max(turn-b.turn[op], b.turn[op]-turn))
	}
	return sum
}
