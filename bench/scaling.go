package main

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
)

// scaling prints time and memory for each operation, on shops of growing size.
func scaling(args []string) error {
	flags := flag.NewFlagSet("scaling", flag.ExitOnError)
	files := flags.String("files", "instances/ta71.txt,large/bel00.txt,large/tai_100_100_1.zip,large/dct-short-100-10000-1.zip,"+
		"large/tai_1000_100_1.zip,large/dct-long-100-100000-1.zip,large/tai_1000_1000_1.zip", "`paths` in ../shared")
	if err := flags.Parse(args); err != nil {
		return err
	}
	jsspd, err := product()
	if err != nil {
		return err
	}
	fmt.Println("| Instance | Operations | Algorithm | FEs/s | ns per FE and operation | Search's bytes per operation | Process's peak, MB | Longest step, ms |")
	fmt.Println("| --- | ---: | --- | ---: | ---: | ---: | ---: | ---: |")
	for file := range strings.SplitSeq(*files, ",") {
		path := filepath.Join(shared, file)
		in, err := readInstance(path)
		if err != nil {
			return err
		}
		operations := float64(in.Operations())
		for _, algorithm := range []string{"fea", "ea"} {
			m, err := jsspd.measure(path, algorithm, int64(2e9/operations), 1)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %.0f | `%s` | %.0f | %.2f | %.0f | %.0f | %.0f |\n",
				strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)), operations, algorithm, m.fesPerSecond,
				1e9/m.fesPerSecond/operations, float64(m.heapBytes)/operations, float64(m.peakBytes)/1e6, float64(m.longestStepMicros)/1e3)
		}
	}
	return nil
}
