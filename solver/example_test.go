package solver_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"jsspd/solver"
)

func workshop() *solver.Instance {
	const saw, mill = 0, 1
	in, err := solver.NewInstance(solver.Spec{
		MachineNames: []string{"Saw", "Mill"},
		Jobs: []solver.Job{
			{Name: "Gear", Operations: []solver.Operation{{Machine: saw, Duration: 20}, {Machine: mill, Duration: 45}}},
			{Name: "Shaft", Operations: []solver.Operation{{Machine: saw, Duration: 30}, {Machine: mill, Duration: 10}}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	return in
}

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), workshop(), solver.Options{Budget: solver.Budget{Time: time.Minute}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Best, result.Stop, result.Schedule)
	// Output: 75 optimal [[0 20] [20 65]]
}

func ExampleResume() {
	options := solver.Options{Algorithm: "fea", Seed: 1, Budget: solver.Budget{FEs: 1000, Full: true}}
	search, err := solver.NewSearch(workshop(), options)
	if err != nil {
		log.Fatal(err)
	}
	search.Step(400)
	checkpoint := search.Checkpoint()

	// Later, or elsewhere:
	if search, err = solver.Resume(workshop(), options, checkpoint); err != nil {
		log.Fatal(err)
	}
	for search.Progress().Stop == "" {
		search.Step(0)
	}
	fmt.Println(search.Progress().FEs, search.Progress().Best)
	// Output: 1000 75
}
