package tspr

import (
	"slices"
	"testing"
)

// A point is a member whose distance from another is that of their places.
type point struct{ place, makespan int64 }

func survivors(p population, least int64, points ...point) (makespans []int64) {
	for _, point := range points {
		p.add(member{makespan: point.makespan, turn: []int32{int32(point.place)}})
	}
	p.dropOne(least)
	for _, m := range p.members {
		makespans = append(makespans, m.makespan)
	}
	return makespans
}

func TestSelection(t *testing.T) {
	points := []point{{0, 100}, {5, 101}, {50, 120}}
	for name, c := range map[string]struct {
		population
		least int64
		want  []int64
	}{
		"the worst goes":                       {population{}, 0, []int64{100, 101}},
		"the worse of two close ones goes":     {population{}, 10, []int64{100, 120}},
		"the nearest goes if all are close":    {population{}, 90, []int64{100, 120}},
		"with FFA the commonest goes, if best": {population{frequency: map[int64]int64{100: 3, 101: 2}}, 0, []int64{101, 120}},
	} {
		if got := survivors(c.population, c.least, points...); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v survive, want %v", name, got, c.want)
		}
	}
}
