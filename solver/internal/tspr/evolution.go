package tspr

import (
	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/crew"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/tabu"
)

var (
	stagger  = 3
	jitter   = 5
	popSize  = 8
	patience = 12500
	d0       = 50
	walk     = 35
)

// evolution is the engine for shops that a tabu search can take whole.
type evolution struct {
	*crew.Record
	population
	variant variant
	starter *starter
	crew    *crew.Crew
	// The plan for the budget. It changes only between rounds.
	size               int
	patience, progress int64
}

func newEvolution(record *crew.Record, v variant, orders [][]int32) *evolution {
	s := record.Run.Shop
	e := &evolution{Record: record, variant: v, starter: newStarter(s)}
	e.crew = crew.New(record, e)
	if v == withFFA {
		e.frequency = map[int64]int64{}
	}
	for _, order := range orders {
		e.add(newMember(s, s.Sequence(order), s.Decode(order, nil)))
	}
	e.plan()
	return e
}

func (e *evolution) plan() {
	if e.variant == alone {
		e.size, e.patience = 1, 200000
		return
	}
	_, e.progress = outlook(e.Run, e.Count)
	e.size, e.patience = popSize, int64(patience)
}

func (e *evolution) Advance(limit, goal int64) {
	e.crew.Advance(crew.Scope{Window: tabu.Window{Sequence: e.Sequence}}, limit, goal)
}

// Begin starts a search from a new solution while the population has room, and then from a child.
func (e *evolution) Begin(search *tabu.Search, stream *random.Stream) {
	var start []int32
	if len(e.members) < e.size {
		start = e.starter.sequence(stream)
	} else {
		start = e.child(stream)
	}
	search.Start(e.Run.Shop, tabu.Window{Sequence: start}, stream.Next(), e.patience)
}

// child lies about half-way between two members. Where they are too alike for that to be anything
// new, it lies a few steps from one of them towards a new solution.
func (e *evolution) child(stream *random.Stream) []int32 {
	s, n := e.Run.Shop, len(e.members)
	a := stream.Below(n)
	b := (a + 1 + stream.Below(n-1)) % n
	kick := int64(2 + s.Operations()/20)
	if d := e.apart[a][b]; d > 2*kick {
		return relink(s, e.members[a].sequence, e.members[b].sequence, d*int64(walk)/100, stream)
	}
	return relink(s, e.members[a].sequence, e.starter.sequence(stream), kick+int64(stream.Below(int(4*kick))), stream)
}

// Collect lets a search's result compete for a place.
func (e *evolution) Collect(search *tabu.Search) {
	e.plan()
	e.add(newMember(e.Run.Shop, search.AppendBest(nil), search.Least()))
	if e.spread == 0 && len(e.members) >= e.size {
		e.spread = e.meanDistance()
	}
	for len(e.members) > e.size {
		e.dropOne(e.spread * int64(d0) * (whole - e.progress) / (100 * whole))
	}
}

func (e *evolution) Save(w *codec.Writer) {
	sequences := make([][]int32, len(e.members))
	for i, m := range e.members {
		sequences[i] = m.sequence
	}
	e.SaveSolutions(w, sequences)
	e.save(w)
	e.crew.Save(w)
}

func (e *evolution) resume(r *codec.Reader) {
	e.population.resume(r)
	e.crew.Resume(tabu.Window{Sequence: e.Sequence}, r)
}
