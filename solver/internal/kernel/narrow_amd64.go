//go:build !purego

package kernel

import (
	"math"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// The shapes that narrowWalk holds. All 242 classic instances are among them.
const (
	narrowSlots    = 128
	narrowMachines = 32
	narrowDuration = 1<<11 - 1
	// A job's row has room for its operations and one unused entry.
	narrowRow       = 32
	narrowPositions = narrowSlots * narrowRow
)

// A word is an operation in 32 bits. From the lowest: its index in its job (5 bits, where a vector
// permutation looks for an index), its machine's slot (5), its slack marks (3), its job's slot (8)
// and its duration (11). Machines have the first slots.
type word uint32

const (
	machineShift  = 5
	markShift     = 10
	jobShift      = 13
	durationShift = 21
	allMarks      = 7 << markShift
)

func (w word) job() uint8      { return uint8(w >> jobShift) }
func (w word) machine() uint8  { return uint8(w>>machineShift) % narrowMachines }
func (w word) duration() int32 { return int32(w >> durationShift) }

// entry returns the operation's index in narrowState's table and position.
func (w word) entry() int { return int(w.job())*narrowRow + int(w%narrowRow) }

const (
	drawsAhead = 256
	// padding is what vectors may reach past the end of an array's content.
	padding = 64
	// operationsPerSift, divided by the shop's operations, is the number of FEs that take about 100 µs.
	operationsPerSift = 1 << 17
)

type narrowTimes [narrowSlots]uint16

// look is a candidate, ready to be decoded between two snapshots.
type look struct {
	// The assembly alone uses these.
	i, j, drawn, mark, heads, tails, count, _ uint64
	steps                                     [narrowPositions + padding]uint32
}

// narrowState is all that the assembly reads and writes. The arrays come first, so that they are aligned.
type narrowState struct {
	front, back narrowTimes
	// Two looks take turns, so that the next is gathered while this one is decoded.
	look, nextLook look
	// idle holds steps that change nothing.
	idle [16]uint32
	// swapped holds the rows of the candidate's two jobs, as they replace the words of the current order.
	swapped [2][narrowRow]word
	// words is the current order by position, padded with words that change nothing.
	words [narrowPositions + padding]word
	// table and position have a row for each job's slot. Unused positions are 0xffff.
	table        [(narrowSlots + 1) * narrowRow]word
	position     [(narrowSlots + 1) * narrowRow]uint16
	heads, tails [2 * (maxBlocks + 2)]narrowTimes
	// markFor[(j-i)/8] marks the operations that the first look at a swap leaves out.
	markFor [narrowPositions / 8]word

	// The walk has taken drawn draws from start. draws[k] is the position that draw firstDraw+k gives.
	// lanes[k] is what k+1 draws add to a stream.
	lanes            [8]random.Stream
	draws            [drawsAhead + padding]uint16
	start            random.Stream
	firstDraw, drawn uint64

	// vectors is the length of a snapshot. oddBlocks is 1 if a vector of words spans two blocks.
	operations, vectors, blocks, blockShift, blockLength, oddBlocks uint64
	cuts, kept                                                      cuts

	// The candidate swaps positions i < j.
	i, j               uint64
	current, remaining int64
}

// narrowPropose is wideWalk.Propose. If a time overflows, it returns at least narrowWalk.ceiling.
//
//go:noescape
func narrowPropose(s *narrowState) int64

// narrowSift is wideWalk.ProposeNoWorse, counting s.remaining down. It needs all first snapshots valid.
// It first looks at a long swap without the operations that have much slack: that gives a lower
// bound, which is mostly enough to drop it. An overflow can make a worse candidate pass.
//
//go:noescape
func narrowSift(s *narrowState) int64

// narrowKeep makes the words and positions those of the candidate.
//
//go:noescape
func narrowKeep(s *narrowState)

// narrowRepair makes all first snapshots valid again after a change between positions i and j.
//
//go:noescape
func narrowRepair(s *narrowState)

// narrowWalk keeps times in 16 bits, and never changes the order for a candidate: it replaces the
// words of the two jobs in vectors on their way to the decoder, which takes no branch.
type narrowWalk struct {
	*narrowState
	shop     *shop.Shop
	machines int
	// A block that starts with all times below ceiling cannot overflow.
	ceiling   int64
	candidate int64
	// sifting is true while all first snapshots are valid, and cuts is out of use.
	sifting   bool
	siftLimit int64
	slack     slack
}

func newNarrowWalk(s *shop.Shop, machines int, blockShift, blocks uint64, ceiling int64) *narrowWalk {
	n := s.Operations()
	w := &narrowWalk{
		narrowState: new(narrowState), shop: s, machines: machines, ceiling: ceiling,
		siftLimit: operationsPerSift / int64(max(n, 128)), slack: slack{of: make([]int32, n)},
	}
	w.operations, w.vectors = uint64(n), uint64(s.Jobs+machines+31)/32
	w.blocks, w.blockShift, w.blockLength, w.oddBlocks = blocks, blockShift, 1<<blockShift, 8>>blockShift
	for k := range w.lanes {
		w.lanes[k] = random.Stream(0).Skip(uint64(k + 1))
	}
	for slot := range w.idle {
		w.idle[slot] = uint32(slot<<24 | slot<<16)
	}
	for k := range w.position {
		w.position[k] = math.MaxUint16
	}
	for p := n; p < int(blocks<<blockShift)+padding; p++ {
		slot := word(p % machines)
		w.words[p] = slot<<machineShift | slot<<jobShift | allMarks
	}
	for k := range n/8 + 1 {
		w.markFor[k] = markFor(8*k+4, s.Jobs)
	}
	return w
}

func (w *narrowWalk) standAt(order []int32, stream random.Stream, makespan int64) {
	s := w.shop
	machineSlot, _ := machineSlots(s, 0)
	for op, p := range positions(s, order) {
		job := s.Job[op]
		o := word(int32(op)-s.First[job]) | word(machineSlot[s.Machine[op]])<<machineShift |
			word(int32(w.machines)+job)<<jobShift | word(s.Duration[op])<<durationShift
		w.words[p], w.table[o.entry()], w.position[o.entry()] = o, o, uint16(p)
	}
	w.start, w.drawn, w.firstDraw = stream, 0, 1
	w.cuts, w.sifting, w.current = cuts{firstTail: w.blocks}, false, makespan
}

func (w *narrowWalk) Propose() int64 {
	w.sifting = false
	w.candidate = narrowPropose(w.narrowState)
	return w.candidate
}

func (w *narrowWalk) ProposeNoWorse(limit int64) (makespan, proposed int64) {
	if !w.sifting {
		w.cuts, w.sifting = cuts{lastHead: w.blocks - 1, firstTail: 1}, true
		w.i, w.j = 0, w.operations-1
		narrowRepair(w.narrowState)
	}
	for {
		if w.slack.fesLeft <= 0 {
			w.slack.mark(w.narrowState)
		}
		most := min(limit-proposed, w.siftLimit)
		w.remaining = most
		w.candidate = narrowSift(w.narrowState)
		w.slack.fesLeft -= most - w.remaining
		if proposed += most - w.remaining; w.candidate <= w.current || proposed >= limit {
			return w.candidate, proposed
		}
	}
}

// proposeAgain evaluates the candidate as Propose would have.
func (w *narrowWalk) proposeAgain() int64 {
	w.drawn -= 2
	w.firstDraw, w.draws[0], w.draws[1] = w.drawn, uint16(w.i), uint16(w.j)
	makespan := w.Propose()
	w.firstDraw = w.drawn + 1
	return makespan
}

func (w *narrowWalk) Keep() {
	narrowKeep(w.narrowState)
	w.current = w.candidate
	if w.sifting {
		narrowRepair(w.narrowState)
	} else {
		w.cuts = w.kept
	}
}

func (w *narrowWalk) Candidate(order []int32) {
	w.State(order)
	order[w.i], order[w.j] = order[w.j], order[w.i]
}

func (w *narrowWalk) State(order []int32) random.Stream {
	for p, o := range w.words[:len(order)] {
		order[p] = int32(o.job()) - int32(w.machines)
	}
	return w.start.Skip(w.drawn)
}
