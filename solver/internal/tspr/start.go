package tspr

import (
	"cmp"
	"slices"

	"jsspd/solver/internal/dispatch"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
)

const (
	// In a shop with a weak flow and more operations than this, a tabu search takes long to make up for a poor start.
	mostStaggered = 1000
	strongFlow    = shop.Stages / 4
	// In a pure flow shop, the last job enters stagger job lengths after the first, give or take jitter stages.
	stagger = 3
	jitter  = shop.Stages * 3 / 10
)

// starter makes first solutions. Where work flows through the machines in a common direction, the
// order of the jobs decides most, and a tabu search is slow to change it.
type starter struct {
	shop *shop.Shop
	// rank is each job's place by slope.
	rank []int64
	// flow is the strength of the shop's flow.
	flow int64
}

func newStarter(s *shop.Shop) *starter {
	flow := s.Flow()
	st := &starter{shop: s, rank: make([]int64, s.Jobs), flow: flow.Strength}
	for place, job := range ascending(flow.Slope) {
		st.rank[job] = int64(s.Jobs - 1 - place)
	}
	return st
}

// sequence returns a solution for a new member.
func (st *starter) sequence(stream *random.Stream) []int32 {
	if st.flow >= strongFlow || st.shop.Operations() <= mostStaggered {
		return st.staggered(stream)
	}
	pass := dispatch.NewPass(st.shop)
	pass.Begin(dispatch.Portfolio[stream.Below(len(dispatch.Portfolio)/2)].Vary(stream).Vary(stream))
	for done := false; !done; {
		done = pass.Advance(st.shop.Operations())
	}
	sequence, _ := pass.Result()
	return sequence
}

// staggered lets the jobs enter one after the other, by their slope. The weaker the flow, the more they are mixed.
func (st *starter) staggered(stream *random.Stream) []int32 {
	s := st.shop
	keys := make([]int64, s.Operations())
	for j := range s.Jobs {
		key := st.rank[j]*st.flow*stagger/int64(s.Jobs) + int64(stream.Below(jitter))
		step := 2 * shop.Stages / int(s.First[j+1]-s.First[j])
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
