package formats

import "github.com/spf13/pflag"

// Options settle what cannot be told from a file's content. The zero value suits nearly every file.
type Options struct {
	// Format is one of Names, or empty to recognise it.
	Format string
	// Sheet is the name or number, from 1, of a workbook's sheet.
	Sheet string
	// A column is given by its heading, its letter, or its number from 1.
	JobColumn, MachineColumn, DurationColumn, StepColumn string
}

// AddFlags registers a flag for each option.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&o.Format, "format", "", "read instance files as standard, taillard, json or table (default: by content)")
	flags.StringVar(&o.Sheet, "sheet", "", "the workbook's sheet, by `name` or number")
	flags.StringVar(&o.JobColumn, "job-column", "", "the table's `column` of jobs, by heading, letter or number")
	flags.StringVar(&o.MachineColumn, "machine-column", "", "the table's `column` of machines")
	flags.StringVar(&o.DurationColumn, "duration-column", "", "the table's `column` of durations")
	flags.StringVar(&o.StepColumn, "step-column", "", "the table's `column` that orders a job's steps, or none for the order of rows")
}
