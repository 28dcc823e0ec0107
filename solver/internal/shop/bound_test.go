package shop_test

import (
	"testing"

	"jsspd/solver/internal/shop"
	"jsspd/solver/internal/shoptest"
)

func TestLowerBoundNeverExceedsTheOptimum(t *testing.T) {
	for seed := range uint64(400) {
		s := shoptest.Tiny(seed)
		if bound, optimum := s.LowerBound(), shoptest.Optimum(s); bound > optimum {
			t.Fatalf("seed %d: bound %d, optimum %d", seed, bound, optimum)
		}
	}
}

// The preemptive optimum is the largest least head + load + least tail over all sets of a machine's operations.
func TestLowerBoundIsTheBestOverAllSetsOfOperations(t *testing.T) {
	for seed := range uint64(60) {
		s := shoptest.Uneven(seed, 2+int(seed%7), 4, 8)
		head, tail := make([]int64, s.Operations()), make([]int64, s.Operations())
		for op := range head {
			for other := s.First[s.Job[op]]; other < s.First[s.Job[op]+1]; other++ {
				if int(other) < op {
					head[op] += s.Duration[other]
				} else if int(other) > op {
					tail[op] += s.Duration[other]
				}
			}
		}
		var want int64
		for a := range head {
			for b := range tail {
				load, empty := int64(0), true
				for op, m := range s.Machine {
					if m == s.Machine[a] && head[op] >= head[a] && tail[op] >= tail[b] {
						load, empty = load+s.Duration[op], false
					}
				}
				if !empty {
					want = max(want, head[a]+load+tail[b])
				}
			}
		}
		if got := s.LowerBound(); got != want {
			t.Fatalf("seed %d: bound %d, want %d", seed, got, want)
		}
	}
}

func BenchmarkLowerBoundOfTwoMillionOperations(b *testing.B) {
	for name, s := range map[string]*shop.Shop{
		"square":    shoptest.Classic(1, 2000, 1000, 999),
		"many jobs": shoptest.Classic(1, 200_000, 10, 999),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.LowerBound()
			}
		})
	}
}
