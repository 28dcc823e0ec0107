//go:build !purego

package kernel

// Leaving operations out of an order never lengthens it, so any choice of them gives a true lower
// bound. The choice here only sets the speed: a longer swap does more harm, and fewer operations,
// those with the least slack, are enough to show it.
var looks = [...]struct{ leastLengthInJobs, percentKept int }{{3, 50}, {5, 40}, {7, 30}}

// fesPerMarking is short enough for slack to change little, and long enough for marking to cost about 1%.
const fesPerMarking = 3000

// markFor returns the mark of the operations to leave out of a swap of this length, or 0.
func markFor(length, jobs int) (mark word) {
	for k, l := range looks {
		if length >= l.leastLengthInJobs*jobs {
			mark = 1 << (markShift + k)
		}
	}
	return mark
}

// slack marks the operations that can be delayed most without lengthening the schedule.
type slack struct {
	// of is by position.
	of      []int32
	fesLeft int64
}

func (s *slack) mark(n *narrowState) {
	s.fesLeft = fesPerMarking
	words := n.words[:n.operations]
	var heads, tails [256]int32
	for p, o := range words {
		end := max(heads[o.job()], heads[o.machine()]) + o.duration()
		heads[o.job()], heads[o.machine()], s.of[p] = end, end, int32(n.current)-end
	}
	// Slack is ranked in 256 classes, of which the last begins at a quarter of the makespan.
	var inClass [256]int
	scale := int32(1 << 26 / (n.current + 1))
	for p := len(words) - 1; p >= 0; p-- {
		o := words[p]
		tail := max(tails[o.job()], tails[o.machine()])
		tails[o.job()], tails[o.machine()] = tail+o.duration(), tail+o.duration()
		s.of[p] = min(255, (s.of[p]-tail)*scale>>16)
		inClass[s.of[p]]++
	}
	var marks [256]word
	tighter := 0
	for class, count := range inClass {
		for k, l := range &looks {
			if tighter*100 >= l.percentKept*len(words) {
				marks[class] |= 1 << (markShift + k)
			}
		}
		tighter += count
	}
	for p, o := range words {
		o = o&^allMarks | marks[s.of[p]]
		words[p], n.table[o.entry()] = o, o
	}
}
