package tabu

import (
	"slices"

	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// Save writes all that Resume needs besides the window.
func (s *Search) Save(w *codec.Writer) {
	w.Uint(uint64(s.random))
	w.Int(s.patience)
	w.Int(s.left)
	for _, nodes := range [][]node{s.best, s.sorted[:s.size]} {
		jobs := make([]int32, len(nodes))
		for i, n := range nodes {
			jobs[i] = s.job[n]
		}
		w.Indexes(jobs)
	}
	var bans []int32
	for arc, until := range s.bannedUntil[:s.arcs] {
		if until > s.clock {
			bans = append(bans, int32(arc), int32(until-s.clock))
		}
	}
	w.Indexes(bans)
}

// Resume goes on from what Save wrote. The window's operations may be given in any valid sequence.
func (s *Search) Resume(sh *shop.Shop, w Window, r *codec.Reader) {
	seed, patience, left := r.Uint(), r.Int(), r.Int()
	s.load(sh, w)
	best, current, bans := s.readSequence(r), s.readSequence(r), r.Indexes(len(s.bannedUntil))
	if !r.Require(left >= 0 && len(bans)%2 == 0) {
		return
	}
	w.Sequence = best
	s.Start(sh, w, seed, patience)
	w.Sequence = current
	s.load(sh, w)
	s.random, s.left = random.Stream(seed), left
	for ban := range slices.Chunk(bans, 2) {
		s.bannedUntil[ban[0]] = s.clock + int64(ban[1])
	}
}

// readSequence turns a list of the window's jobs into their operations.
func (s *Search) readSequence(r *codec.Reader) []int32 {
	sequence := r.Indexes(len(s.jobStarts))
	if !r.Require(len(sequence) == s.size) {
		return nil
	}
	next := slices.Clone(s.jobStarts)
	for i, job := range sequence {
		if !r.Require(!s.isBorder(next[job])) {
			return nil
		}
		sequence[i] = s.operation[next[job]]
		next[job]++
	}
	return sequence
}
