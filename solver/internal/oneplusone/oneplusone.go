// Package oneplusone holds the (1+1)-EA and the (1+1)-FEA of Weise, Li, Chen and Wu (GECCO 2021 Companion).
package oneplusone

import (
	"maps"
	"slices"

	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/engine"
	"jsspd/solver/internal/random"
)

// EA keeps a candidate that is no worse. FEA keeps one whose makespan was met no more often.
var EA, FEA = algorithm(false), algorithm(true)

type search struct {
	run                 *engine.Run
	ffa                 bool
	random              random.Stream
	order, bestOrder    []int32
	fes, current, least int64
	frequency           map[int64]int64
}

func algorithm(ffa bool) engine.Algorithm {
	return engine.Algorithm{
		Revision: 1,
		Start: func(run *engine.Run) engine.Engine {
			s := &search{run: run, ffa: ffa, random: random.Stream(run.Seed), fes: 1, frequency: map[int64]int64{}}
			s.order = run.Shop.RoundRobin()
			s.random.Shuffle(s.order)
			s.current = run.Shop.Decode(s.order, nil)
			s.least, s.bestOrder = s.current, slices.Clone(s.order)
			run.Improved(1, s.least)
			return s
		},
		Resume: func(run *engine.Run, _ int, r *codec.Reader) engine.Engine {
			s := &search{run: run, ffa: ffa, random: random.Stream(r.Uint()), fes: r.Int(), frequency: map[int64]int64{}}
			s.order, s.bestOrder = r.Indexes(run.Shop.Jobs), r.Indexes(run.Shop.Jobs)
			for range r.Count() {
				makespan := r.Int()
				s.frequency[makespan] = r.Int()
			}
			if r.Require(run.Shop.IsOrder(s.order) && run.Shop.IsOrder(s.bestOrder)) {
				s.current, s.least = run.Shop.Decode(s.order, nil), run.Shop.Decode(s.bestOrder, nil)
			}
			return s
		},
	}
}

func (s *search) FEs() int64         { return s.fes }
func (s *search) BestOrder() []int32 { return s.bestOrder }

func (s *search) Advance(limit, goal int64) {
	x := s.order
	limit = min(limit, s.fes+1+int64(1<<20/len(x)))
	for s.fes < limit && s.least > goal {
		s.fes++
		i, j := s.random.Below(len(x)), s.random.Below(len(x))
		for x[i] == x[j] {
			j = s.random.Below(len(x))
		}
		x[i], x[j] = x[j], x[i]
		candidate := s.run.Shop.Decode(x, nil)
		if candidate < s.least {
			s.least = candidate
			copy(s.bestOrder, x)
			s.run.Improved(s.fes, candidate)
		}
		accept := candidate <= s.current
		if s.ffa {
			s.frequency[s.current]++
			s.frequency[candidate]++
			accept = s.frequency[candidate] <= s.frequency[s.current]
		}
		if accept {
			s.current = candidate
		} else {
			x[i], x[j] = x[j], x[i]
		}
	}
}

func (s *search) Save(w *codec.Writer) {
	w.Uint(uint64(s.random))
	w.Int(s.fes)
	w.Indexes(s.order)
	w.Indexes(s.bestOrder)
	w.Uint(uint64(len(s.frequency)))
	for _, makespan := range slices.Sorted(maps.Keys(s.frequency)) {
		w.Int(makespan)
		w.Int(s.frequency[makespan])
	}
}
