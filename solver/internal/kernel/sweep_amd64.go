//go:build !purego

package kernel

import (
	"math"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// Assembly cannot be preempted, and the garbage collector waits for it. So one call decodes at most
// stepsPerCall steps from each end, which takes about 100 µs.
const (
	stepsPerCall = 1 << 15
	avx2Slots    = 1 << 14
)

// sweep32 has the compiler write the offsets of a sweep's fields for the assembly.
type sweep32 sweep[int32]

// sweepAVX2 is sweep.run.
//
//go:noescape
func sweepAVX2(s *sweep[int32]) int64

var _ sweep32

func newAVX2(s *shop.Shop, order []int32, stream random.Stream) Walk {
	switch {
	case s.Horizon > math.MaxInt32 || s.Jobs+s.Machines > avx2Slots || len(order) > maxBlocks*stepsPerCall:
		return nil
	case len(order) > stepsPerCall:
		return newWideWalk(s, order, stream, sweepInPieces)
	}
	walk := newWideWalk(s, order, stream, sweepOnePiece)
	if machines, fits := fitsNarrowSlots(s); fits {
		return &batchWalk{wideWalk: walk, shop: s, slots: s.Jobs + machines}
	}
	return walk
}

// sweepOnePiece is where the goroutine can be preempted.
//
//go:noinline
func sweepOnePiece(s *sweep[int32]) int64 { return sweepAVX2(s) }

func sweepInPieces(s *sweep[int32]) (makespan int64) {
	for s.first < s.last {
		s.pairs = min((s.last-s.first)/2, stepsPerCall>>s.blockShift)
		makespan = sweepOnePiece(s)
		s.first, s.last = s.first+s.pairs, s.last-s.pairs
	}
	return makespan
}
