//go:build !purego

package kernel

import (
	"math"
	"slices"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

func newAVX512(s *shop.Shop, order []int32, stream random.Stream) Walk {
	_, machines := machineSlots(s, 0)
	slots, longest := s.Jobs+machines, slices.Max(s.Duration)
	if slots > narrowSlots || machines > narrowMachines || longest > narrowDuration {
		return nil
	}
	for j := range s.Jobs {
		if s.First[j+1]-s.First[j] >= narrowRow {
			return nil
		}
	}
	leastShift := 4
	if len(order) <= 160 && slots <= 32 {
		leastShift = 3
	}
	shift, blocks := divide(len(order), leastShift)
	ceiling := math.MaxUint16 - longest<<shift
	if ceiling < math.MaxInt16 {
		return nil
	}
	narrow, makespan := newNarrowWalk(s, machines, shift, blocks, ceiling), s.Decode(order, nil)
	narrow.standAt(order, stream, makespan)
	if s.Horizon <= math.MaxUint16 {
		return narrow
	}
	w := &wideningWalk{Walk: narrow, narrow: narrow, longest: longest, order: make([]int32, len(order))}
	if makespan >= ceiling {
		w.widen()
	}
	return w
}

// wideningWalk is for shops whose worst orders overflow 16 bits. It walks narrowly as long as
// makespans are below the ceiling, and widely while they are near it or above.
type wideningWalk struct {
	// Walk is narrow or wide, whichever is in use. Only then is wide not nil.
	Walk
	narrow  *narrowWalk
	wide    *wideWalk[int32]
	longest int64
	order   []int32
}

func (w *wideningWalk) widen() {
	stream := w.narrow.State(w.order)
	w.wide = newWideWalk(w.narrow.shop, w.order, stream, sweepOnePiece)
	w.Walk = w.wide
}

// isNarrow changes back to the narrow walk once the makespan is well below the ceiling.
func (w *wideningWalk) isNarrow() bool {
	if w.wide != nil && w.wide.current < w.narrow.ceiling*7/8 {
		stream := w.wide.State(w.order)
		w.narrow.standAt(w.order, stream, w.wide.current)
		w.Walk, w.wide = w.narrow, nil
	}
	return w.wide == nil
}

func (w *wideningWalk) Propose() int64 {
	if w.wide == nil || w.isNarrow() {
		drawn := w.narrow.drawn
		if makespan := w.narrow.Propose(); makespan < w.narrow.ceiling {
			return makespan
		}
		w.narrow.drawn = drawn
		w.widen()
	}
	return w.wide.Propose()
}

func (w *wideningWalk) ProposeNoWorse(limit int64) (makespan, proposed int64) {
	if !w.isNarrow() {
		return w.wide.ProposeNoWorse(limit)
	}
	for n := w.narrow; ; {
		makespan, more := n.ProposeNoWorse(limit - proposed)
		// The sift starts from times within the current makespan, and decodes at most three blocks more than the swap.
		if makespan <= n.current && n.current+int64(n.j-n.i+3*n.blockLength)*w.longest > math.MaxUint16 {
			makespan = n.proposeAgain()
		}
		if proposed += more; makespan <= n.current || proposed >= limit {
			return makespan, proposed
		}
	}
}
