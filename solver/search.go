package solver

import (
	"context"
	"fmt"
	"math"
	"time"

	"jsspd/solver/internal/engine"
)

// Progress is where a search stands.
type Progress struct {
	FEs int64
	// Elapsed is the working time.
	Elapsed time.Duration
	// Best is the least makespan so far, first met at LastImprovementFE.
	Best              int64
	LastImprovementFE int64
	// LowerBound is the largest bound that the search knows.
	LowerBound int64
	Stop       StopReason
	// Revision is that of the algorithm on so many threads. Equal revisions take equal paths.
	Revision int
	// Threads is the number of threads in use.
	Threads int
}

// Result is the best that a search has found, and how it got there.
type Result struct {
	Progress
	// Schedule has passed [Check].
	Schedule Schedule
	// Trace lists the improvements. Past 4,096 of them it is thinned; the first and the last always stay.
	Trace []Improvement
}

// Search is one run of an algorithm. Its methods must not be called concurrently.
type Search struct {
	instance  *Instance
	options   Options
	algorithm engine.Algorithm
	engine    engine.Engine
	clock     workClock
	trace     trace
}

// Solve runs a search to its end. If ctx ends first, it returns the best so far, with an empty Stop.
func Solve(ctx context.Context, in *Instance, options Options) (Result, error) {
	s, err := NewSearch(in, options)
	if err != nil {
		return Result{}, err
	}
	for ctx.Err() == nil && s.Progress().Stop == "" {
		s.Step(0)
	}
	return s.Result()
}

// NewSearch starts a search and makes its first solution.
func NewSearch(in *Instance, options Options) (*Search, error) {
	s, err := prepare(in, options)
	if err != nil {
		return nil, err
	}
	s.clock.start()
	s.options.LowerBound = max(options.LowerBound, in.LowerBound())
	s.engine = s.algorithm.Start(s.run())
	s.clock.stop()
	return s, nil
}

func prepare(in *Instance, options Options) (*Search, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if options.Algorithm == "" {
		options.Algorithm = DefaultAlgorithm()
	}
	algorithm, err := findAlgorithm(options.Algorithm)
	if err != nil {
		return nil, err
	}
	if options.Threads == 0 || algorithm.ParallelRevision == 0 {
		options.Threads = 1
	}
	return &Search{instance: in, options: options, algorithm: algorithm}, nil
}

func (s *Search) revision() int { return s.algorithm.RevisionOn(s.options.Threads) }

func (s *Search) run() *engine.Run {
	return &engine.Run{
		Shop:       s.instance.shop,
		Seed:       s.options.Seed,
		Threads:    s.options.Threads,
		BudgetFEs:  s.options.Budget.FEs,
		BudgetTime: s.options.Budget.Time,
		Elapsed:    s.clock.elapsed,
		Improved: func(fe, makespan int64) {
			s.trace.add(Improvement{FE: fe, Elapsed: s.clock.elapsed(), Makespan: makespan})
		},
	}
}

// Step searches for a few milliseconds, or a few dozen on several threads, and not past the FE
// numbered limit unless that is 0. How the work is cut into steps has no effect on the result.
func (s *Search) Step(limit int64) {
	if s.stopReason() != "" {
		return
	}
	budget := s.options.Budget
	if limit <= 0 {
		limit = math.MaxInt64
	}
	if budget.FEs > 0 {
		limit = min(limit, budget.FEs)
	}
	goal := int64(-1)
	if budget.Target > 0 {
		goal = budget.Target
	}
	if !budget.Full {
		goal = max(goal, s.options.LowerBound)
	}
	s.clock.start()
	s.engine.Advance(limit, goal)
	s.clock.stop()
}

func (s *Search) stopReason() StopReason {
	budget, best := s.options.Budget, s.trace.last.Makespan
	switch {
	case s.instance.shop.Jobs == 1, !budget.Full && best <= s.options.LowerBound:
		return StopOptimal
	case budget.Target > 0 && best <= budget.Target:
		return StopTarget
	case budget.FEs > 0 && s.engine.FEs() >= budget.FEs, budget.Time > 0 && s.clock.elapsed() >= budget.Time:
		return StopBudget
	}
	return ""
}

// Progress returns where the search stands. It costs next to nothing.
func (s *Search) Progress() Progress {
	return Progress{
		FEs:               s.engine.FEs(),
		Elapsed:           s.clock.elapsed(),
		Best:              s.trace.last.Makespan,
		LastImprovementFE: s.trace.last.FE,
		LowerBound:        s.options.LowerBound,
		Stop:              s.stopReason(),
		Revision:          s.revision(),
		Threads:           s.options.Threads,
	}
}

// Result returns the best schedule so far. It fails rather than return one that [Check] refuses, or
// one that is shorter than the lower bound.
func (s *Search) Result() (Result, error) {
	flat, order := s.instance.shop, s.engine.BestOrder()
	if !flat.IsOrder(order) {
		return Result{}, fmt.Errorf("%s lost or doubled an operation", s.options.Algorithm)
	}
	starts := make([]int64, flat.Operations())
	flat.Decode(order, starts)
	result := Result{Progress: s.Progress(), Schedule: make(Schedule, flat.Jobs), Trace: s.trace.improvements()}
	for j := range result.Schedule {
		result.Schedule[j] = starts[flat.First[j]:flat.First[j+1]:flat.First[j+1]]
	}
	makespan, err := Check(s.instance, result.Schedule)
	switch {
	case err != nil:
		return Result{}, fmt.Errorf("%s made an invalid schedule: %w", s.options.Algorithm, err)
	case makespan != result.Best:
		return Result{}, fmt.Errorf("%s reported makespan %d for a schedule of makespan %d", s.options.Algorithm, result.Best, makespan)
	case makespan < result.LowerBound:
		return Result{}, fmt.Errorf("the lower bound %d is wrong: a valid schedule has makespan %d", result.LowerBound, makespan)
	}
	return result, nil
}
