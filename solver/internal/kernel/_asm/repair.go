package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// repair renews the snapshots in one direction.
type repair struct {
	narrow
	snapshots, times string
	direction        int
	// scratch is where eight steps lie while they are decoded, and p is the position reached.
	scratch Mem
	cut, p  GPVirtual
	// changes is not zero if the last snapshot changed.
	changes VecVirtual
}

func narrowRepair() {
	n := narrow{routine("narrowRepair", "narrowState", "")}
	low, high := n.cuts(n.load("i"), n.load("j"))
	bits, scratch := splat32(stepBits), n.field("steps")
	n.startFrom(snapshot(low, nil), snapshot(high, nil))
	heads := repair{n, "heads", "front", 1, scratch, low, n.positionOf(low), ZMM()}
	tails := repair{n, "tails", "back", -1, scratch.Offset(64), copyOf(high), n.positionOf(high), ZMM()}

	Comment("Both directions cross the swap together.")
	Label("across")
	repairBlock(bits, heads, tails)
	CMPQ(heads.cut, high)
	JNE(LabelRef("across"))

	Comment("Then each goes on until it meets a snapshot unchanged.")
	for k, r := range []repair{heads, tails} {
		further, done := newLabel("further"), newLabel("done")
		place(further)
		changed := mask(VPTESTMD, r.changes, r.changes)
		KORTESTW(changed, changed)
		JEQ(done)
		CMPQ(r.cut, []Op{n.field("blocks"), U8(0)}[k])
		JEQ(done)
		repairBlock(bits, r)
		JMP(further)
		place(done)
	}
	finish(nil)
}

func repairBlock(stepBits VecVirtual, repairs ...repair) {
	left, eight := repairs[0].load("blockLength"), newLabel("eight")
	place(eight)
	for _, r := range repairs {
		words := YMM()
		VMOVDQU32(r.field("words").Idx(r.p, 4).Offset(min(0, 32*r.direction)), words)
		unpack(words, stepBits.AsY())
		VMOVDQU32(words, r.scratch)
		ADDQ(I8(8*r.direction), r.p)
	}
	for k := range 8 {
		for _, r := range repairs {
			r.decode(r.scratch.Offset(4*k*r.direction+max(0, -28*r.direction)), r.times)
		}
	}
	SUBQ(U8(8), left)
	JNE(eight)
	for _, r := range repairs {
		ADDQ(I8(r.direction), r.cut)
		at := snapshot(r.cut, nil)
		VPXORD(r.changes, r.changes, r.changes)
		r.eachVector(func(offset int) {
			now, stored := vectorAt(r.field(r.times).Offset(offset)), r.field(r.snapshots).Idx(at, 1).Offset(offset)
			VPTERNLOGD(U8(0xf6), stored, now, r.changes)
			VMOVDQU32(now, stored)
		})
	}
}
