package shoptest

import (
	"math"
	"slices"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// Tiny returns a shop of at most nine operations, with revisited machines and often zero durations.
func Tiny(seed uint64) *shop.Shop {
	stream := random.Stream(seed)
	s := &shop.Shop{Machines: 2 + stream.Below(2), First: []int32{0}}
	jobs, zeros := 2+stream.Below(2), 25*stream.Below(3)
	for range jobs {
		for range 9/jobs - stream.Below(2) {
			duration := int64(1 + stream.Below(9))
			if stream.Below(100) < zeros {
				duration = 0
			}
			addOperation(s, int32(stream.Below(s.Machines)), duration)
		}
		endJob(s)
	}
	return s
}

// Optimum decodes every order of a tiny shop, and returns the least makespan.
func Optimum(s *shop.Shop) int64 {
	least, next := int64(math.MaxInt64), slices.Clone(s.First)
	var extend func(order []int32)
	extend = func(order []int32) {
		if len(order) == s.Operations() {
			least = min(least, s.Decode(order, nil))
		}
		for j := range s.Jobs {
			if next[j] < s.First[j+1] {
				next[j]++
				extend(append(order, int32(j)))
				next[j]--
			}
		}
	}
	extend(make([]int32, 0, s.Operations()))
	return least
}

// Uneven returns a shop whose jobs have 1 to longestJob operations on any machines, some of duration 0.
func Uneven(seed uint64, jobs, machines, longestJob int) *shop.Shop {
	stream := random.Stream(seed)
	s := &shop.Shop{Machines: machines, First: []int32{0}}
	for range jobs {
		for range 1 + stream.Below(longestJob) {
			addOperation(s, int32(stream.Below(machines)), int64(stream.Below(20)))
		}
		endJob(s)
	}
	return s
}
