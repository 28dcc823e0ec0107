//go:build !purego

package kernel

import (
	"math"
	"slices"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

const (
	narrowSlots     = 128
	narrowPositions = narrowSlots * row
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
func (w word) machine() uint8  { return uint8(w>>machineShift) % row }
func (w word) duration() int32 { return int32(w >> durationShift) }

// entry returns the operation's index in narrowState's table and position.
func (w word) entry() int { return int(w.job())*row + int(w%row) }

const (
	// padding is what vectors may reach past the end of an array's content.
	padding = 64
	// operationsPerSift, divided by the shop's operations, is the number of FEs that take about 100 µs.
	operationsPerSift = 1 << 17
)

//nolint:unused // The linter does not read assembly.
type narrowTimes [narrowSlots]uint16

// look is a candidate, ready to be decoded between two snapshots.
//
//nolint:unused // The linter does not read assembly.
type look struct {
	i, j, drawn, mark, heads, tails, count, _ uint64
	steps                                     [narrowPositions + padding]uint32
}

// narrowState is all that the assembly reads and writes. Its arrays are whole vectors, and so aligned.
//
//nolint:unused // The linter does not read assembly.
type narrowState struct {
	short
	front, back narrowTimes
	// Two looks take turns, so that the next is gathered while this one is decoded.
	look, nextLook look
	// idle holds steps that change nothing.
	idle [16]uint32
	// swapped holds the rows of the candidate's two jobs, as they replace the words of the current order.
	swapped [2][row]word
	// words is the current order by position, padded with words that change nothing.
	words [narrowPositions + padding]word
	// table and position have a row for each job's slot. Unused positions are 0xffff.
	table        [(narrowSlots + 1) * row]word
	position     [(narrowSlots + 1) * row]uint16
	heads, tails [2 * (maxBlocks + 2)]narrowTimes
	// markFor[(j-i)/8] marks the operations that the first look at a swap leaves out.
	markFor [narrowPositions / 8]word

	// vectors is the length of a snapshot. oddBlocks is 1 if a vector of words spans two blocks.
	vectors, blockShift, blockLength, oddBlocks uint64
}

// narrowPropose is wideWalk.Propose. If a time overflows, it returns at least s.ceiling.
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
	// longest is the longest duration, or 0 if no order can overflow.
	longest int64
	// sifting is true while all first snapshots are valid, and cuts is out of use.
	sifting   bool
	siftLimit int64
	slack     slack
}

func newNarrow(s *shop.Shop, order []int32, stream random.Stream) Walk {
	machines, fits := fitsShortWords(s)
	if !fits || s.Jobs+machines > narrowSlots {
		return nil
	}
	n, leastShift, longest := len(order), 4, slices.Max(s.Duration)
	if n <= 160 && s.Jobs+machines <= 32 {
		leastShift = 3
	}
	shift, blocks := divide(n, leastShift)
	// A block that starts with all times below the ceiling cannot overflow.
	ceiling := math.MaxUint16 - longest<<shift
	if ceiling < math.MaxInt16 {
		return nil
	}
	w := &narrowWalk{
		narrowState: new(narrowState), shop: s, machines: machines,
		siftLimit: operationsPerSift / int64(max(n, 128)), slack: slack{of: make([]int32, n)},
	}
	if s.Horizon > math.MaxUint16 {
		w.longest = longest
	}
	w.prepare(n, blocks, ceiling)
	w.vectors, w.blockShift, w.blockLength, w.oddBlocks = uint64(s.Jobs+machines+31)/32, shift, 1<<shift, 8>>shift
	for slot := range w.idle {
		w.idle[slot] = uint32(slot<<24 | slot<<16)
	}
	for k := range w.position {
		w.position[k] = math.MaxUint16
	}
	for p := n; p < int(blocks<<shift)+padding; p++ {
		slot := word(p % machines)
		w.words[p] = slot<<machineShift | slot<<jobShift | allMarks
	}
	for k := range n/8 + 1 {
		w.markFor[k] = markFor(8*k+4, s.Jobs)
	}
	return startShort(w, &w.short, s, order, stream)
}

func (w *narrowWalk) load(order []int32) {
	s := w.shop
	machineSlot, _ := machineSlots(s, 0)
	for op, p := range positions(s, order) {
		job := s.Job[op]
		o := word(int32(op)-s.First[job]) | word(machineSlot[s.Machine[op]])<<machineShift |
			word(int32(w.machines)+job)<<jobShift | word(s.Duration[op])<<durationShift
		w.words[p], w.table[o.entry()], w.position[o.entry()] = o, o, uint16(p)
	}
	w.sifting = false
}

func (w *narrowWalk) Propose() int64 {
	w.sifting = false
	w.candidate = narrowPropose(w.narrowState)
	return w.candidate
}

func (w *narrowWalk) ProposeNoWorse(limit int64) (makespan, proposed int64) {
	for {
		if !w.sifting {
			w.cuts, w.sifting = cuts{lastHead: w.blocks - 1, firstTail: 1}, true
			w.i, w.j = 0, w.operations-1
			narrowRepair(w.narrowState)
		}
		if w.slack.fesLeft <= 0 {
			w.slack.mark(w.narrowState)
		}
		most := min(limit-proposed, w.siftLimit)
		w.remaining = most
		w.candidate = narrowSift(w.narrowState)
		w.slack.fesLeft -= most - w.remaining
		// The sift starts from times within the current makespan, and decodes at most three blocks more than the swap.
		if w.candidate <= w.current && w.current+int64(w.j-w.i+3*w.blockLength)*w.longest > math.MaxUint16 {
			w.proposeAgain()
		}
		if proposed += most - w.remaining; w.candidate <= w.current || proposed >= limit {
			return w.candidate, proposed
		}
	}
}

// proposeAgain evaluates the candidate as Propose would have.
func (w *narrowWalk) proposeAgain() {
	w.drawn -= 2
	w.firstDraw, w.draws[0], w.draws[1] = w.drawn, uint16(w.i), uint16(w.j)
	w.Propose()
	w.firstDraw = w.drawn + 1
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
	w.swap(order)
}

func (w *narrowWalk) State(order []int32) random.Stream {
	for p, o := range w.words[:len(order)] {
		order[p] = int32(o.job()) - int32(w.machines)
	}
	return w.start.Skip(w.drawn)
}
