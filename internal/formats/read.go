// Package formats reads job shop instances from the files that people have, and writes them.
package formats

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"jsspd/internal/textfile"
	"jsspd/solver"
)

// Parsed is one instance of a file.
type Parsed struct {
	Instance *solver.Instance
	// Format says how the file was understood.
	Format string
	// Warnings name the file, and are for the user to see.
	Warnings []string
}

// ReadFile reads every instance in a file.
func ReadFile(path string, o Options) ([]Parsed, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(path, file, o)
}

// Read reads every instance in r. Messages call it name.
func Read(name string, r io.Reader, _ Options) ([]Parsed, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	spec, jobs := solver.Spec{Name: strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))}, -1
	for i, line := range strings.Split(text, "\n") {
		var row []int
		line, _, _ = strings.Cut(line, "#")
		for _, field := range strings.Fields(line) {
			n, err := strconv.Atoi(field)
			if err != nil {
				return nil, fmt.Errorf("%s line %d: %q is not a whole number", name, i+1, field)
			}
			row = append(row, n)
		}
		switch {
		case len(row) == 0:
		case len(row)%2 != 0:
			return nil, fmt.Errorf("%s line %d: a number is missing", name, i+1)
		case jobs < 0:
			jobs, spec.Machines = row[0], row[1]
		default:
			var job solver.Job
			for k := 0; k < len(row); k += 2 {
				job.Operations = append(job.Operations, solver.Operation{Machine: row[k], Duration: int64(row[k+1])})
			}
			spec.Jobs = append(spec.Jobs, job)
		}
	}
	if jobs != len(spec.Jobs) {
		return nil, fmt.Errorf("%s: the header disagrees with the %d rows", name, len(spec.Jobs))
	}
	in, err := solver.NewInstance(spec)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return []Parsed{{Instance: in, Format: "standard"}}, nil
}
