package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These follow batch_amd64.go.
const (
	idleNodes         = 16
	firstEndNode      = idleNodes
	firstPositionNode = firstEndNode + 64
)

func batchLink() {
	TEXT("batchLink", NOSPLIT, "func(b *struct{})")
	b := state{"batch", Load(Param("b"), GP64())}
	var sets [2][2]VecVirtual
	for k, name := range []string{"delayed", "advanced"} {
		sets[k] = [2]VecVirtual{vectorAt(b.field(name)), vectorAt(b.field(name).Offset(64))}
	}
	stride, zero, open, last := b.load("stride"), zeroVector(), zeroVector(), splat32(15)
	SHLQ(U8(2), stride)
	// at runs over the positions, and node(name, k) is the entry of the k-th node of that at hand.
	at, end := state{"batch", copyOf(b.base)}, address(Mem{Base: b.base, Index: stride, Scale: 1})
	node := func(name string, k uint8) Mem {
		if k == 0 {
			return at.field(name).Offset(4 * firstPositionNode)
		}
		return at.field(name).Offset(4*firstPositionNode).Idx(stride, k)
	}
	strides, sixteen := vector(VPBROADCASTD, stride.As32()), splat32(4*16)
	second := vector(VPADDD, constant("nodes", 4, func(k int) int { return 4 * (firstPositionNode + k) }), strides)

	Label("positions")
	ends := vectorAt(at.field("ends"))
	VMOVDQU32(zero, at.field("ends"))
	VMOVDQU32(ends, at.field("served"))
	Comment("A position is inside the swaps that have one end before it.")
	odd := ends
	for _, distance := range []U8{1, 2, 4, 8} {
		odd = vector(VPXORD, vector(VALIGND, 16-distance, zero, odd), odd)
	}
	inside := vector(VPANDND, vector(VPXORD, odd, open), ends)
	VPXORD(vector(VPERMD, odd, last), open, open)
	VMOVDQU32(inside, at.field("inside"))
	low, high := vector(VPSRLD, U8(24), node("steps", 0)), vector(VPSRLD, U8(28), node("steps", 0))
	next := vectorAt(node("next", 2))
	for k := uint8(2); k > 0; k-- {
		takers := vector(VPERMD, sets[k-1][0], low)
		VPTERNLOGD(U8(0x80), vector(VPERMD, sets[k-1][1], high), inside, takers)
		VMOVDQU32(takers, node("takers", k))
		VPORD(takers, ends, ends)
		if needed := mask(VPTESTMD, takers, takers); k == 2 {
			VPADDD(strides, second, needed, next)
		} else {
			VMOVDQA32(second, needed, next)
		}
		VMOVDQU32(next, node("next", k-1))
	}
	VPTERNLOGD(U8(0x55), ends, ends, ends)
	VMOVDQU32(ends, node("takers", 0))
	VPADDD(sixteen, second, second)
	ADDQ(U8(64), at.base)
	CMPQ(at.base, end)
	JNE(LabelRef("positions"))

	Comment("The node of a swap's end follows the first node of its position.")
	lane, own := b.load("lanes"), GP64()
	LEAQ(Mem{Base: lane, Index: lane, Scale: 1, Disp: firstEndNode}, own)
	SHLQ(U8(2), own)
	Label("lane")
	for range 2 {
		p, onward := GP64(), GP32()
		SUBQ(U8(4), own)
		MOVL(b.field("endAt").Offset(-4*firstEndNode).Idx(own, 1), p.As32())
		first := b.field("next").Offset(4*firstPositionNode).Idx(p, 4)
		MOVL(first, onward)
		MOVL(onward, b.field("next").Idx(own, 1))
		MOVL(own.As32(), first)
	}
	DECQ(lane)
	JNE(LabelRef("lane"))
	finish(nil)
}

func batchDecode() {
	TEXT("batchDecode", NOSPLIT, "func(b *struct{}, limit int64) uint32")
	b := state{"batch", Load(Param("b"), GP64())}
	nodes := []GPVirtual{GP64(), b.load("positions")}
	MOVL(U32(4*firstPositionNode), nodes[forward].As32())
	LEAQ(Mem{Base: nodes[forward], Index: nodes[backward], Scale: 4, Disp: -4}, nodes[backward])
	Label("decode")
	for range 4 {
		for way, times := range []string{"front", "back"} {
			node, jobSlot, machineSlot := nodes[way], GP64(), GP64()
			step := b.field("steps").Idx(node, 1)
			MOVBLZX(step.Offset(3), jobSlot.As32())
			MOVBLZX(step.Offset(2), machineSlot.As32())
			duration, takers := vector(VPBROADCASTW, step), K()
			KMOVD(b.field("takers").Idx(node, 1), takers)
			MOVL(b.field("next").Idx(node, 1), node.As32())
			SHLL(U8(6), jobSlot.As32())
			SHLL(U8(6), machineSlot.As32())
			jobAt, machineAt := b.field(times).Idx(jobSlot, 1), b.field(times).Idx(machineSlot, 1)
			job, machine := vectorAt(jobAt), vectorAt(machineAt)
			start := vector(VPMAXUW, job, machine)
			VPADDUSW(duration, start, takers, job)
			VPADDUSW(duration, start, takers, machine)
			VMOVDQU32(job, jobAt)
			VMOVDQU32(machine, machineAt)
		}
	}
	either := copyOf(nodes[forward])
	ORL(nodes[backward].As32(), either.As32())
	CMPL(either.As32(), U8(4*idleNodes))
	JCC(LabelRef("decode"))

	slot, longest, zero := b.load("slots"), zeroVector(), zeroVector()
	SHLQ(U8(6), slot)
	Label("slot")
	head, tail := b.field("front").Idx(slot, 1).Offset(-64), b.field("back").Idx(slot, 1).Offset(-64)
	VPMAXUW(vector(VPADDUSW, head, vectorAt(tail)), longest, longest)
	VMOVDQU32(zero, head)
	VMOVDQU32(zero, tail)
	SUBQ(U8(64), slot)
	JNE(LabelRef("slot"))
	VMOVDQU32(longest, b.field("makespans"))
	limit, passed := Load(Param("limit"), GP64()).(GPVirtual), GP32()
	KMOVD(mask(VPCMPUW, atMost, splat16(limit), longest), passed)
	finish(passed)
}
