package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These follow lanes_amd64.go: offsets in a laneBlock and a laneJobsOfBlock, and sizes.
const (
	keyAt, workAt, linkAt = 0, 64, 128
	exitBytes, lanesAt    = 256, 512
	blockBytes            = 256
	timesBytes            = 320
	needsBytes            = 8 * 65
	roundParts            = 16
	linked                = 32
	forward, backward     = 0, 1
)

// parts are the rows of a laneBlock, the most urgent first.
var parts = []int{workAt, linkAt, linkAt + 64, keyAt}

var constants = map[[64]byte]Mem{}

// constant returns a vector in read-only memory, of lanes that are width bytes wide.
func constant(name string, width int, lane func(k int) int) Mem {
	var data [64]byte
	for k := range data {
		data[k] = byte(lane(k/width) >> (k % width * 8))
	}
	if _, known := constants[data]; !known {
		constants[data] = GLOBL(fmt.Sprint(name, len(constants)), RODATA|NOPTR)
		for k := 0; k < len(data); k += 8 {
			DATA(k, U64(binary.LittleEndian.Uint64(data[k:])))
		}
	}
	return constants[data]
}

func all16(v int) Mem { return constant("all", 2, func(int) int { return v }) }

func laneNumbers(plus int) Mem { return constant("numbers", 2, func(k int) int { return k + plus }) }

// vector returns the result of an instruction in a new register, and mask the same for a mask.
func vector(instruction func(...Op), operands ...Op) VecVirtual {
	z := ZMM()
	instruction(append(operands, z)...)
	return z
}

func mask(instruction func(...Op), operands ...Op) OpmaskVirtual {
	k := K()
	instruction(append(operands, k)...)
	return k
}

// choose takes from first the lanes whose index is below 32, and the others from second.
func choose(index, first, second Op) VecVirtual {
	z := vector(VMOVDQU32, index)
	VPERMI2W(second, first, z)
	return z
}

type lanes struct{ state }

// keyOf returns the key at a position.
func (l lanes) keyOf(p GPVirtual) GPVirtual {
	block, key := copyOf(p), GP64()
	ANDL(I8(-32), block.As32())
	LEAQ(Mem{Base: block, Index: block, Scale: 2}, block)
	ADDQ(p, block)
	MOVWLZX(l.field("order").Idx(block, 2), key.As32())
	return key
}

// toggle exchanges the jobs a and b at positions i and j in laneState.jobs. Doing it again undoes it.
func (l lanes) toggle(i, j, a, b GPVirtual) {
	for _, p := range []GPVirtual{i, j} {
		block := copyOf(p)
		SHRQ(U8(5), block)
		SHLQ(U8(10), block)
		jobs := Mem{Base: address(l.field("jobs").Idx(block, 1))}
		for _, job := range []GPVirtual{a, b} {
			appears, first, last, own := GP32(), GP32(), GP32(), copyOf(job)
			ANDL(U8(31), own.As32())
			MOVL(jobs.Offset(lanesAt).Idx(job, 4), appears)
			BTCL(p.As32(), appears)
			MOVL(appears, jobs.Offset(lanesAt).Idx(job, 4))
			TZCNTL(appears, first)
			LZCNTL(appears, last)
			XORL(U8(linked), first)
			XORL(U8(linked+31), last)
			TESTL(appears, appears)
			CMOVLEQ(own.As32(), first)
			CMOVLEQ(own.As32(), last)
			MOVW(last.As16(), jobs.Idx(job, 2))
			MOVW(first.As16(), jobs.Offset(exitBytes).Idx(job, 2))
		}
	}
}

// laneSwap holds the two jobs as they are in keys, and for each part of a laneBlock the two rows that replace theirs.
type laneSwap struct {
	jobs [2]VecVirtual
	rows map[int][2]Op
}

// laneJob is one of a swap's two jobs.
type laneJob struct {
	position Mem
	// far is the index of its operation that lands at the other end of the swap.
	far GPVirtual
	// source says which operation takes the place of each, among the 64 of both jobs.
	source VecVirtual
	atEnd  OpmaskVirtual
	// parts holds the operations as they are in the candidate, by offset in a laneBlock.
	parts map[int]Op
}

// job works out the delayed job (0) or the advanced one (1). Its key is that of the operation at its end of the swap.
func (l lanes) job(which int, key GPVirtual, ends [2]VecVirtual, s *laneSwap) laneJob {
	row, direction := copyOf(key), 1-2*which
	ANDL(I8(-32), row.As32())
	s.jobs[which] = splat16(row)
	m := laneJob{position: l.field("position").Offset(64).Idx(row, 2), far: copyOf(key), parts: map[int]Op{}}
	position, count := vectorAt(m.position), GP32()
	inside := mask(VPCMPUW, greater, ends[0], position)
	VPCMPUW(less, ends[1], position, inside, inside)
	m.atEnd = mask(VPCMPEQW, ends[which], position)
	KMOVD(inside, count)
	POPCNTL(count, count)
	ANDL(U8(31), m.far.As32())
	m.source = vector(VPBLENDMW, laneNumbers(32*which-direction), vectorAt(laneNumbers(32*which)), inside)

	moves := K()
	KORD(inside, m.atEnd, moves)
	// An unused position is the largest number unsigned, and the least signed.
	if which == 0 {
		ADDL(count, m.far.As32())
		VPMINUW(m.position.Offset(2), ends[1], moves, position)
	} else {
		SUBL(count, m.far.As32())
		ADDL(U8(32), m.far.As32())
		VPMAXSW(m.position.Offset(-2), ends[0], moves, position)
	}
	VMOVDQU32(position, l.field("moved").Offset(64*which))

	m.parts[keyAt] = vector(VPORD, laneNumbers(0), s.jobs[which])
	m.parts[workAt] = vectorAt(l.field("work").Offset(64).Idx(row, 2))
	job := vector(VPADDW, s.jobs[which], s.jobs[which])
	for way, step := range []int{-1, 1} {
		link := vector(VPERMW, position, vectorAt(laneNumbers(step)))
		sameBlock := mask(VPCMPUW, less, all16(32), vector(VPXORD, link, position))
		VPTERNLOGD(U8(0xec), all16(31), job, link)
		VPADDW(all16(linked), link, sameBlock, link)
		m.parts[linkAt+64*way] = link
	}
	return m
}

func (l lanes) swap(i, j, keyA, keyB GPVirtual) laneSwap {
	s, ends := laneSwap{rows: map[int][2]Op{}}, [2]VecVirtual{splat16(i), splat16(j)}
	jobs := [2]laneJob{l.job(0, keyA, ends, &s), l.job(1, keyB, ends, &s)}
	for which, m := range jobs {
		VPBROADCASTW(jobs[1-which].far.As32(), m.atEnd, m.source)
	}
	for _, part := range parts {
		var rows [2]Op
		for which, m := range jobs {
			rows[which] = choose(m.source, jobs[0].parts[part], jobs[1].parts[part])
			VMOVDQU32(rows[which], l.field("swapped").Offset(blockBytes*which+part))
		}
		s.rows[part] = rows
	}
	return s
}

func (l lanes) storedRows() map[int][2]Op {
	rows := map[int][2]Op{}
	for _, part := range parts {
		rows[part] = [2]Op{l.field("swapped").Offset(part), l.field("swapped").Offset(blockBytes + part)}
	}
	return rows
}

// apply returns parts of a block as they are in the candidate.
func (s laneSwap) apply(block Mem, parts ...int) (rows []VecVirtual) {
	key := vectorAt(block.Offset(keyAt))
	job := vector(VPANDD, all16(0xffe0), key)
	is := []Op{mask(VPCMPEQW, s.jobs[0], job), mask(VPCMPEQW, s.jobs[1], job)}
	for _, part := range parts {
		row := vectorAt(block.Offset(part))
		for which, replacement := range s.rows[part] {
			VPERMW(replacement, key, is[which], row)
		}
		rows = append(rows, row)
	}
	return rows
}

// machineLinks returns, for each lane, the lane before it with the same machine, and for each machine
// its last lane. Bit 5 is set where there is none.
func machineLinks(work VecVirtual, way int) (before, exit VecVirtual) {
	// The lanes are ranked in the order of decoding. The ranking is its own inverse.
	rank := func(lane int) int { return lane ^ 31*way }

	// Each quadword gets eight lanes, as bytes with one bit for the machine among a group of eight.
	// Transposing those 8×8 bits gives, for each machine, a bit for each rank that has it.
	machines := vector(VPERMB, work, vectorAt(constant("spread", 1, func(k int) int { return 2 * rank(k%32^7) })))
	VPTERNLOGD(U8(0xec), constant("machine", 1, func(int) int { return 31 }), vectorAt(constant("group", 1, func(k int) int { return k & 32 })), machines)
	var ranks [2]VecVirtual
	for half := range ranks {
		bits := vector(VPERMB, constant("bit", 1, func(k int) int {
			if machine, group := k%32, k/32; machine/8 == 2*half+group {
				return 1 << (machine % 8)
			}
			return 0
		}), machines)
		VGF2P8AFFINEQB(U8(0), bits, vectorAt(constant("identity", 1, func(k int) int { return 1 << (k % 8) })), bits)
		ranks[half] = vector(VPERMB, bits, vectorAt(constant("collect", 1, func(k int) int { return k&32 + k%4*8 + k/4%8 })))
	}

	var nearest [2]Op
	for half, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
		same := vector(unpack, work, work)
		VPERMI2D(ranks[1], ranks[0], same)
		VPANDD(constant("earlier", 4, func(k int) int { return 1<<rank(k/4*8+4*half+k%4) - 1 }), same, same)
		nearest[half] = vector(VPLZCNTD, same)
	}
	before = vector(VPACKUSDW, nearest[1], nearest[0])
	exit = choose(constant("even", 2, func(k int) int { return 2 * k }), vector(VPLZCNTD, ranks[0]), vector(VPLZCNTD, ranks[1]))
	if way == forward {
		VPXORD(all16(31), before, before)
		VPXORD(all16(31), exit, exit)
	}
	return before, exit
}

// chain decodes blocks in one direction.
type chain struct {
	way int
	cut GPVirtual
	// times holds the machines, then the jobs.
	times []VecVirtual

	// The rest describes the block at hand. Lanes without a link keep the ready time that they start with.
	jobExits                     Mem
	duration, machineExit, end   VecVirtual
	machineLink, jobLink         VecVirtual
	machineReady, jobReady       VecVirtual
	machineIsLinked, jobIsLinked OpmaskVirtual
}

func (l lanes) snapshot(c *chain) Mem {
	at := snapshotAt(c.cut, l.cut("kept", []string{"headSides", "tailSides"}[c.way]))
	IMUL3Q(U32(timesBytes), at, at)
	return l.field([]string{"heads", "tails"}[c.way]).Idx(at, 1)
}

// need is the chain's entry in laneState.needs.
func (l lanes) need(c *chain) Mem { return l.field("needs").Offset(c.way*needsBytes).Idx(c.cut, 8) }

// enter reads the next block, and starts each operation as if no other of the block held it up.
func (l lanes) enter(c *chain, s laneSwap) {
	at := copyOf(c.cut)
	SHLQ(U8(8), at)
	c.jobExits = l.field("jobs").Idx(at, 4).Offset(c.way * (exitBytes - 4*blockBytes))
	rows := s.apply(l.field("order").Idx(at, 1).Offset(-c.way*blockBytes), workAt, linkAt+64*c.way)
	work := rows[0]
	c.jobLink, c.duration = rows[1], vector(VPSRLW, U8(5), work)
	c.machineLink, c.machineExit = machineLinks(work, c.way)
	c.machineIsLinked, c.jobIsLinked = mask(VPTESTNMW, all16(32), c.machineLink), mask(VPTESTMW, all16(linked), c.jobLink)

	job, times := vector(VPSRLW, U8(6), c.jobLink), c.times[1:]
	switch len(times) {
	case 1:
		c.jobReady = vector(VPERMW, times[0], job)
	case 2:
		c.jobReady = choose(job, times[0], times[1])
	default:
		c.jobReady = vector(VPBLENDMW, choose(job, times[2], times[3]), choose(job, times[0], times[1]), mask(VPTESTMW, all16(64), job))
	}
	c.machineReady = vector(VPERMW, c.times[0], work)
	c.end = vector(VPADDUSW, c.duration, vector(VPMAXUW, c.machineReady, c.jobReady))
}

// round lets each operation wait for the two before it, as they end so far.
func (c *chain) round(from, to VecVirtual) {
	VPERMW(from, c.machineLink, c.machineIsLinked, c.machineReady)
	VPERMW(from, c.jobLink, c.jobIsLinked, c.jobReady)
	VPMAXUW(c.machineReady, c.jobReady, to)
	VPADDUSW(c.duration, to, to)
}

func (c *chain) leave() {
	VPERMW(c.end, c.machineExit, mask(VPTESTNMW, all16(32), c.machineExit), c.times[0])
	for k, jobs := range c.times[1:] {
		VPERMT2W(c.end, vectorAt(c.jobExits.Offset(64*k)), jobs)
	}
	ADDQ(I8(1-2*c.way), c.cut)
}

func lanePropose(jobRows int) {
	l := lanes{routine(fmt.Sprint("lanePropose", jobRows), "laneState", "int64")}
	CMPQ(l.field("pending"), U8(0))
	JEQ(LabelRef("dropped"))
	l.toggle(l.load("i"), l.load("j"), l.load("a"), l.load("b"))
	Label("dropped")
	i, j, rare := l.draw(func(i, j GPVirtual) {
		differ := l.keyOf(i)
		XORL(l.keyOf(j).As32(), differ.As32())
		SHRL(U8(5), differ.As32())
	})
	a, b := l.keyOf(i), l.keyOf(j)
	s := l.swap(i, j, a, b)
	if jobRows > 1 {
		// The times need the registers.
		s.rows = l.storedRows()
	}
	SHRL(U8(5), a.As32())
	SHRL(U8(5), b.As32())
	MOVQ(a, l.field("a"))
	MOVQ(b, l.field("b"))
	MOVQ(U32(1), l.field("pending"))
	l.toggle(i, j, a, b)

	SHRQ(U8(5), i)
	SHRQ(U8(5), j)
	INCQ(j)
	first, last := l.plan(i, j)
	chains := []*chain{{way: forward, cut: first}, {way: backward, cut: last}}
	for _, c := range chains {
		snapshot := l.snapshot(c)
		for k := range 1 + jobRows {
			c.times = append(c.times, vectorAt(snapshot.Offset(64*k)))
		}
	}

	Label("pair")
	for _, c := range chains {
		l.enter(c, s)
	}
	// The rounds are known long before the chains need them, so a mispredicted end of their loop costs little.
	planned, rounds := GP64(), GP64()
	MOVQ(U32(roundParts), planned)
	for _, c := range chains {
		MOVQ(l.need(c), rounds)
		CMPQ(rounds, planned)
		CMOVQGT(rounds, planned)
		DECQ(l.need(c))
	}
	MOVQ(planned, rounds)
	Label("round")
	for _, c := range chains {
		c.round(c.end, c.end)
	}
	SUBQ(U8(roundParts), rounds)
	CMPQ(rounds, U8(roundParts))
	JGE(LabelRef("round"))
	Comment("One more round must change nothing. The next blocks do not wait for it.")
	Label("check")
	var checked []VecVirtual
	changes := zeroVector()
	for way, c := range chains {
		checked = append(checked, ZMM())
		c.round(c.end, checked[way])
		VPTERNLOGD(U8(0xf6), c.end, checked[way], changes)
	}
	changed := mask(VPTESTMD, changes, changes)
	KORTESTW(changed, changed)
	JNE(LabelRef("unsettled"))
	for _, c := range chains {
		c.leave()
		snapshot := l.snapshot(c)
		for k, times := range c.times {
			VMOVDQU32(times, snapshot.Offset(64*k))
		}
	}
	CMPQ(first, last)
	JNE(LabelRef("pair"))

	longest := vector(VPADDUSW, chains[0].times[0], chains[1].times[0])
	for k := 1; k <= jobRows; k++ {
		VPMAXUW(vector(VPADDUSW, chains[0].times[k], chains[1].times[k]), longest, longest)
	}
	returnLargest(longest)

	Label("unsettled")
	ORQ(U8(roundParts-1), planned)
	ADDQ(U8(roundParts), planned)
	for way, c := range chains {
		need, changed := copyOf(l.need(c)), mask(VPCMPW, unequal, c.end, checked[way])
		KORTESTD(changed, changed)
		CMOVQNE(planned, need)
		MOVQ(need, l.need(c))
	}
	ADDQ(U8(roundParts), planned)
	for way, c := range chains {
		c.round(checked[way], c.end)
	}
	JMP(LabelRef("check"))
	rare()
}

func laneKeep() {
	l := lanes{routine("laneKeep", "laneState", "")}
	s := laneSwap{rows: l.storedRows()}
	for which, name := range []string{"a", "b"} {
		row := l.load(name)
		SHLQ(U8(5), row)
		s.jobs[which] = splat16(row)
		VMOVDQU32(vectorAt(l.field("moved").Offset(64*which)), l.field("position").Offset(64).Idx(row, 2))
	}
	p, j := l.load("i"), l.load("j")
	ANDQ(I8(-32), p)
	Label("rewrite")
	block := l.field("order").Idx(p, 8)
	for k, row := range s.apply(block, parts...) {
		VMOVDQU32(row, block.Offset(parts[k]))
	}
	ADDQ(U8(32), p)
	CMPQ(p, j)
	JLS(LabelRef("rewrite"))
	finish(nil)
}
