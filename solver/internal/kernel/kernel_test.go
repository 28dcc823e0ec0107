package kernel

import (
	"slices"
	"testing"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
	"jsspd/solver/internal/shoptest"
)

// plainWalk is the reference: one full decode for each candidate.
type plainWalk struct {
	shop               *shop.Shop
	stream             random.Stream
	current, candidate []int32
}

func newPlainWalk(s *shop.Shop, seed uint64) *plainWalk {
	w := &plainWalk{shop: s, stream: random.Stream(seed), current: s.RoundRobin()}
	w.stream.Shuffle(w.current)
	return w
}

func (w *plainWalk) propose() int64 {
	x := append(w.candidate[:0], w.current...)
	i, j := w.stream.Below(len(x)), w.stream.Below(len(x))
	for x[i] == x[j] {
		j = w.stream.Below(len(x))
	}
	x[i], x[j] = x[j], x[i]
	w.candidate = x
	return w.shop.Decode(x, nil)
}

func (w *plainWalk) proposeNoWorse(current, limit int64) (makespan, proposed int64) {
	for {
		makespan = w.propose()
		if proposed++; makespan <= current || proposed == limit {
			return makespan, proposed
		}
	}
}

// follow holds walk against plain for a number of FEs. Of 100 proposals, anyOf100 may be worse, and
// half of those are kept.
func follow(t *testing.T, walk Walk, plain *plainWalk, fes int64, anyOf100 int) {
	t.Helper()
	choices, order := plain.stream+1, make([]int32, len(plain.current))
	current := plain.shop.Decode(plain.current, nil)
	for fe := int64(0); fe < fes; {
		var got, want, gotFEs, wantFEs int64 = 0, 0, 1, 1
		exact, keep := true, true
		if choices.Below(100) < anyOf100 {
			got, want, keep = walk.Propose(), plain.propose(), choices.Below(2) == 0
		} else {
			limit := int64(1 + choices.Below(100))
			got, gotFEs = walk.ProposeNoWorse(limit)
			want, wantFEs = plain.proposeNoWorse(current, limit)
			exact, keep = want <= current, want <= current && choices.Below(20) > 0
		}
		if gotFEs != wantFEs || exact && got != want || !exact && got <= current {
			t.Fatalf("after FE %d at makespan %d: got %d in %d FEs, want %d in %d", fe, current, got, gotFEs, want, wantFEs)
		}
		fe += wantFEs
		if exact && choices.Below(10) == 0 {
			if walk.Candidate(order); !slices.Equal(order, plain.candidate) {
				t.Fatalf("FE %d: the candidate is %v, want %v", fe, order, plain.candidate)
			}
		}
		if keep {
			walk.Keep()
			copy(plain.current, plain.candidate)
			current = want
		}
		if choices.Below(50) == 0 || fe >= fes {
			if stream := walk.State(order); stream != plain.stream || !slices.Equal(order, plain.current) {
				t.Fatalf("FE %d: the state is %d %v, want %d %v", fe, stream, order, plain.stream, plain.current)
			}
		}
	}
}

func TestEveryVariantMatchesThePlainDecoderOnOddShapes(t *testing.T) {
	for _, variant := range Variants() {
		t.Run(variant.Name, func(t *testing.T) {
			held := 0
			for seed := range uint64(300) {
				s := shoptest.Odd(seed)
				plain := newPlainWalk(s, seed)
				if walk := variant.New(s, plain.current, plain.stream); walk != nil {
					held++
					t.Logf("seed %d", seed)
					follow(t, walk, plain, 1500, []int{0, 5, 100}[seed%3])
				}
			}
			if held < 50 {
				t.Errorf("the variant holds only %d of the shops", held)
			}
		})
	}
}
