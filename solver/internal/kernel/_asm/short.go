package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	drawsAhead = 256
	gamma      = 0x9e3779b97f4a7c15
)

// Predicates of VPCMP.
const (
	less    = U8(1)
	atMost  = U8(2)
	unequal = U8(4)
	atLeast = U8(5)
	greater = U8(6)
)

func splat32(v uint32) VecVirtual {
	r, z := GP32(), ZMM()
	MOVL(U32(v), r)
	VPBROADCASTD(r, z)
	return z
}

func splat64(v uint64) VecVirtual {
	r, z := GP64(), ZMM()
	MOVQ(U64(v), r)
	VPBROADCASTQ(r, z)
	return z
}

func splat16(r GPVirtual) VecVirtual {
	z := ZMM()
	VPBROADCASTW(r.As32(), z)
	return z
}

func vectorAt(m Mem) VecVirtual {
	z := ZMM()
	VMOVDQU32(m, z)
	return z
}

// refill moves drawBase past the draws used, and makes the next ones, eight at a time.
func (n state) refill(drawn GPVirtual) {
	base := GP64()
	ADDQ(n.field("firstDraw"), drawn)
	MOVQ(drawn, n.field("firstDraw"))
	MOVQ(U64(gamma), base)
	IMULQ(drawn, base)
	ADDQ(n.field("start"), base)
	counter, z, shifted := ZMM(), ZMM(), ZMM()
	VPBROADCASTQ(base, counter)
	VPADDQ(n.field("lanes"), counter, counter)
	first, second := splat64(0xbf58476d1ce4e5b9), splat64(0x94d049bb133111eb)
	XORL(drawn.As32(), drawn.As32())
	loop := newLabel("refill")
	place(loop)
	VPSRLQ(U8(30), counter, shifted)
	VPXORQ(counter, shifted, z)
	VPMULLQ(first, z, z)
	VPSRLQ(U8(27), z, shifted)
	VPXORQ(shifted, z, z)
	VPMULLQ(second, z, z)
	VPSRLQ(U8(31), z, shifted)
	VPXORQ(shifted, z, z)
	VPSRLQ(U8(32), z, z)
	VPMULUDQ_BCST(n.field("operations"), z, z)
	VPSRLQ(U8(32), z, z)
	VPMOVQW(z, z.AsX())
	VMOVDQU16(z.AsX(), n.field("draws").Idx(drawn, 2))
	VPADDQ_BCST(n.field("lanes").Offset(56), counter, counter)
	ADDQ(U8(8), drawn)
	CMPQ(drawn, U32(drawsAhead))
	JLS(loop)
	XORL(drawn.As32(), drawn.As32())
}

// draw takes the next swap i < j from the stream. The caller must emit the rare code out of line.
func (n state) draw(sameJob func(i, j GPVirtual)) (i, j GPVirtual, rare func()) {
	drawn, i, j := n.load("drawn"), GP64(), GP64()
	start, second, refillBoth, again := newLabel("draw"), newLabel("second"), newLabel("refillBoth"), newLabel("sameJob")
	SUBQ(n.field("firstDraw"), drawn)
	CMPQ(drawn, U32(drawsAhead))
	JCC(refillBoth)
	place(start)
	MOVWLZX(n.field("draws").Idx(drawn, 2), i.As32())
	INCQ(drawn)
	place(second)
	MOVWLZX(n.field("draws").Idx(drawn, 2), j.As32())
	INCQ(drawn)
	sameJob(i, j)
	JEQ(again)
	ADDQ(n.field("firstDraw"), drawn)
	MOVQ(drawn, n.field("drawn"))
	first := copyOf(i)
	CMPQ(i, j)
	CMOVQHI(j, i)
	CMOVQHI(first, j)
	MOVQ(i, n.field("i"))
	MOVQ(j, n.field("j"))
	return i, j, func() {
		place(again)
		CMPQ(drawn, U32(drawsAhead))
		JCS(second)
		n.refill(drawn)
		JMP(second)
		place(refillBoth)
		n.refill(drawn)
		JMP(start)
	}
}

func returnLargest(times VecVirtual) {
	upper, result := YMM(), GP64()
	VPTERNLOGD(U8(0x55), times, times, times)
	VEXTRACTI64X4(U8(1), times, upper)
	VPMINUW(upper, times.AsY(), upper)
	VEXTRACTI32X4(U8(1), upper, X0)
	VPMINUW(upper.AsX(), X0, X0)
	VPHMINPOSUW(X0, X0)
	VMOVD(X0, result.As32())
	NOTL(result.As32())
	MOVWLZX(result.As16(), result.As32())
	finish(result)
}

func zeroVector() VecVirtual {
	z := ZMM()
	VPXORD(z, z, z)
	return z
}

// upTo returns the bits of all cuts up to and including cut+offset.
func upTo(cut GPVirtual, offset int) GPVirtual {
	bits := GP64()
	MOVL(U32(2), bits.As32())
	SHLXQ(address(Mem{Base: cut, Disp: offset}), bits, bits)
	DECQ(bits)
	return bits
}

// plan is cuts.plan.
func (n state) plan(low, high GPVirtual) (first, last GPVirtual) {
	Comment("Decode from valid heads and tails, over an even number of blocks.")
	first, last = copyOf(low), copyOf(high)
	lowerTo(n.cut("cuts", "lastHead"), first)
	raiseTo(n.cut("cuts", "firstTail"), last)
	odd := address(Mem{Base: first, Index: last, Scale: 1})
	ANDL(U8(1), odd.As32())
	ADDQ(odd, last)
	CMPQ(n.field("blocks"), last)
	SBBQ(odd, odd)
	ADDQ(odd, first)
	ADDQ(odd, last)
	middle := address(Mem{Base: first, Index: last, Scale: 1})
	SHRQ(U8(1), middle)
	MOVQ(middle, n.cut("kept", "lastHead"))
	MOVQ(middle, n.cut("kept", "firstTail"))

	Comment("New snapshots outside the swap hold for the current order too.")
	written := upTo(middle, 0)
	XORQ(upTo(first, 0), written)
	n.changeSides("headSides", written, upTo(low, 0))
	lowerTo(middle, low)
	raiseTo(n.cut("cuts", "lastHead"), low)
	MOVQ(low, n.cut("cuts", "lastHead"))
	written = upTo(last, -1)
	XORQ(upTo(middle, -1), written)
	outside := upTo(high, -1)
	NOTQ(outside)
	n.changeSides("tailSides", written, outside)
	raiseTo(middle, high)
	lowerTo(n.cut("cuts", "firstTail"), high)
	MOVQ(high, n.cut("cuts", "firstTail"))
	return first, last
}

func (n state) changeSides(sides string, written, outside GPVirtual) {
	ANDQ(written, outside)
	XORQ(n.cut("cuts", sides), written)
	MOVQ(written, n.cut("kept", sides))
	XORQ(outside, n.cut("cuts", sides))
}
