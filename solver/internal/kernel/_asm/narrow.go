package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These follow narrow_amd64.go.
const (
	jobBits       = 0xff << 13
	stepBits      = 0xff1f07ff
	snapshotBytes = 256
)

type narrow struct{ state }

func (n narrow) sameJob(i, j GPVirtual) {
	differ := GP32()
	MOVL(n.field("words").Idx(i, 4), differ)
	XORL(n.field("words").Idx(j, 4), differ)
	TESTL(U32(jobBits), differ)
}

// movedJob is one of a swap's two jobs.
type movedJob struct {
	// row is the job's first entry in table and position.
	row      GPVirtual
	position VecVirtual
	// far is the entry of its operation that lands at the other end of the swap.
	far GPVirtual
	// job is its slot, placed as in a word. words[k] replaces its k-th word in the candidate.
	job   VecVirtual
	words [2]VecVirtual
}

// swap turns any vector of the current order's words into the candidate's, with two permutations.
type swap struct {
	delayed, advanced movedJob
	i, j, jobBits     VecVirtual
}

func (n narrow) swap(i, j GPVirtual) swap {
	s := swap{i: splat16(i), j: splat16(j), jobBits: splat32(jobBits)}
	s.delayed, s.advanced = n.jobAt(s, i), n.jobAt(s, j)
	n.shift(s, s.delayed, ADDL, -1)
	n.shift(s, s.advanced, SUBL, 1)
	n.land(s.delayed, s.i, s.advanced.far)
	n.land(s.advanced, s.j, s.delayed.far)
	return s
}

// jobAt returns the job at a position, with its words yet to be filled in.
func (n narrow) jobAt(s swap, p GPVirtual) movedJob {
	m := movedJob{row: GP64(), far: GP64(), job: ZMM(), words: [2]VecVirtual{ZMM(), ZMM()}}
	word := n.field("words").Idx(p, 4)
	VPANDD_BCST(word, s.jobBits, m.job)
	MOVL(word, m.far.As32())
	RORXL(U8(8), m.far.As32(), m.row.As32())
	ANDL(U32(jobBits>>8), m.row.As32())
	m.position = vectorAt(n.field("position").Idx(m.row, 2))
	return m
}

// within marks the job's operations whose positions compare so with i and j.
func (s swap) within(m movedJob, withI, withJ U8) OpmaskVirtual {
	mask := K()
	VPCMPUW(withI, s.i, m.position, mask)
	VPCMPUW(withJ, s.j, m.position, mask, mask)
	return mask
}

// shift gives each appearance of the job inside the swap the operation before or after its own.
func (n narrow) shift(s swap, m movedJob, toward func(Op, Op), direction int) {
	inside, upper, count := s.within(m, greater, less), K(), GP32()
	KMOVD(inside, count)
	POPCNTL(count, count)
	ANDL(U8(31), m.far.As32())
	ADDL(m.row.As32(), m.far.As32())
	toward(count, m.far.As32())
	KSHIFTRD(U8(16), inside, upper)
	for half, mask := range []Op{inside, upper} {
		row := n.field("table").Idx(m.row, 4).Offset(64 * half)
		VPBLENDMD(row.Offset(4*direction), vectorAt(row), mask, m.words[half])
	}
}

// land puts the other job's far operation in the place of this job's at the end of the swap.
func (n narrow) land(m movedJob, end VecVirtual, other GPVirtual) {
	at := K()
	VPCMPEQW(end, m.position, at)
	VPBROADCASTD(n.field("table").Idx(other, 4), at, m.words[0])
	KSHIFTRD(U8(16), at, at)
	VPBROADCASTD(n.field("table").Idx(other, 4), at, m.words[1])
}

func (s swap) apply(words VecVirtual) {
	jobs, delayed, advanced := ZMM(), K(), K()
	VPANDD(s.jobBits, words, jobs)
	VPCMPEQD(s.delayed.job, jobs, delayed)
	VPCMPEQD(s.advanced.job, jobs, advanced)
	VPERMI2D(s.delayed.words[1], s.delayed.words[0], delayed, words)
	VPERMI2D(s.advanced.words[1], s.advanced.words[0], advanced, words)
}

// unpack turns words into steps: the duration in the lower half, then a byte for each slot.
func unpack(words, stepBits Op) {
	VPROLD(U8(11), words, words)
	VPANDD(stepBits, words, words)
}

// decode adds the whole step to a time: the slots' bytes fall away when 16 bits are stored.
func (n narrow) decode(step Mem, times string) {
	jobSlot, machineSlot, end, other := GP64(), GP64(), GP32(), GP32()
	MOVBLZX(step.Offset(3), jobSlot.As32())
	MOVBLZX(step.Offset(2), machineSlot.As32())
	job, machine := n.field(times).Idx(jobSlot, 2), n.field(times).Idx(machineSlot, 2)
	MOVWLZX(job, end)
	MOVWLZX(machine, other)
	CMPL(end, other)
	CMOVLCS(other, end)
	ADDL(step, end)
	MOVW(end.As16(), job)
	MOVW(end.As16(), machine)
}

// decodeInward decodes steps from forward on, and as many from before backward down.
func (n narrow) decodeInward(forward, backward Mem, steps int) {
	for k := range steps {
		n.decode(forward.Offset(4*k), "front")
		n.decode(backward.Offset(-4-4*k), "back")
	}
}

// eachVector emits do for each vector of a snapshot that the shop uses.
func (n narrow) eachVector(do func(offset int)) {
	done := newLabel("vectors")
	for v := range snapshotBytes / 64 {
		if v > 0 {
			CMPQ(n.field("vectors"), U8(v))
			JEQ(done)
		}
		do(64 * v)
	}
	place(done)
}

// cuts returns the nearest cuts that enclose the swap.
func (n narrow) cuts(i, j GPVirtual) (low, high GPVirtual) {
	low, high, shift := GP64(), GP64(), n.load("blockShift")
	SHRXQ(shift, i, low)
	SHRXQ(shift, j, high)
	INCQ(high)
	return low, high
}

func (n narrow) positionOf(cut GPVirtual) GPVirtual {
	p := copyOf(cut)
	IMULQ(n.field("blockLength"), p)
	return p
}

// snapshot returns the offset of the snapshot of a cut that sides selects. Without sides it is the first.
func snapshot(cut GPVirtual, sides Op) GPVirtual {
	if sides == nil {
		offset := GP64()
		RORXQ(U8(64-9), cut, offset)
		return offset
	}
	offset := snapshotAt(cut, sides)
	SHLQ(U8(8), offset)
	return offset
}

func (n narrow) startFrom(heads, tails GPVirtual) {
	n.eachVector(func(offset int) {
		VMOVDQU32(vectorAt(n.field("heads").Idx(heads, 1).Offset(offset)), n.field("front").Offset(offset))
		VMOVDQU32(vectorAt(n.field("tails").Idx(tails, 1).Offset(offset)), n.field("back").Offset(offset))
	})
}

func (n narrow) longestPaths(longest VecVirtual) {
	n.eachVector(func(offset int) {
		sum := vectorAt(n.field("front").Offset(offset))
		VPADDUSW(n.field("back").Offset(offset), sum, sum)
		VPMAXUW(sum, longest, longest)
	})
}

// unpackSteps writes the candidate's steps from position p to q, and returns their array.
func (n narrow) unpackSteps(s swap, p, q GPVirtual, stepBits VecVirtual) Mem {
	steps, at := n.field("steps"), copyOf(p)
	Label("unpack")
	for _, offset := range []int{0, 64} {
		words := vectorAt(n.field("words").Idx(at, 4).Offset(offset))
		s.apply(words)
		unpack(words, stepBits)
		VMOVDQU32(words, steps.Idx(at, 4).Offset(offset))
	}
	ADDQ(U8(32), at)
	CMPQ(at, q)
	JCS(LabelRef("unpack"))
	return steps
}

func narrowPropose() {
	n := narrow{routine("narrowPropose", "narrowState", "int64")}
	i, j, rare := n.draw(n.sameJob)
	s := n.swap(i, j)
	n.storeRows(s)

	first, last := n.plan(n.cuts(i, j))
	n.startFrom(snapshot(first, n.cut("kept", "headSides")), snapshot(last, n.cut("kept", "tailSides")))

	p, q, bits, longest := n.positionOf(first), n.positionOf(last), splat32(stepBits), zeroVector()
	Comment("All steps are made before the first is decoded, or the decoder would wait for them in each block.")
	steps := n.unpackSteps(s, p, q, bits)

	Label("block")
	end := copyOf(p)
	ADDQ(n.field("blockLength"), end)
	Label("eight")
	n.decodeInward(steps.Idx(p, 4), steps.Idx(q, 4), 8)
	ADDQ(U8(8), p)
	SUBQ(U8(8), q)
	CMPQ(p, end)
	JNE(LabelRef("eight"))
	INCQ(first)
	DECQ(last)
	heads, tails := snapshot(first, n.cut("kept", "headSides")), snapshot(last, n.cut("kept", "tailSides"))
	n.eachVector(func(offset int) {
		front, back := vectorAt(n.field("front").Offset(offset)), vectorAt(n.field("back").Offset(offset))
		VMOVDQU32(front, n.field("heads").Idx(heads, 1).Offset(offset))
		VMOVDQU32(back, n.field("tails").Idx(tails, 1).Offset(offset))
		VPMAXUW(front, back, front)
		VPMAXUW(front, longest, longest)
	})
	CMPQ(p, q)
	JNE(LabelRef("block"))
	n.longestPaths(longest)
	returnLargest(longest)
	rare()
}

func (s swap) rows() []VecVirtual { return append(s.delayed.words[:], s.advanced.words[:]...) }

func (n narrow) storeRows(s swap) {
	for k, words := range s.rows() {
		VMOVDQU32(words, n.field("swapped").Offset(64*k))
	}
}

func narrowKeep() {
	n := narrow{routine("narrowKeep", "narrowState", "")}
	i, j := n.load("i"), n.load("j")
	s := swap{i: splat16(i), j: splat16(j), jobBits: splat32(jobBits)}
	s.delayed, s.advanced = n.jobAt(s, i), n.jobAt(s, j)
	for k, words := range s.rows() {
		VMOVDQU32(n.field("swapped").Offset(64*k), words)
	}
	n.keep(s, i, j)
	finish(nil)
}

// keep makes the words and positions those of the candidate.
func (n narrow) keep(s swap, i, j GPVirtual) {
	Comment("An unused position is the largest number unsigned, and the least signed.")
	delayed, advanced := n.field("position").Idx(s.delayed.row, 2), n.field("position").Idx(s.advanced.row, 2)
	VPMINUW(delayed.Offset(2), s.j, s.within(s.delayed, atLeast, atMost), s.delayed.position)
	VPMAXSW(advanced.Offset(-2), s.i, s.within(s.advanced, atLeast, atMost), s.advanced.position)
	VMOVDQU32(s.delayed.position, delayed)
	VMOVDQU32(s.advanced.position, advanced)

	ANDQ(I8(-16), i)
	Label("rewrite")
	words := vectorAt(n.field("words").Idx(i, 4))
	s.apply(words)
	VMOVDQU32(words, n.field("words").Idx(i, 4))
	ADDQ(U8(16), i)
	CMPQ(i, j)
	JLS(LabelRef("rewrite"))
}
