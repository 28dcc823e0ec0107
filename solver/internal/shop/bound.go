package shop

import (
	"cmp"
	"container/heap"
	"slices"
)

// task is an operation as its machine sees it: its job has head to do before it, and tail after.
type task struct{ head, duration, tail int64 }

// LowerBound returns a makespan that no schedule can beat: the longest job, or the best that any one
// machine could do if it might interrupt operations and all other machines were always free.
func (s *Shop) LowerBound() int64 {
	// The tasks of machine m are filled in downwards, so that they end up between first[m] and first[m+1].
	first := make([]int32, s.Machines+1)
	for _, m := range s.Machine {
		first[m]++
	}
	for m := range s.Machines {
		first[m+1] += first[m]
	}
	tasks := make([]task, s.Operations())
	var bound int64
	for j := range s.Jobs {
		var length, head int64
		for _, duration := range s.Duration[s.First[j]:s.First[j+1]] {
			length += duration
		}
		bound = max(bound, length)
		for op := s.First[j]; op < s.First[j+1]; op++ {
			m, duration := s.Machine[op], s.Duration[op]
			first[m]--
			tasks[first[m]] = task{head, duration, length - head - duration}
			head += duration
		}
	}
	for m := range s.Machines {
		if own := tasks[first[m]:first[m+1]]; mayExceed(own, bound) {
			bound = max(bound, preemptiveMakespan(own))
		}
	}
	return bound
}

// mayExceed is false if the tasks end by bound even when none starts before the last has arrived.
func mayExceed(tasks []task, bound int64) bool {
	var head, load, tail int64
	for _, t := range tasks {
		head, load, tail = max(head, t.head), load+t.duration, max(tail, t.tail)
	}
	return head+load+tail > bound
}

// preemptiveMakespan is that of Jackson's preemptive schedule, which always works on the longest
// tail and is optimal (Carlier 1982). It ignores the order of two visits of one job, and so stays a bound.
func preemptiveMakespan(tasks []task) (makespan int64) {
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Compare(a.head, b.head) })
	var now int64
	waiting := make(byTail, 0, len(tasks))
	for arrived := 0; arrived < len(tasks) || len(waiting) > 0; {
		if len(waiting) == 0 {
			now = max(now, tasks[arrived].head)
		}
		for ; arrived < len(tasks) && tasks[arrived].head <= now; arrived++ {
			heap.Push(&waiting, &tasks[arrived])
		}
		t := waiting[0]
		if arrived < len(tasks) && now+t.duration > tasks[arrived].head {
			t.duration -= tasks[arrived].head - now
			now = tasks[arrived].head
			continue
		}
		now += t.duration
		makespan = max(makespan, now+t.tail)
		heap.Pop(&waiting)
	}
	return makespan
}

// byTail is a heap with the longest tail on top.
type byTail []*task

func (h byTail) Len() int           { return len(h) }
func (h byTail) Less(i, k int) bool { return h[i].tail > h[k].tail }
func (h byTail) Swap(i, k int)      { h[i], h[k] = h[k], h[i] }
func (h *byTail) Push(t any)        { *h = append(*h, t.(*task)) }

func (h *byTail) Pop() any {
	t := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return t
}
