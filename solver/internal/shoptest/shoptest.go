// Package shoptest makes seeded shops for tests: classic ones, and the odd shapes that fast code gets wrong.
package shoptest

import (
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// Classic returns a shop in which each job visits each machine once, for 1 to longest time units.
func Classic(seed uint64, jobs, machines, longest int) *shop.Shop {
	stream := random.Stream(seed)
	s := &shop.Shop{Machines: machines, First: []int32{0}}
	route := make([]int32, machines)
	for m := range route {
		route[m] = int32(m)
	}
	for range jobs {
		stream.Shuffle(route)
		for _, machine := range route {
			addOperation(s, machine, int64(1+stream.Below(longest)))
		}
		endJob(s)
	}
	return s
}

// Odd returns a shop of at least two jobs. Over a few dozen seeds there are uneven and very long jobs,
// revisited and unused machines, a single machine, many jobs, and durations from all zero to huge.
func Odd(seed uint64) *shop.Shop {
	stream := random.Stream(seed)
	oneOf := func(values ...int) int { return values[stream.Below(len(values))] }
	jobs := 2 + stream.Below(oneOf(1, 4, 12, 12, 40, 150))
	used := 1 + stream.Below(oneOf(1, 3, 10, 10, 40, 140))
	longestJob := min(oneOf(1, 3, 10, 20, 32, 80), 1200/jobs)
	even, zeros := oneOf(0, 1) == 1, oneOf(0, 0, 0, 0, 0, 10, 10, 50, 90, 100)
	durationBits := oneOf(1, 3, 7, 7, 7, 7, 10, 13, 22, 28, 42)
	spacing := oneOf(1, 1, 3)

	s := &shop.Shop{Machines: used*spacing + oneOf(0, 0, 2), First: []int32{0}}
	for range jobs {
		length := longestJob
		if !even {
			length = 1 + stream.Below(longestJob)
		}
		for range length {
			duration := 1 + int64(stream.Next()>>(64-durationBits))
			if stream.Below(100) < zeros {
				duration = 0
			}
			addOperation(s, int32(stream.Below(used)*spacing), duration)
		}
		endJob(s)
	}
	return s
}

func addOperation(s *shop.Shop, machine int32, duration int64) {
	s.Job = append(s.Job, int32(s.Jobs))
	s.Machine = append(s.Machine, machine)
	s.Duration = append(s.Duration, duration)
	s.Horizon += duration
}

func endJob(s *shop.Shop) {
	s.Jobs++
	s.First = append(s.First, int32(len(s.Job)))
}
