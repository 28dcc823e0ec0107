package daemon_test

import (
	"context"
	"fmt"
	"log/slog"
	"os"

	"jsspd/daemon"
	"jsspd/queue"
	"jsspd/solver"
)

// A program embeds the queue, and has two seeds of the FEA run on one shop.
func Example() {
	if err := embed(); err != nil {
		fmt.Println(err)
	}
	// Output:
	// run 1, seed 1: done with 75, starts [[0 20] [20 65]]
	// run 2, seed 2: done with 75, starts [[0 20] [20 65]]
}

func embed() error {
	shop, err := solver.NewInstance(solver.Spec{Name: "shop", Jobs: []solver.Job{
		{Operations: []solver.Operation{{Machine: 0, Duration: 20}, {Machine: 1, Duration: 45}}},
		{Operations: []solver.Operation{{Machine: 0, Duration: 30}, {Machine: 1, Duration: 10}}},
	}})
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "jsspd")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	d, err := daemon.Start(daemon.Config{StateDir: dir, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	defer d.Close()
	ids, err := d.Enqueue(queue.Request{
		Problems: []queue.Problem{{Instance: shop}}, Algorithms: []string{"fea"}, Seed: 1, Runs: 2, Budget: solver.Budget{FEs: 1000},
	})
	if err != nil {
		return err
	}
	for _, id := range ids {
		run, err := d.Wait(context.Background(), id)
		if err != nil {
			return err
		}
		result, err := d.Result(id)
		if err != nil {
			return err
		}
		fmt.Printf("run %d, seed %d: %s with %d, starts %v\n", run.ID, run.Seed, run.State, result.Best, result.Schedule)
	}
	return nil
}
