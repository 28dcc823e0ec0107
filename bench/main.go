// Bench measures the speed of ea and fea. Run it from the checkout's root, with ../shared beside it:
//
//	go run ./bench kernel     against the C baseline, on six classic instances
//	go run ./bench scaling    time and memory on shops of up to 1,000,000 operations
//
// docs/performance.md has the method and the figures.
package main

import (
	"fmt"
	"os"
)

var commands = map[string]func(args []string) error{
	"kernel":  kernel,
	"scaling": scaling,
	// The others start this one as a process of its own, once for each measurement.
	"search": search,
}

func main() {
	if len(os.Args) < 2 || commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench kernel|scaling [-h]")
		os.Exit(2)
	}
	if err := commands[os.Args[1]](os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
