package oneplusone

import (
	"testing"

	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/random"
)

func TestFrequenciesCountLikeAMapInMemoryThatFollowsTheMakespansMet(t *testing.T) {
	for _, spread := range []int{1, 100, 30_000, 200_000, 1 << 31} {
		stream, want := random.Stream(spread), map[int64]int64{}
		var counted, loaded frequencies
		for range 30_000 {
			makespan := 1<<40 + int64(stream.Below(spread))
			counted.add(makespan)
			want[makespan]++
		}
		var w codec.Writer
		counted.save(&w)
		r := codec.NewReader(w.Data)
		if loaded.load(r); r.Err() != nil {
			t.Fatalf("spread %d: %v", spread, r.Err())
		}
		for _, f := range []frequencies{counted, loaded} {
			if got := len(f.makespans()); got != len(want) {
				t.Errorf("spread %d: %d makespans, want %d", spread, got, len(want))
			}
			for makespan, times := range want {
				if got := f.of(makespan); got != times {
					t.Fatalf("spread %d: makespan %d was counted %d times, want %d", spread, makespan, got, times)
				}
			}
			if cells := len(f.window) + len(f.outside); cells > 2*(freeSpan+spanPerMet*len(want)) {
				t.Errorf("spread %d: %d cells for %d makespans", spread, cells, len(want))
			}
		}
	}
}
