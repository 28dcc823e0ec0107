// Package kernel evaluates the swaps of the (1+1) algorithms. It gives exactly the makespans of
// shop.Decode for exactly the baseline's random swaps, and decides nothing about them.
package kernel

import (
	"math"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// Walk holds a current order and at most one candidate, which differs from it by a swap of two
// positions that hold different jobs. It needs a shop of at least two jobs.
type Walk interface {
	// Propose drops the last candidate unless it was kept, draws the next, and returns its makespan.
	Propose() (makespan int64)
	// ProposeNoWorse is Propose, repeated until a candidate is no worse than the current order, but at
	// most limit times. If there was none, makespan is some number above the current one.
	ProposeNoWorse(limit int64) (makespan, proposed int64)
	// Keep makes the candidate the current order. It must follow a proposal that gave an exact makespan.
	Keep()
	// Candidate writes the candidate to order. It must follow such a proposal too, before Keep.
	Candidate(order []int32)
	// State writes the current order, and returns the stream that the next swap will be drawn from.
	State(order []int32) random.Stream
}

// Variant is one implementation of Walk. All take the same path.
type Variant struct {
	Name string
	// New returns nil for a shop that the variant cannot hold.
	New func(s *shop.Shop, order []int32, stream random.Stream) Walk
}

// Variants returns those that this CPU and build can run, fastest first. The last holds every shop.
func Variants() []Variant { return []Variant{{"portable", newPortable}} }

// New starts a walk at order, with the fastest variant that can hold the shop.
func New(s *shop.Shop, order []int32, stream random.Stream) Walk {
	var walk Walk
	for _, variant := range Variants() {
		if walk = variant.New(s, order, stream); walk != nil {
			break
		}
	}
	return walk
}

func newPortable(s *shop.Shop, order []int32, stream random.Stream) Walk {
	if s.Horizon <= math.MaxInt32 {
		return newBlockWalk[int32](s, order, stream)
	}
	return newBlockWalk[int64](s, order, stream)
}
