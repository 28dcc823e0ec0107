package kernel

import (
	"math/bits"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

type moment interface{ int32 | int64 }

// step is an operation as the decoder needs it. Jobs and machines are slots of one array of times.
type step[T moment] struct {
	job, machine uint32
	duration     T
}

// blockWalk decodes only the blocks of positions that a swap touches. At each cut between blocks it
// keeps the heads (when each slot is free, decoding from the front) and the tails (the same from the
// back). At any cut, the makespan is the largest head + tail of a slot.
type blockWalk[T moment] struct {
	stream random.Stream
	// steps is by position, padded to whole blocks, and shows the candidate while there is one.
	steps []step[T]
	// stepOf and position are by operation, operationAt by position. They show the current order.
	stepOf                []step[T]
	position, operationAt []int32

	slots, blockShift int
	heads, tails      []T
	// Heads are valid up to the cut lastHead, and tails from the cut firstTail on.
	lastHead, firstTail int
	front, back         []T

	// The candidate swaps positions i < j. That delays the operations from delayed[0] to delayed[1]
	// by one appearance of their job, and advances those from advanced[0] to advanced[1].
	pending            bool
	i, j               int
	delayed, advanced  [2]int32
	current, candidate int64
}

func newBlockWalk[T moment](s *shop.Shop, order []int32, stream random.Stream) *blockWalk[T] {
	machineSlot, slots := machineSlots(s)
	// Blocks grow with the slots, so that all snapshots together stay within a multiple of the operations.
	blockShift := max(3, bits.Len(uint(slots))-2)
	blocks := (len(order)-1)>>blockShift + 1
	w := &blockWalk[T]{
		stream: stream, steps: make([]step[T], blocks<<blockShift), stepOf: make([]step[T], len(order)),
		slots: slots, blockShift: blockShift, firstTail: blocks,
		heads: make([]T, (blocks+1)*slots), tails: make([]T, (blocks+1)*slots),
		front: make([]T, slots), back: make([]T, slots),
		current: s.Decode(order, nil),
	}
	w.position, w.operationAt = place(s, order)
	// A zero step, which pads the last block, changes nothing.
	for op, p := range w.position[:len(order)] {
		w.stepOf[op] = step[T]{uint32(s.Job[op]), machineSlot[s.Machine[op]], T(s.Duration[op])}
		w.steps[p] = w.stepOf[op]
	}
	return w
}

// machineSlots numbers the machines in use, after the jobs.
func machineSlots(s *shop.Shop) (slotOf []uint32, slots int) {
	slotOf, slots = make([]uint32, s.Machines), s.Jobs
	for _, m := range s.Machine {
		if slotOf[m] == 0 {
			slotOf[m] = uint32(slots)
			slots++
		}
	}
	return slotOf, slots
}

// place returns each operation's position in order, and the operation at each position.
func place(s *shop.Shop, order []int32) (position, operationAt []int32) {
	position, operationAt = make([]int32, len(order)), make([]int32, len(order))
	next := append([]int32(nil), s.First...)
	for p, job := range order {
		position[next[job]], operationAt[p] = int32(p), next[job]
		next[job]++
	}
	return position, operationAt
}

func (w *blockWalk[T]) Propose() int64 {
	w.drop()
	n := len(w.operationAt)
	i, j := w.stream.Below(n), w.stream.Below(n)
	for w.steps[i].job == w.steps[j].job {
		j = w.stream.Below(n)
	}
	w.i, w.j = min(i, j), max(i, j)
	low, high := w.cuts()
	w.refresh(low, high)
	w.patch()
	copy(w.front, w.snapshot(w.heads, low))
	copy(w.back, w.snapshot(w.tails, high))
	decodeInward(w.steps[low<<w.blockShift:high<<w.blockShift], w.front, w.back)
	w.candidate = int64(longestPath(w.front, w.back))
	return w.candidate
}

func (w *blockWalk[T]) ProposeNoWorse(limit int64) (makespan, proposed int64) {
	for {
		makespan = w.Propose()
		if proposed++; makespan <= w.current || proposed >= limit {
			return makespan, proposed
		}
	}
}

// cuts returns the nearest cuts that enclose the swap.
func (w *blockWalk[T]) cuts() (low, high int) { return w.i >> w.blockShift, w.j>>w.blockShift + 1 }

func (w *blockWalk[T]) snapshot(all []T, cut int) []T { return all[cut*w.slots:][:w.slots] }

func (w *blockWalk[T]) block(b int) []step[T] { return w.steps[b<<w.blockShift : (b+1)<<w.blockShift] }

// refresh makes the heads at the cut low and the tails at the cut high valid.
func (w *blockWalk[T]) refresh(low, high int) {
	for ; w.lastHead < low; w.lastHead++ {
		heads := w.snapshot(w.heads, w.lastHead+1)
		copy(heads, w.snapshot(w.heads, w.lastHead))
		decodeForward(w.block(w.lastHead), heads)
	}
	for ; w.firstTail > high; w.firstTail-- {
		tails := w.snapshot(w.tails, w.firstTail-1)
		copy(tails, w.snapshot(w.tails, w.firstTail))
		decodeBackward(w.block(w.firstTail-1), tails)
	}
}

// patch makes steps show the candidate.
func (w *blockWalk[T]) patch() {
	steps, stepOf, position, i, j := w.steps, w.stepOf, w.position, int32(w.i), int32(w.j)
	a, b := w.operationAt[i], w.operationAt[j]
	w.delayed[0], w.advanced[1] = a, b
	for job := stepOf[a].job; int(a+1) < len(stepOf) && position[a+1] < j && stepOf[a+1].job == job; a++ {
		steps[position[a+1]] = stepOf[a]
	}
	for job := stepOf[b].job; b > 0 && position[b-1] > i && stepOf[b-1].job == job; b-- {
		steps[position[b-1]] = stepOf[b]
	}
	steps[j], steps[i] = stepOf[a], stepOf[b]
	w.delayed[1], w.advanced[0], w.pending = a, b, true
}

func (w *blockWalk[T]) drop() {
	if w.pending {
		w.restore(w.delayed)
		w.restore(w.advanced)
		w.pending = false
	}
}

func (w *blockWalk[T]) restore(operations [2]int32) {
	steps, stepOf := w.steps, w.stepOf[operations[0]:operations[1]+1]
	for k, p := range w.position[operations[0] : operations[1]+1] {
		steps[p] = stepOf[k]
	}
}

func (w *blockWalk[T]) Keep() {
	position, operationAt := w.position, w.operationAt
	for op, p := w.delayed[1], int32(w.j); op >= w.delayed[0]; op-- {
		operationAt[p] = op
		position[op], p = p, position[op]
	}
	for op, p := w.advanced[0], int32(w.i); op <= w.advanced[1]; op++ {
		operationAt[p] = op
		position[op], p = p, position[op]
	}
	w.lastHead, w.firstTail = w.cuts()
	w.current, w.pending = w.candidate, false
}

func (w *blockWalk[T]) Candidate(order []int32) {
	for p := range order {
		order[p] = int32(w.steps[p].job)
	}
}

func (w *blockWalk[T]) State(order []int32) random.Stream {
	w.drop()
	w.Candidate(order)
	return w.stream
}
