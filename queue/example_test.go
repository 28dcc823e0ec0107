package queue_test

import (
	"fmt"

	"jsspd/queue"
)

func ExampleState_CanBecome() {
	for _, from := range queue.States() {
		fmt.Print(from, ":")
		for _, to := range queue.States() {
			if from.CanBecome(to) {
				fmt.Print(" ", to)
			}
		}
		fmt.Println()
	}
	// Output:
	// pending: running paused cancelled
	// running: pending paused done failed cancelled
	// paused: pending cancelled
	// done: pending
	// failed: pending
	// cancelled: pending
}
