package shop

// LowerBound returns a makespan that no schedule can beat: the longest job, or the busiest
// machine's load with the least work that must come before and after it.
func (s *Shop) LowerBound() int64 {
	load := make([]int64, s.Machines)
	head := make([]int64, s.Machines)
	tail := make([]int64, s.Machines)
	used := make([]bool, s.Machines)
	var bound int64
	for j := range s.Jobs {
		var length, before int64
		for op := s.First[j]; op < s.First[j+1]; op++ {
			length += s.Duration[op]
		}
		bound = max(bound, length)
		for op := s.First[j]; op < s.First[j+1]; op++ {
			m, after := s.Machine[op], length-before-s.Duration[op]
			if !used[m] {
				used[m], head[m], tail[m] = true, before, after
			}
			head[m], tail[m] = min(head[m], before), min(tail[m], after)
			load[m] += s.Duration[op]
			before += s.Duration[op]
		}
	}
	for m := range load {
		bound = max(bound, head[m]+load[m]+tail[m])
	}
	return bound
}
