package kernel

type moment interface{ int32 | int64 }

// step is an operation as the decoder needs it. The zero step changes nothing.
type step[T moment] struct {
	job, machine uint32
	duration     T
}

// sweep decodes the blocks between two cuts from both ends, and stores a snapshot at each cut on the way.
type sweep[T moment] struct {
	// steps is by position, padded to whole blocks.
	steps []step[T]
	// heads and tails hold snapshots as long as front and back, which are whole vectors.
	heads, tails []T
	front, back  []T
	blockShift   uint64
	// The sweep starts at the cuts first and last, and ends pairs blocks further in from both.
	first, last, pairs uint64
	// kept chooses the snapshots. It agrees with the current order at the two cuts to start from.
	kept cuts
}

func (s *sweep[T]) snapshot(all []T, cut, sides uint64) []T {
	return all[int(snapshotAt(cut, sides))*len(s.front):][:len(s.front)]
}

// run returns the largest head + tail at the end, which is the makespan if the two ends have met.
func (s *sweep[T]) run() int64 {
	first, last, shift := s.first, s.last, s.blockShift%64
	front, back := s.snapshot(s.heads, first, s.kept.headSides), s.snapshot(s.tails, last, s.kept.tailSides)
	copy(s.front, front)
	copy(s.back, back)
	for range s.pairs {
		decodeInward(s.steps[first<<shift:(first+1)<<shift], s.steps[(last-1)<<shift:last<<shift], s.front, s.back)
		first, last = first+1, last-1
		copy(s.snapshot(s.heads, first, s.kept.headSides), s.front)
		copy(s.snapshot(s.tails, last, s.kept.tailSides), s.back)
	}
	var makespan T
	back = s.back[:len(s.front)]
	for slot, head := range s.front {
		makespan = max(makespan, head+back[slot])
	}
	return int64(makespan)
}

// decodeInward decodes one block forward and another backward.
//
//go:noinline
func decodeInward[T moment](forward, backward []step[T], heads, tails []T) {
	backward, tails = backward[:len(forward)], tails[:len(heads)]
	for p, f := range forward {
		b := backward[len(backward)-1-p]
		head := max(heads[f.job], heads[f.machine]) + f.duration
		heads[f.job], heads[f.machine] = head, head
		tail := max(tails[b.job], tails[b.machine]) + b.duration
		tails[b.job], tails[b.machine] = tail, tail
	}
}
