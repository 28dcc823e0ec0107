package tspr

import (
	"cmp"
	"slices"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

// starter makes first solutions. Where work flows through the machines in a common direction, the
// order of the jobs decides most, and a tabu search is slow to change it. So jobs enter one after
// the other, those first that have most work on late machines, as in Palmer's slope index (1965).
// The less direction there is, the more the jobs are mixed.
type starter struct {
	shop *shop.Shop
	// rank is each job's place by slope.
	rank []int64
	// flow is the share of the variance of the operations' stages that their machines explain, of stages.
	flow int64
}

// stages is the scale on which an operation's place in its job is measured.
const stages = 256

func stage(s *shop.Shop, op int) int64 {
	first, end := int64(s.First[s.Job[op]]), int64(s.First[s.Job[op]+1])
	return (2*(int64(op)-first)+1)*stages/(2*(end-first)) - stages/2
}

func newStarter(s *shop.Shop) *starter {
	sum, count := map[int32]int64{}, map[int32]int64{}
	for op, m := range s.Machine {
		sum[m] += stage(s, op)
		count[m]++
	}
	slope, explained, variance := make([]int64, s.Jobs), int64(0), int64(1)
	for op, m := range s.Machine {
		mean := sum[m] / count[m]
		slope[s.Job[op]] += mean * s.Duration[op]
		explained += mean * mean
		variance += stage(s, op) * stage(s, op)
	}
	st := &starter{shop: s, rank: make([]int64, s.Jobs), flow: explained * stages / variance}
	for place, job := range ascending(slope) {
		st.rank[job] = int64(s.Jobs - 1 - place)
	}
	return st
}

func (st *starter) sequence(stream *random.Stream) []int32 {
	s := st.shop
	keys := make([]int64, s.Operations())
	for j := range s.Jobs {
		key := st.rank[j]*st.flow*int64(stagger)/int64(s.Jobs) + int64(stream.Below(jitter*stages/10))
		step := 2 * stages / int(s.First[j+1]-s.First[j])
		for op := s.First[j]; op < s.First[j+1]; op++ {
			key += int64(stream.Below(step + 2))
			keys[op] = key
		}
	}
	return ascending(keys)
}

// ascending returns the indexes of keys from the least key up, equal ones as they stand.
func ascending(keys []int64) []int32 {
	indexes := make([]int32, len(keys))
	for i := range indexes {
		indexes[i] = int32(i)
	}
	slices.SortFunc(indexes, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
	return indexes
}
