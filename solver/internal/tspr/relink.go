package tspr

import (
	"slices"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// member is a solution of the population.
type member struct {
	sequence []int32
	makespan int64
	// turn is each operation's place on its machine.
	turn []int32
}

func newMember(s *shop.Shop, sequence []int32, makespan int64) member {
	m := member{sequence, makespan, make([]int32, len(sequence))}
	next := map[int32]int32{}
	for _, op := range sequence {
		m.turn[op] = next[s.Machine[op]]
		next[s.Machine[op]]++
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

// relink walks from one sequence towards a guide by so many swaps of neighbours on a machine, or
// until it is there. It only ever swaps neighbours of the sequence that the guide has the other way
// round, so jobs keep their order, and whatever the two agree on stays.
func relink(s *shop.Shop, from, guide []int32, swaps int64, stream *random.Stream) []int32 {
	// The walk sorts the guide's places.
	place, machine := make([]int32, len(guide)), make([]int32, len(guide))
	for i, op := range guide {
		place[op], machine[i] = int32(i), s.Machine[op]
	}
	walk := slices.Clone(from)
	for i, op := range walk {
		walk[i] = place[op]
	}
	// open lists each i where walk[i] > walk[i+1], once.
	var open []int32
	for i := range len(walk) - 1 {
		if walk[i] > walk[i+1] {
			open = append(open, int32(i))
		}
	}
	for steps := 0; swaps > 0 && len(open) > 0 && steps < maxRelinkSteps; steps++ {
		k := stream.Below(len(open))
		i := open[k]
		open[k] = open[len(open)-1]
		open = open[:len(open)-1]
		high, low := walk[i], walk[i+1]
		walk[i], walk[i+1] = low, high
		if machine[high] == machine[low] {
			swaps--
		}
		if i > 0 && walk[i-1] > low && walk[i-1] < high {
			open = append(open, i-1)
		}
		if int(i)+2 < len(walk) && walk[i+2] > low && walk[i+2] < high {
			open = append(open, i+1)
		}
	}
	for i, p := range walk {
		walk[i] = guide[p]
	}
	return walk
}

// maxRelinkSteps keeps a walk to some milliseconds.
const maxRelinkSteps = 1 << 20
