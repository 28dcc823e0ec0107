package crew

import (
	"jsspd/solver/internal/codec"
	"jsspd/solver/internal/engine"
	"jsspd/solver/internal/shop"
)

// Record is a run's count of FEs and its best solution.
type Record struct {
	Run *engine.Run
	// Count is the number of FEs.
	Count int64
	// Sequence has the makespan Least.
	Sequence []int32
	Least    int64
}

// NewRecord makes FE 1, which deals the jobs in turn.
func NewRecord(run *engine.Run) *Record {
	record := ResumeRecord(run, 1, run.Shop.RoundRobin())
	run.Improved(1, record.Least)
	return record
}

// ResumeRecord returns the record of a run whose best order after so many FEs is known.
func ResumeRecord(run *engine.Run, fes int64, best []int32) *Record {
	return &Record{Run: run, Count: fes, Sequence: run.Shop.Sequence(best), Least: run.Shop.Decode(best, nil)}
}

// FEs implements engine.Engine.
func (r *Record) FEs() int64 { return r.Count }

// BestOrder implements engine.Engine.
func (r *Record) BestOrder() []int32 { return r.Run.Shop.Order(r.Sequence) }

// SaveSolutions writes how the state begins in every revision: the FEs, the best order, and other
// orders that are worth going on from. Its format must never change.
func (r *Record) SaveSolutions(w *codec.Writer, sequences [][]int32) {
	w.Int(r.Count)
	w.Indexes(r.BestOrder())
	w.Uint(uint64(len(sequences)))
	for _, sequence := range sequences {
		w.Indexes(r.Run.Shop.Order(sequence))
	}
}

// ReadSolutions reads what SaveSolutions wrote. The record is nil if that is damaged.
func ReadSolutions(run *engine.Run, r *codec.Reader) (record *Record, orders [][]int32) {
	fes, best := r.Int(), readOrder(run.Shop, r)
	for range r.Count() {
		orders = append(orders, readOrder(run.Shop, r))
	}
	if !r.Require(fes > 0) {
		return nil, nil
	}
	return ResumeRecord(run, fes, best), orders
}

func readOrder(s *shop.Shop, r *codec.Reader) []int32 {
	order := r.Indexes(s.Jobs)
	r.Require(s.IsOrder(order))
	return order
}

// Offer counts a solution as one FE, and keeps a copy if it is a new best.
func (r *Record) Offer(sequence []int32, makespan int64) {
	r.Count++
	if makespan < r.Least {
		copy(r.Sequence, sequence)
		r.Least = makespan
		r.Run.Improved(r.Count, makespan)
	}
}
