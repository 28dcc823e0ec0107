package tabu

import (
	"slices"
	"testing"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
	"jsspd/solver/internal/shoptest"
)

func shuffled(s *shop.Shop, seed uint64) Window {
	order, stream := s.RoundRobin(), random.Stream(seed)
	stream.Shuffle(order)
	return Window{Sequence: s.Sequence(order)}
}

// A cycle, or a slip in the topological order, shows as a job out of order or as a wrong time.
func TestEveryMoveKeepsTheScheduleValidAndItsTimesExact(t *testing.T) {
	search, moves := new(Search), 0
	for seed := range uint64(150) {
		s := shoptest.Odd(seed)
		starts := make([]int64, s.Operations())
		search.Start(s, shuffled(s, seed), seed, 1000)
		for step := 0; step < 60 && search.Run(1, 0) == 1; step++ {
			moves++
			sequence := search.sequence(nil, search.sorted[:search.size])
			order := s.Order(sequence)
			if !s.IsOrder(order) || !slices.Equal(s.Sequence(order), sequence) {
				t.Fatalf("seed %d, move %d: a job is out of order", seed, step)
			}
			if want := s.Decode(order, starts); search.makespan != want {
				t.Fatalf("seed %d, move %d: makespan %d, want %d", seed, step, search.makespan, want)
			}
			for op, n := range search.nodes {
				tail := max(search.tail[n+1], search.tail[search.after[n]]) + s.Duration[op]
				if search.end[n] != starts[op]+s.Duration[op] || search.tail[n] != tail {
					t.Fatalf("seed %d, move %d: operation %d has a wrong time", seed, step, op)
				}
			}
		}
	}
	if moves < 2000 {
		t.Fatalf("only %d moves were tried", moves)
	}
}

// plainEstimate goes through the reordered stretch, as Balas and Vazacopoulos do.
func plainEstimate(s *Search, m move) (estimate int64) {
	stretch := []node{m.u}
	for n := m.u; n != m.v; n = s.after[n] {
		stretch = append(stretch, s.after[n])
	}
	if m.later {
		stretch = append(stretch[1:], m.u)
	} else {
		stretch = append([]node{m.v}, stretch[:len(stretch)-1]...)
	}
	end := s.end[s.before[m.u]]
	for _, n := range stretch {
		end = max(end, s.end[n-1]) + s.duration[n]
		estimate = max(estimate, end+s.tail[n+1])
	}
	return max(estimate, end+s.tail[s.after[m.v]])
}

func TestIncrementalEstimatesEqualThePlainOnes(t *testing.T) {
	s, search := shoptest.Classic(1, 20, 6, 99), new(Search)
	for seed := range uint64(20) {
		search.Start(s, shuffled(s, seed), seed, 1000)
		for range 300 {
			search.choose()
			c := search.choice
			if c.ties == 0 {
				break
			}
			if want := plainEstimate(search, c.move); c.estimate != noEstimate && c.estimate != want {
				t.Fatalf("seed %d: %+v, want the estimate %d", seed, c, want)
			}
			search.apply(c.move)
		}
	}
}

func BenchmarkMoveOn20x20(b *testing.B) {
	s, search := shoptest.Classic(1, 20, 20, 99), new(Search)
	search.Start(s, shuffled(s, 1), 1, 1<<40)
	for b.Loop() {
		search.Run(1, 0)
	}
}
