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

// batch has what the routines for AVX-512 and for AVX2 share.
type batch struct{ state }

func batchRoutine(name, signature string) batch {
	TEXT(name, NOSPLIT, signature)
	return batch{state{"batch", Load(Param("b"), GP64())}}
}

func linkRoutine(name string) batch { return batchRoutine(name, "func(b *struct{})") }

func decodeRoutine(name string) batch {
	return batchRoutine(name, "func(b *struct{}, limit int64) uint32")
}

// positions is a vector of them. Its fields are those of the batch, moved on to the first of these.
type positions struct {
	state
	// stride is in bytes.
	stride GPVirtual
}

// node returns the entries of the positions' k-th nodes.
func (p positions) node(name string, k uint8) Mem {
	first := p.field(name).Offset(4 * firstPositionNode)
	if k == 0 {
		return first
	}
	return first.Idx(p.stride, k)
}

func (b batch) strideBytes() GPVirtual {
	stride := b.load("stride")
	SHLQ(U8(2), stride)
	return stride
}

// firstNodes holds the offsets of the first 16 positions' first nodes.
func firstNodes() Mem {
	return constant("nodes", 4, func(k int) int { return 4 * (firstPositionNode + k) })
}

// link emits do for each vector of positions, and then links the nodes of the swaps' ends.
func (b batch) link(stride GPVirtual, vectorBytes U8, do func(positions)) {
	at, end := positions{state{"batch", copyOf(b.base)}, stride}, address(Mem{Base: b.base, Index: stride, Scale: 1})
	Label("positions")
	do(at)
	ADDQ(vectorBytes, at.base)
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

// followChains emits do for each node of both chains, with the times of its job and its machine.
func (b batch) followChains(do func(duration, takers, job, machine Mem)) {
	nodes := []GPVirtual{GP64(), b.load("positions")}
	MOVL(U32(4*firstPositionNode), nodes[forward].As32())
	LEAQ(Mem{Base: nodes[forward], Index: nodes[backward], Scale: 4, Disp: -4}, nodes[backward])
	Label("decode")
	for range 4 {
		for way, times := range []string{"front", "back"} {
			node, job, machine := nodes[way], GP64(), GP64()
			step := b.field("steps").Idx(node, 1)
			MOVBLZX(step.Offset(3), job.As32())
			MOVBLZX(step.Offset(2), machine.As32())
			SHLL(U8(6), job.As32())
			SHLL(U8(6), machine.As32())
			do(step, b.field("takers").Idx(node, 1), b.field(times).Idx(job, 1), b.field(times).Idx(machine, 1))
			MOVL(b.field("next").Idx(node, 1), node.As32())
		}
	}
	either := copyOf(nodes[forward])
	ORL(nodes[backward].As32(), either.As32())
	CMPL(either.As32(), U8(4*idleNodes))
	JCC(LabelRef("decode"))
}

func (b batch) eachSlot(do func(head, tail Mem)) {
	slot := b.load("slots")
	SHLQ(U8(6), slot)
	Label("slot")
	do(b.field("front").Idx(slot, 1).Offset(-64), b.field("back").Idx(slot, 1).Offset(-64))
	SUBQ(U8(64), slot)
	JNE(LabelRef("slot"))
}
