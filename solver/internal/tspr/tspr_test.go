package tspr_test

import (
	"context"
	"fmt"
	"os"
	"reflect"
	"testing"

	"jsspd/solver"
	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
	"jsspd/solver/internal/shoptest"
)

var algorithms = []string{"tabu", "tspr", "tspr-ffa"}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func instanceOf(s *shop.Shop) *solver.Instance {
	spec := solver.Spec{Jobs: make([]solver.Job, s.Jobs), Machines: s.Machines}
	for op, j := range s.Job {
		job := &spec.Jobs[j]
		job.Operations = append(job.Operations, solver.Operation{Machine: int(s.Machine[op]), Duration: s.Duration[op]})
	}
	return must(solver.NewInstance(spec))
}

func fullBudget(algorithm string, threads int, fes int64) solver.Options {
	return solver.Options{Algorithm: algorithm, Seed: 7, Threads: threads, Budget: solver.Budget{FEs: fes, Full: true}}
}

// timeless clears what may differ between two runs on one path.
func timeless(result solver.Result) solver.Result {
	result.Elapsed = 0
	for i := range result.Trace {
		result.Trace[i].Elapsed = 0
	}
	return result
}

// solve fails unless the schedule passes the independent checker with the makespan that was reported.
func solve(t *testing.T, in *solver.Instance, options solver.Options) solver.Result {
	t.Helper()
	result, err := solver.Solve(context.Background(), in, options)
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return timeless(result)
}

func TestTinyShopsReachTheOptimumOfExhaustiveSearch(t *testing.T) {
	for seed := range uint64(150) {
		s := shoptest.Tiny(seed)
		optimum := shoptest.Optimum(s)
		for _, algorithm := range algorithms {
			options := solver.Options{Algorithm: algorithm, Seed: seed, LowerBound: optimum, Budget: solver.Budget{FEs: 1e6}}
			if got := solve(t, instanceOf(s), options).Best; got != optimum {
				t.Errorf("seed %d: %s ends at %d, the optimum is %d", seed, algorithm, got, optimum)
			}
		}
	}
}

func TestOddShopsGetValidSchedulesInExactlyTheBudget(t *testing.T) {
	for seed := range uint64(90) {
		options := fullBudget(algorithms[seed%3], 1+int(seed%2), 300)
		if got := solve(t, instanceOf(shoptest.Odd(seed)), options).FEs; got != 300 {
			t.Errorf("seed %d: %d FEs", seed, got)
		}
	}
}

func TestCutsAndCheckpointsLeaveThePathAlone(t *testing.T) {
	small, large := shoptest.Classic(3, 10, 10, 99), shoptest.Uneven(2, 60, 40, 100)
	for i, c := range []struct {
		shop    *shop.Shop
		options solver.Options
	}{
		{small, fullBudget("tabu", 1, 150_000)},
		{small, fullBudget("tspr", 1, 100_000)},
		{small, fullBudget("tspr-ffa", 3, 100_000)},
		{shoptest.Uneven(1, 12, 8, 20), fullBudget("tspr", 9, 60_000)},
		{shoptest.Classic(1, 52, 50, 99), fullBudget("tspr", 1, 20_000)},
		{large, fullBudget("tspr", 3, 20_000)},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			in, stream := instanceOf(c.shop), random.Stream(i)
			search := must(solver.NewSearch(in, c.options))
			for search.Progress().Stop == "" {
				limit := search.Progress().FEs + 1 + int64(stream.Below(1<<stream.Below(16)))
				if search.Step(limit); search.Progress().FEs > limit {
					t.Fatalf("%d FEs with a limit of %d", search.Progress().FEs, limit)
				}
				if stream.Below(3) == 0 {
					search = must(solver.Resume(in, c.options, search.Checkpoint()))
					must(search.Result())
				}
			}
			got, want := timeless(must(search.Result())), solve(t, in, c.options)
			if !reflect.DeepEqual(got, want) {
				t.Errorf("cut up: %+v\nin one go: %+v", got.Progress, want.Progress)
			}
		})
	}
}

func TestThreadsReachATargetAtTheSameFEHoweverTheyAreScheduled(t *testing.T) {
	in, options := instanceOf(shoptest.Classic(3, 15, 15, 99)), fullBudget("tspr", 4, 20_000)
	options.Budget.Target = solve(t, in, options).Best + 30
	// A limit that is always near makes the turns run one after the other.
	search := must(solver.NewSearch(in, options))
	for search.Progress().Stop == "" {
		search.Step(search.Progress().FEs + 100)
	}
	got, want := timeless(must(search.Result())), solve(t, in, options)
	if !reflect.DeepEqual(got, want) || got.FEs != got.LastImprovementFE {
		t.Errorf("one by one: %+v\nside by side: %+v", got.Progress, want.Progress)
	}
}

func TestAnExtendedRunGoesOn(t *testing.T) {
	in := instanceOf(shoptest.Classic(5, 15, 15, 99))
	for _, algorithm := range algorithms {
		search := must(solver.NewSearch(in, fullBudget(algorithm, 1, 500)))
		for search.Progress().Stop == "" {
			search.Step(0)
		}
		short, longer := search.Progress().Best, fullBudget(algorithm, 1, 30_000)
		for search = must(solver.Resume(in, longer, search.Checkpoint())); search.Progress().Stop == ""; {
			search.Step(0)
		}
		got := timeless(must(search.Result()))
		if got.Best >= short || got.FEs != 30_000 {
			t.Errorf("%s had %d, and extended %+v", algorithm, short, got.Progress)
		}
		if algorithm == "tabu" && !reflect.DeepEqual(got, solve(t, in, longer)) {
			t.Error("tabu extended differs from tabu with the longer budget")
		}
	}
}

func TestAReleasedCheckpointOfTwoThreadsGoesOn(t *testing.T) {
	checkpoint := must(os.ReadFile("testdata/two-threads-revision2.checkpoint"))
	search := must(solver.Resume(instanceOf(shoptest.Classic(3, 10, 10, 99)), fullBudget("tspr", 2, 60_000), checkpoint))
	saved := must(search.Result())
	for search.Progress().Stop == "" {
		search.Step(0)
	}
	got := must(search.Result())
	if saved.FEs != 25_000 || got.FEs != 60_000 || got.Best > saved.Best || got.Revision <= 2 {
		t.Errorf("from %+v to %+v", saved.Progress, got.Progress)
	}
}
