package oneplusone

import (
	"math"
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

// The table is shaped like that of a shop of 100×20 after 2^30 FEs.
func TestTheTableOfALongRunSavesInUnderAByteForEachMakespan(t *testing.T) {
	const makespans = 55_000
	var f frequencies
	stream := random.Stream(1)
	for k := range int64(makespans) {
		f.addTimes(6000+k, 60_000-k+int64(stream.Below(60)))
	}
	var w codec.Writer
	if f.save(&w); len(w.Data) > makespans*7/8 {
		t.Errorf("%d makespans take %d bytes", makespans, len(w.Data))
	}
}

func TestRiceCodeReadsWhatItWrote(t *testing.T) {
	stream, values := random.Stream(1), []uint64{0, math.MaxUint64, riceEscape - 1, riceEscape}
	for range 5000 {
		values = append(values, stream.Next()>>(len(values)/70%64)>>stream.Below(8))
	}
	var written bitString
	var writer, reader riceCode
	for _, v := range values {
		writer.write(&written, v)
	}
	s := bitString{data: written.data}
	for k, want := range values {
		if got := reader.read(&s); got != want || s.overrun() {
			t.Fatalf("number %d: got %d, want %d", k, got, want)
		}
	}
}
