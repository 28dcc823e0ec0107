package queue

import (
	"time"

	"jsspd/solver"
)

// Run is one search: an instance, an algorithm, a seed and a budget.
type Run struct {
	// ID counts from 1, and is never used again.
	ID uint64
	// Campaign is empty for a run that belongs to none.
	Campaign string
	// Instance is the instance's name.
	Instance  string
	Algorithm string
	Seed      uint64
	Budget    solver.Budget
	// Priority puts higher runs first. Among equals the oldest goes first.
	Priority int32

	State State
	// Progress is zero until the run has started.
	Progress solver.Progress
	// Error says why the run failed.
	Error string
	// Notice tells of a mishap that the run got over.
	Notice string
	// StartedAt and FinishedAt are zero until then.
	EnqueuedAt, StartedAt, FinishedAt time.Time
}
