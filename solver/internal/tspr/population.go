package tspr

import (
	"maps"
	"slices"

	"jsspd/solver/internal/codec"
)

// population holds the survivors of the inner searches.
type population struct {
	members []member
	// apart[i][k] is the distance of members i and k.
	apart [][]int64
	// spread is the mean distance when the population first was full, and 0 before.
	spread int64
	// frequency counts how often each makespan took part in a selection. It is nil without FFA.
	frequency map[int64]int64
}

func (p *population) add(m member) {
	row := make([]int64, len(p.members)+1)
	for i, other := range p.members {
		row[i] = distance(m, other)
		p.apart[i] = append(p.apart[i], row[i])
	}
	p.members, p.apart = append(p.members, m), append(p.apart, row)
}

func (p *population) remove(i int) {
	p.members, p.apart = slices.Delete(p.members, i, i+1), slices.Delete(p.apart, i, i+1)
	for k := range p.apart {
		p.apart[k] = slices.Delete(p.apart[k], i, i+1)
	}
}

func (p *population) meanDistance() int64 {
	var sum int64
	for _, row := range p.apart {
		for _, d := range row {
			sum += d
		}
	}
	return sum / int64(max(1, len(p.members)*(len(p.members)-1)))
}

// fitness is what selection minimises: the makespan, or with FFA how often that was met.
func (p *population) fitness(i int) int64 {
	if p.frequency != nil {
		return p.frequency[p.members[i].makespan]
	}
	return p.members[i].makespan
}

// dropOne is the replacement of Constantino and Segura (2022), for one child at a time. Survivors are
// picked by fitness, the younger of equals first, among those farther than least from all picked so
// far. Where none is, the farthest is picked. The member that is left over goes.
func (p *population) dropOne(least int64) {
	if p.frequency != nil {
		for _, m := range p.members {
			p.frequency[m.makespan]++
		}
	}
	left, room := make([]int, len(p.members)), make([]int64, len(p.members))
	for i := range left {
		left[i], room[i] = i, least+1
	}
	for len(left) > 1 {
		pick := left[0]
		for _, i := range left[1:] {
			if room[i] > room[pick] || room[i] == room[pick] && p.fitness(i) <= p.fitness(pick) {
				pick = i
			}
		}
		left = slices.DeleteFunc(left, func(i int) bool { return i == pick })
		for _, i := range left {
			room[i] = min(room[i], p.apart[i][pick])
		}
	}
	p.remove(left[0])
}

// save writes all but the members.
func (p *population) save(w *codec.Writer) {
	w.Int(p.spread)
	w.Uint(uint64(len(p.frequency)))
	var before int64
	for _, makespan := range slices.Sorted(maps.Keys(p.frequency)) {
		w.Int(makespan - before)
		w.Int(p.frequency[makespan])
		before = makespan
	}
}

func (p *population) resume(r *codec.Reader) {
	p.spread = r.Int()
	var makespan int64
	for range r.Count() {
		makespan += r.Int()
		if count := r.Int(); r.Require(p.frequency != nil) {
			p.frequency[makespan] = count
		}
	}
}
