package tabu

import (
	"slices"

	"jsspd/solver/internal/shop"
)

// MaxOperations is the size of the largest window. With its borders it has fewer than 2^16 nodes.
const MaxOperations = 21000

// node is an operation of the window, or a border. Arrays have a slot for every value of the type,
// so no index needs a check. The spare slots keep equal indexes out of each other's cache sets.
type node = uint16

const slots = 1<<16 + 328

// borderDuration marks a border, and makes it pass every test against cycles.
const borderDuration = 1 << 60

// Window is a stretch of a sequence, to be rearranged while all before and after it stays as it is.
type Window struct {
	// Sequence lists operations so that each comes after those before it in its job and on its machine.
	Sequence []int32
	// Before says when jobs and machines become free for the window, and After how much time must
	// follow their last operation in it. Both are nil if the window is the whole shop.
	Before, After *Frontier
}

// Frontier holds a time for each job and each machine, at a cut through a sequence.
type Frontier struct{ Job, Machine []int64 }

// graph is the disjunctive graph of a window with all machine arcs fixed. A job's operations are
// consecutive nodes, with a border on either side. A machine's form a ring through a border of its own.
type graph struct {
	// end is a node's earliest end; tail is the longest path from its start, its own duration included.
	end, tail, duration [slots]int64
	before, after       [slots]node
	// sorted[:size] is a topological order of the operations, and place its inverse.
	sorted, place [slots]node
	// The arc from a to b on one machine has the number row[a]+column[b]. Numbers repeat only in
	// windows of more than 2^16 arcs.
	row, column [slots]uint16
	carried     [slots]uint8
	held        [slots]node

	size int
	// machines are the machines' borders. exits are the last operations of jobs that go on after the window.
	machines, exits []node
	// operations is sorted, and nodes runs beside it.
	operations []int32
	nodes      []node
	// operation and job are indexed by node. The window's jobs count from 0, and jobStarts has their first nodes.
	operation, job []int32
	jobStarts      []node
	arcs           int
	makespan       int64
}

func (g *graph) isBorder(n node) bool { return g.duration[n] == borderDuration }

func (g *graph) nodeOf(op int32) node {
	i, _ := slices.BinarySearch(g.operations, op)
	return g.nodes[i]
}

// load builds the graph. Nodes are numbered by the set of operations alone, whatever their sequence.
func (g *graph) load(s *shop.Shop, w Window) {
	g.size = len(w.Sequence)
	g.operations = append(g.operations[:0], w.Sequence...)
	slices.Sort(g.operations)
	g.addJobs(s, w)
	borders := g.addMachines(s, w)
	for i, op := range w.Sequence {
		n, border := g.nodeOf(op), borders[s.Machine[op]]
		g.sorted[i], g.place[n] = n, node(i)
		g.link(n, g.before[border], border)
	}
	g.retime(0, g.size-1)
}

func (g *graph) addBorder() node {
	n := node(len(g.operation))
	g.operation, g.job = append(g.operation, -1), append(g.job, -1)
	g.end[n], g.tail[n], g.duration[n] = 0, 0, borderDuration
	return n
}

func (g *graph) addJobs(s *shop.Shop, w Window) {
	g.operation, g.nodes, g.exits = g.operation[:0], g.nodes[:0], g.exits[:0]
	g.job, g.jobStarts = g.job[:0], g.jobStarts[:0]
	border := g.addBorder()
	for i, op := range g.operations {
		n, job := node(len(g.operation)), s.Job[op]
		g.operation, g.nodes = append(g.operation, op), append(g.nodes, n)
		g.job = append(g.job, int32(len(g.jobStarts)))
		g.duration[n] = s.Duration[op]
		if i+1 < g.size && s.Job[g.operations[i+1]] == job {
			continue
		}
		g.jobStarts = append(g.jobStarts, border+1)
		next := g.addBorder()
		if w.Before != nil {
			g.end[border], g.tail[next] = w.Before.Job[job], w.After.Job[job]
		}
		if g.tail[next] > 0 {
			g.exits = append(g.exits, n)
		}
		border = next
	}
}

// addMachines makes an empty ring for each machine in use, numbers its arcs, and returns the borders by machine.
func (g *graph) addMachines(s *shop.Shop, w Window) map[int32]node {
	borders := map[int32]node{}
	g.machines = g.machines[:0]
	for i, op := range g.operations {
		m := s.Machine[op]
		border, known := borders[m]
		if !known {
			border = g.addBorder()
			borders[m], g.machines = border, append(g.machines, border)
			g.before[border], g.after[border], g.column[border] = border, border, 0
			if w.Before != nil {
				g.end[border], g.tail[border] = w.Before.Machine[m], w.After.Machine[m]
			}
		}
		g.column[g.nodes[i]] = g.column[border]
		g.column[border]++
	}
	arcs := 0
	for i, op := range g.operations {
		g.row[g.nodes[i]] = uint16(arcs)
		arcs += int(g.column[borders[s.Machine[op]]])
	}
	g.arcs = min(arcs, 1<<16)
	return borders
}

func (g *graph) link(n, before, after node) {
	g.before[n], g.after[n] = before, after
	g.after[before], g.before[after] = n, n
}

func (g *graph) unlink(n node) {
	before, after := g.before[n], g.after[n]
	g.after[before], g.before[after] = after, before
}

// shiftLater puts u directly after v on their machine. In the topological order, u takes along
// what depends on it, and nothing outside the stretch from u to v moves.
func (g *graph) shiftLater(u, v node) {
	g.unlink(u)
	g.link(u, v, g.after[v])
	first, last := g.place[u], g.place[v]
	g.carried[u], g.held[0] = 1, u
	to, held := first, node(1)
	for _, n := range g.sorted[first+1 : last+1] {
		carried := g.carried[n-1] | g.carried[g.before[n]]
		g.carried[n] = carried
		g.held[held], g.sorted[to], g.place[n] = n, n, to
		held += node(carried)
		to += node(carried ^ 1)
	}
	for _, n := range g.held[:held] {
		g.sorted[to], g.place[n], g.carried[n] = n, to, 0
		to++
	}
	g.retime(int(first), int(last))
}

// shiftEarlier puts v directly before u. It mirrors shiftLater.
func (g *graph) shiftEarlier(u, v node) {
	g.unlink(v)
	g.link(v, g.before[u], u)
	first, last := g.place[u], g.place[v]
	g.carried[v], g.held[0] = 1, v
	to, held := last, node(1)
	for i := last; i > first; i-- {
		n := g.sorted[i-1]
		carried := g.carried[n+1] | g.carried[g.after[n]]
		g.carried[n] = carried
		g.held[held], g.sorted[to], g.place[n] = n, n, to
		held += node(carried)
		to -= node(carried ^ 1)
	}
	for _, n := range g.held[:held] {
		g.sorted[to], g.place[n], g.carried[n] = n, to, 0
		to--
	}
	g.retime(int(first), int(last))
}

// retime updates the times after a change to sorted[first..last], which leaves earlier ends and later tails alone.
func (g *graph) retime(first, last int) {
	later, earlier := g.sorted[first:g.size], g.sorted[:last+1]
	// The two passes go side by side as far as they can, so that their chains of dependencies overlap.
	both := min(len(later), len(earlier))
	back := len(earlier) - 1
	for _, n := range later[:both] {
		g.end[n] = max(g.end[n-1], g.end[g.before[n]]) + g.duration[n]
		n = g.sorted[node(back)]
		back--
		g.tail[n] = max(g.tail[int(n)+1], g.tail[g.after[n]]) + g.duration[n]
	}
	for _, n := range later[both:] {
		g.end[n] = max(g.end[n-1], g.end[g.before[n]]) + g.duration[n]
	}
	for ; back >= 0; back-- {
		n := g.sorted[node(back)]
		g.tail[n] = max(g.tail[int(n)+1], g.tail[g.after[n]]) + g.duration[n]
	}
	var makespan int64
	for _, border := range g.machines {
		makespan = max(makespan, g.end[g.before[border]]+g.tail[border])
	}
	for _, n := range g.exits {
		makespan = max(makespan, g.end[n]+g.tail[n+1])
	}
	g.makespan = makespan
}

// sequence appends the operations of the given nodes.
func (g *graph) sequence(to []int32, nodes []node) []int32 {
	for _, n := range nodes {
		to = append(to, g.operation[n])
	}
	return to
}
