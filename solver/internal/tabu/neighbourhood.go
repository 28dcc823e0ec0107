package tabu

import "math"

// move reorders the stretch from u to v of a critical block: u goes after v, or else v before u.
type move struct {
	u, v  node
	later bool
}

// choice is the best move so far of one step. Until one is allowed, it is a random tabu move.
type choice struct {
	move
	estimate int64
	// ties counts the moves that the choice was drawn from. It is 0 if there is no move at all.
	ties int
}

const noEstimate = math.MaxInt64

// choose walks one random critical path from its end, and weighs the N7 moves of each block.
func (s *Search) choose() {
	s.choice = choice{estimate: noEstimate}
	last, openEnd := s.pathEnd()
	coins := s.random.Next()
	for {
		first := last
		for {
			start, before := s.end[first]-s.duration[first], s.before[first]
			if s.end[before] != start || s.isBorder(before) {
				break
			}
			if s.end[first-1] == start && start > 0 {
				coins = coins>>1 | coins<<63
				if coins&1 == 0 {
					break
				}
			}
			first = before
		}
		// A path that begins or ends with the machine itself gains nothing from another operation in that place.
		start := s.end[first] - s.duration[first]
		openStart := start > 0 && s.end[first-1] == start
		switch {
		case first == last:
		case s.after[first] == last:
			if openStart || openEnd {
				s.weighSwap(first, last)
			}
		default:
			if openStart {
				s.weighFront(first, last, openEnd)
			}
			if openEnd {
				s.weighBack(first, last)
			}
		}
		if !openStart || s.isBorder(first-1) {
			return
		}
		last, openEnd = first-1, true
	}
}

// pathEnd draws the last operation of a critical path, and reports whether the path goes on in its job.
func (s *Search) pathEnd() (last node, open bool) {
	ties := 0
	for _, border := range s.machines {
		if n := s.before[border]; s.end[n]+s.tail[border] == s.makespan && s.draw(&ties) {
			last = n
		}
	}
	for _, n := range s.exits {
		if s.end[n]+s.tail[n+1] == s.makespan && s.draw(&ties) {
			last, open = n, true
		}
	}
	return last, open
}

// draw counts one more candidate, and reports whether it replaces the one drawn so far.
func (s *Search) draw(ties *int) bool {
	*ties++
	return *ties == 1 || s.random.Below(*ties) == 0
}

// The estimates are those of Balas and Vazacopoulos (1998): the longest path through the reordered
// stretch, with all times outside it as they are. Each follows from the one before in constant time.

func (s *Search) weighSwap(u, v node) {
	endV := max(s.end[s.before[u]], s.end[v-1]) + s.duration[v]
	endU := max(endV, s.end[u-1]) + s.duration[u]
	if estimate := max(endV+s.tail[v+1], endU+max(s.tail[u+1], s.tail[s.after[v]])); estimate <= s.choice.estimate {
		s.offerLater(u, v, estimate)
	}
}

// weighFront weighs the moves that give the block another first operation. Those that also change
// its last one are left to weighBack, if that follows.
func (s *Search) weighFront(first, last node, backFollows bool) {
	free := s.end[s.before[first]]
	stop := s.after[last]
	if backFollows {
		stop = last
	}
	// With first taken out, the operations up to n end at end, and the longest path that leaves them by a job is longest.
	end, longest := free, int64(0)
	// The operations from first to just before n take work in all. The longest paths through them are:
	// in by a job and out by the machine, in by the machine and out by a job, and in and out by jobs.
	work := s.duration[first]
	jobIn, jobOut := s.end[first-1]+work, work+s.tail[first+1]
	jobInOut := jobIn + s.tail[first+1]
	for n := s.after[first]; n != stop; n = s.after[n] {
		ready, duration, jobTail, machineTail := s.end[n-1], s.duration[n], s.tail[n+1], s.tail[s.after[n]]
		end = max(end, ready) + duration
		longest = max(longest, end+jobTail)
		estimate := max(longest, max(end, s.end[first-1])+s.duration[first]+max(s.tail[first+1], machineTail))
		if estimate <= s.choice.estimate {
			s.offerLater(first, n, estimate)
		}
		estimate = max(max(free, ready)+duration+max(jobTail, jobOut, work+machineTail), jobIn+machineTail, jobInOut)
		if estimate <= s.choice.estimate && s.before[n] != first {
			s.offerEarlier(first, n, estimate)
		}
		work += duration
		jobIn, jobOut = max(jobIn, ready)+duration, max(jobOut, work+jobTail)
		jobInOut = max(jobInOut, jobIn+jobTail)
	}
}

// weighBack weighs the moves that give the block another last operation. It mirrors weighFront.
func (s *Search) weighBack(first, last node) {
	rest := s.tail[s.after[last]]
	stop := s.before[first]
	tail, longest := rest, int64(0)
	work := s.duration[last]
	jobOut, jobIn := s.tail[last+1]+work, work+s.end[last-1]
	jobInOut := jobOut + s.end[last-1]
	for n := s.before[last]; n != stop; n = s.before[n] {
		jobTail, duration, ready, free := s.tail[n+1], s.duration[n], s.end[n-1], s.end[s.before[n]]
		tail = max(tail, jobTail) + duration
		longest = max(longest, tail+ready)
		estimate := max(longest, max(tail, s.tail[last+1])+s.duration[last]+max(s.end[last-1], free))
		if estimate <= s.choice.estimate {
			s.offerEarlier(n, last, estimate)
		}
		estimate = max(max(rest, jobTail)+duration+max(ready, jobIn, work+free), jobOut+free, jobInOut)
		if estimate <= s.choice.estimate && s.after[n] != last {
			s.offerLater(n, last, estimate)
		}
		work += duration
		jobOut, jobIn = max(jobOut, jobTail)+duration, max(jobIn, work+ready)
		jobInOut = max(jobInOut, jobOut+ready)
	}
}

// mayPrecede reports whether a path may lead from a to b. It is false only where the times rule one
// out, and needs no duration to be positive. A border has no path to or from anything.
func (s *Search) mayPrecede(a, b node) bool {
	return a == b || s.tail[a]-s.duration[a] >= s.tail[b] && s.end[b]-s.duration[b] >= s.end[a]
}

// offerLater offers to put u after v, which makes a cycle if the next operation of u's job leads to v.
func (s *Search) offerLater(u, v node, estimate int64) {
	if s.mayPrecede(u+1, v) {
		return
	}
	tabu := false
	if estimate >= s.least {
		for n := v; n != u && !tabu; n = s.before[n] {
			tabu = s.bannedUntil[s.row[n]+s.column[u]] > s.clock
		}
	}
	s.offer(move{u, v, true}, estimate, tabu)
}

// offerEarlier offers to put v before u, which makes a cycle if u leads to the previous operation of v's job.
func (s *Search) offerEarlier(u, v node, estimate int64) {
	if s.mayPrecede(u, v-1) {
		return
	}
	tabu := false
	if estimate >= s.least {
		for n := u; n != v && !tabu; n = s.after[n] {
			tabu = s.bannedUntil[s.row[v]+s.column[n]] > s.clock
		}
	}
	s.offer(move{u, v, false}, estimate, tabu)
}

func (s *Search) offer(m move, estimate int64, tabu bool) {
	c := &s.choice
	switch {
	case tabu && c.estimate != noEstimate:
	case !tabu && estimate < c.estimate:
		*c = choice{m, estimate, 1}
	case s.draw(&c.ties):
		c.move = m
	}
}
