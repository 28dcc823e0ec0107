package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func linkAVX512() {
	b := linkRoutine("linkAVX512")
	var sets [2][2]VecVirtual
	for k, name := range []string{"delayed", "advanced"} {
		sets[k] = [2]VecVirtual{vectorAt(b.field(name)), vectorAt(b.field(name).Offset(64))}
	}
	stride, zero, open, last := b.strideBytes(), zeroVector(), zeroVector(), splat32(15)
	strides, onward := vector(VPBROADCASTD, stride.As32()), splat32(64)
	second := vector(VPADDD, firstNodes(), strides)
	b.link(stride, 64, func(at positions) {
		taken := vectorAt(at.field("ends"))
		VMOVDQU32(zero, at.field("ends"))
		VMOVDQU32(taken, at.field("served"))
		Comment("A position is inside the swaps that have one end before it.")
		odd := taken
		for _, distance := range []U8{1, 2, 4, 8} {
			odd = vector(VPXORD, vector(VALIGND, 16-distance, zero, odd), odd)
		}
		inside := vector(VPANDND, vector(VPXORD, odd, open), taken)
		VPXORD(vector(VPERMD, odd, last), open, open)
		VMOVDQU32(inside, at.field("inside"))

		low, high := vector(VPSRLD, U8(24), at.node("steps", 0)), vector(VPSRLD, U8(28), at.node("steps", 0))
		next := vectorAt(at.node("next", 2))
		for k := uint8(2); k > 0; k-- {
			takers := vector(VPERMD, sets[k-1][0], low)
			VPTERNLOGD(U8(0x80), vector(VPERMD, sets[k-1][1], high), inside, takers)
			VMOVDQU32(takers, at.node("takers", k))
			VPORD(takers, taken, taken)
			VPADDD([]Op{zero, strides}[k-1], second, mask(VPTESTMD, takers, takers), next)
			VMOVDQU32(next, at.node("next", k-1))
		}
		VPTERNLOGD(U8(0x55), taken, taken, taken)
		VMOVDQU32(taken, at.node("takers", 0))
		VPADDD(onward, second, second)
	})
}

func decodeAVX512() {
	b := decodeRoutine("decodeAVX512")
	b.followChains(func(durationAt, takersAt, jobAt, machineAt Mem) {
		duration, takers := vector(VPBROADCASTW, durationAt), K()
		KMOVD(takersAt, takers)
		job, machine := vectorAt(jobAt), vectorAt(machineAt)
		start := vector(VPMAXUW, job, machine)
		VPADDUSW(duration, start, takers, job)
		VPADDUSW(duration, start, takers, machine)
		VMOVDQU32(job, jobAt)
		VMOVDQU32(machine, machineAt)
	})
	longest, zero := zeroVector(), zeroVector()
	b.eachSlot(func(head, tail Mem) {
		VPMAXUW(vector(VPADDUSW, head, vectorAt(tail)), longest, longest)
		VMOVDQU32(zero, head)
		VMOVDQU32(zero, tail)
	})
	VMOVDQU32(longest, b.field("makespans"))
	limit, passed := GP64(), GP32()
	Load(Param("limit"), limit)
	KMOVD(mask(VPCMPUW, atMost, splat16(limit), longest), passed)
	finish(passed)
}
