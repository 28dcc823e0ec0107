//go:build !purego

package kernel

import "math"

// A drift keeps hardly any long swap. So it bets that each is worse: it puts those aside in a batch,
// and goes on with the short ones, which it evaluates at once. When the batch is full, one pass settles
// all its bets. If one is lost, the swaps that were kept after it are taken back.

// fesPerBatch bounds the time spent in assembly where few swaps count as long.
const fesPerBatch = 4 * row

// narrowSift proposes until a short swap is no worse than the current order, the batch is full, or
// s.remaining is down to 0. It needs all first snapshots valid. An overflow can make a worse swap pass.
//
//go:noescape
func narrowSift(s *narrowState) int64

// narrowSwap exchanges the jobs at positions i and j, and notes the changes in the batch.
//
//go:noescape
func narrowSwap(s *narrowState)

// narrowRepair makes all first snapshots valid again after a change between positions i and j.
//
//go:noescape
func narrowRepair(s *narrowState)

// keptSwap is a swap that was kept when so many lanes were filled.
type keptSwap struct{ i, j, lanes uint64 }

// reach is the length up to which a swap counts as short, in 256ths of a position. It affects only the
// speed, and settles where about one batch in ten has a lost bet.
type reach uint64

func (r reach) positions() uint64 { return uint64(r >> 8) }
func (r reach) afterWin() reach   { return r - r/128 }

func (r reach) afterLoss(operations uint64) reach { return min(r+r/14+16, reach(operations<<8)) }

func (w *narrowWalk) Drift(limit int64) (makespan, proposed int64) {
	if !w.drifting {
		w.startDrifting()
	}
	for w.candidate = w.current; w.candidate == w.current && proposed < limit; {
		most := min(limit-proposed, fesPerBatch)
		w.remaining = most
		w.fill()
		w.settle()
		proposed += most - w.remaining
	}
	return w.candidate, proposed
}

func (w *narrowWalk) startDrifting() {
	if w.batch == nil {
		w.batch, w.reach = newBatch(int(w.operations), w.shop.Jobs+w.machines), reach(w.operations<<7)
	}
	w.drifting, w.i, w.j = true, 0, w.operations-1
	narrowRepair(w.narrowState)
	for p := range w.operations {
		w.place(p)
	}
}

func (w *narrowWalk) firstSnapshots() cuts { return cuts{lastHead: w.blocks - 1, firstTail: 1} }

// fill goes on until the batch is full, or a short swap is better. That one is then the candidate.
func (w *narrowWalk) fill() {
	b := w.batch
	b.longestShort, w.keptSwaps = w.reach.positions(), w.keptSwaps[:0]
	for w.remaining > 0 && b.lanes < row && b.changes <= mostChanges-2*row {
		makespan := narrowSift(w.narrowState)
		// The sift starts from times within the current makespan, and decodes at most three blocks more than the swap.
		if makespan <= w.current && w.current+int64(w.j-w.i+3*w.blockLength)*w.longest > math.MaxUint16 {
			makespan = w.proposeAgain()
		}
		if makespan < w.current {
			w.candidate = makespan
			return
		}
		if makespan == w.current {
			w.keptSwaps = append(w.keptSwaps, keptSwap{w.i, w.j, b.lanes})
			narrowSwap(w.narrowState)
			narrowRepair(w.narrowState)
		}
	}
}

// proposeAgain evaluates the candidate as Propose would have, which leaves the first snapshots alone.
func (w *narrowWalk) proposeAgain() int64 {
	w.cuts = w.firstSnapshots()
	w.drawn -= 2
	w.firstDraw, w.draws[0], w.draws[1] = w.drawn, uint16(w.i), uint16(w.j)
	makespan := narrowPropose(w.narrowState)
	w.firstDraw = w.drawn + 1
	return makespan
}

// settle evaluates the batch, and goes back to the first of its swaps that is no worse.
func (w *narrowWalk) settle() {
	b, lane := w.batch, uint64(row)
	changes := w.placeChanges()
	if b.lanes > 0 {
		batchLink(b)
		free := uint32(firstPositionNode + 3*b.stride)
		for k := range changes {
			p, entry := uint64(b.changedAt[k]), b.changedEntry[k]
			free = b.recall(free, p, 1<<b.changedAfter[k]-1, w.table[entry-1].step(), w.table[entry].step(), w.table[entry+1].step())
		}
		lane = b.firstNoWorse(w.current)
	}
	if lane == row {
		w.reach = w.reach.afterWin()
		return
	}
	w.reach = w.reach.afterLoss(w.operations)
	for k := len(w.keptSwaps) - 1; k >= 0 && w.keptSwaps[k].lanes > lane; k-- {
		w.i, w.j = w.keptSwaps[k].i, w.keptSwaps[k].j
		w.exchange()
	}
	w.i, w.j, w.drawn, w.remaining = uint64(b.endAt[2*lane]), uint64(b.endAt[2*lane+1]), b.drawn[lane], b.remaining[lane]-1
	if w.candidate = int64(b.makespans[lane]); w.candidate == w.current {
		w.exchange()
	}
}

// exchange makes the swap of i and j, while the batch is empty. Doing it again undoes it.
func (w *narrowWalk) exchange() {
	narrowSwap(w.narrowState)
	narrowRepair(w.narrowState)
	w.placeChanges()
}

func (w *narrowWalk) placeChanges() (changes uint64) {
	for _, p := range w.batch.changedAt[:w.batch.changes] {
		w.place(uint64(p))
	}
	changes, w.batch.changes = w.batch.changes, 0
	return changes
}

func (w *narrowWalk) place(p uint64) {
	entry := w.words[p].entry()
	w.batch.place(p, w.table[entry-1].step(), w.table[entry].step(), w.table[entry+1].step())
}
