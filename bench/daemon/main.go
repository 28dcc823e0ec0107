// Command daemon measures what the daemon costs, with the real programs as processes. It needs Linux.
//
//	go run ./bench/daemon [MEASUREMENT...]
//
// docs/performance.md has the method and the figures.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
)

var measurements = []struct {
	name    string
	measure func(*lab)
}{
	{"throughput", throughput},
	{"latency", latency},
	{"enqueue", enqueueMany},
	{"short", shortRuns},
	{"scale", scale},
	{"writes", writes},
	{"growth", growth},
	{"memory", memory},
}

func main() {
	var names []string
	for _, m := range measurements {
		names = append(names, m.name)
	}
	dir := flag.String("dir", "", "where to put the stores, which should be on the disk in question (default the temporary folder)")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			fmt.Fprintln(os.Stderr, "the measurements are", names)
			os.Exit(2)
		}
	}
	if flag.NArg() > 0 {
		names = flag.Args()
	}
	if err := run(*dir, names); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// failure ends the benchmark from any depth, so that measurements read as plain recipes.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func run(parent string, names []string) (err error) {
	l := new(lab)
	defer func() {
		l.clear()
		if cause := recover(); cause != nil {
			f, ok := cause.(failure)
			if !ok {
				panic(cause)
			}
			err = f.error
		}
	}()
	l.dir = must(os.MkdirTemp(parent, "jsspd-bench"))
	build := exec.Command("go", "build", "-o", l.dir, "jsspd/cmd/...")
	build.Stderr = os.Stderr
	check(build.Run())
	fmt.Println("| Measure | Figure |\n| --- | --- |")
	for _, m := range measurements {
		if slices.Contains(names, m.name) {
			m.measure(l)
		}
	}
	return nil
}

func row(measure, format string, figures ...any) {
	fmt.Printf("| %s | %s |\n", measure, fmt.Sprintf(format, figures...))
}
