package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// half is vector for AVX2.
func half(instruction func(...Op), operands ...Op) VecVirtual {
	y := YMM()
	instruction(append(operands, y)...)
	return y
}

func halfAt(m Mem) VecVirtual {
	y := YMM()
	VMOVDQU(m, y)
	return y
}

func zeroHalf() VecVirtual {
	y := YMM()
	VPXOR(y, y, y)
	return y
}

func all32(v int) Mem { return constant("all", 4, func(int) int { return v }) }

func linkAVX2() {
	b := linkRoutine("linkAVX2")
	stride, zero, open, strides := b.strideBytes(), zeroHalf(), zeroHalf(), YMM()
	VMOVD(stride.As32(), strides.AsX())
	VPBROADCASTD(strides.AsX(), strides)
	second := half(VPADDD, firstNodes(), strides)
	b.link(stride, 32, func(at positions) {
		taken := halfAt(at.field("ends"))
		VMOVDQU(zero, at.field("ends"))
		VMOVDQU(taken, at.field("served"))
		Comment("A position is inside the swaps that have one end before it.")
		odd, inside := YMM(), YMM()
		VPSLLDQ(U8(4), taken, odd)
		VPXOR(taken, odd, odd)
		VPSLLDQ(U8(8), odd, inside)
		VPXOR(inside, odd, odd)
		carry := half(VPSHUFD, U8(0xff), odd)
		VPERM2I128(U8(0x08), carry, carry, carry)
		VPXOR(carry, odd, odd)
		VPXOR(odd, open, inside)
		VPANDN(inside, taken, inside)
		VPXOR(half(VPERMD, odd, halfAt(all32(7))), open, open)
		VMOVDQU(inside, at.field("inside"))

		Comment("A job's slot is below 128: three bits for the high table, and four for the low one.")
		steps := halfAt(at.node("steps", 0))
		low, upper, high := half(VPSRLD, U8(24), steps), half(VPSLLD, U8(4), steps), half(VPSRLD, U8(28), steps)
		next := halfAt(at.node("next", 2))
		for k := uint8(2); k > 0; k-- {
			sets := b.field([]string{"delayed", "advanced"}[k-1])
			takers := half(VPERMD, sets, low)
			VBLENDVPS(upper, half(VPERMD, sets.Offset(32), low), takers, takers)
			VPAND(half(VPERMD, sets.Offset(64), high), takers, takers)
			VPAND(inside, takers, takers)
			VMOVDQU(takers, at.node("takers", k))
			VPOR(takers, taken, taken)
			VBLENDVPS(half(VPCMPEQD, zero, takers), next, half(VPADDD, []Op{zero, strides}[k-1], second), next)
			VMOVDQU(next, at.node("next", k-1))
		}
		VPXOR(all32(-1), taken, taken)
		VMOVDQU(taken, at.node("takers", 0))
		VPADDD(all32(32), second, second)
	})
}

func decodeAVX2() {
	b := decodeRoutine("decodeAVX2")
	laneBits := halfAt(constant("bits", 2, func(k int) int { return 1 << (k % 16) }))
	b.followChains(func(durationAt, takersAt, jobAt, machineAt Mem) {
		duration := half(VPBROADCASTW, durationAt)
		for part := range 2 {
			takers := half(VPBROADCASTW, takersAt.Offset(2*part))
			VPAND(laneBits, takers, takers)
			VPCMPEQW(laneBits, takers, takers)
			job, machine := halfAt(jobAt.Offset(32*part)), halfAt(machineAt.Offset(32*part))
			// The end is zero in the other lanes, so that the maximum leaves those alone.
			end := half(VPADDUSW, duration, half(VPMAXUW, job, machine))
			VPAND(takers, end, end)
			VMOVDQU(half(VPMAXUW, end, job), jobAt.Offset(32*part))
			VMOVDQU(half(VPMAXUW, end, machine), machineAt.Offset(32*part))
		}
	})
	longest, zero := []VecVirtual{zeroHalf(), zeroHalf()}, zeroHalf()
	b.eachSlot(func(head, tail Mem) {
		for part, l := range longest {
			VPMAXUW(half(VPADDUSW, head.Offset(32*part), halfAt(tail.Offset(32*part))), l, l)
			VMOVDQU(zero, head.Offset(32*part))
			VMOVDQU(zero, tail.Offset(32*part))
		}
	})
	limit, limits, passed := GP64(), YMM(), GP32()
	Load(Param("limit"), limit)
	VMOVD(limit.As32(), limits.AsX())
	VPBROADCASTW(limits.AsX(), limits)
	for part, l := range longest {
		VMOVDQU(l, b.field("makespans").Offset(32*part))
		VPCMPEQW(limits, half(VPMAXUW, limits, l), l)
	}
	VPMOVMSKB(half(VPERMQ, U8(0xd8), half(VPACKSSWB, longest[1], longest[0])), passed)
	finish(passed)
}
