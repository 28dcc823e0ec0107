package ctl

import (
	"github.com/spf13/cobra"

	"jsspd/internal/api"
)

// outputs are the files that solve and show write beside what they print.
type outputs struct{}

func (*outputs) addTo(*cobra.Command) {}

// check refuses, before any work is done, a file that could not be written.
func (*outputs) check() error { return nil }

// wanted reports whether the schedule goes to a file, and so need not be printed.
func (*outputs) wanted() bool { return false }

func (*outputs) write(*cobra.Command, api.Run) error { return nil }
