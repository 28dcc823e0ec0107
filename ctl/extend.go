package ctl

import (
	"github.com/spf13/cobra"

	"jsspd/internal/api"
)

func newExtendCommand(g *globals) *cobra.Command {
	var runs selectionFlags
	var limits limitFlags
	cmd := &cobra.Command{
		Use:     "extend (" + selectionUse + ") --fes N",
		GroupID: groupQueue,
		Short:   "Raise the budget of runs",
		Long: `Raise the budget of runs to a new total. A run that is done goes on from its final state: with ea
and fea, 2^20 FEs extended to 2^21 give exactly what a run of 2^21 gives. A run that ended at its
target or at a proven optimum stays done. A limit that is not named stays, unless it is used up.
` + selectionHelp,
		Example: `  jsspctl extend 7 --fes 2^31
  jsspctl extend --campaign nightly --time 2h`,
		RunE: func(cmd *cobra.Command, args []string) error {
			selection, err := runs.parse(args)
			if err != nil {
				return err
			}
			if err := limits.checkLimits(cmd); err != nil {
				return err
			}
			if limits.fes == 0 && limits.time == 0 {
				return api.Invalidf("give the new total with --fes N or --time DURATION")
			}
			return act(cmd, g, api.Extend, "Extended", api.Change{Selection: selection, FEs: int64(limits.fes), Seconds: limits.time.Seconds()})
		},
	}
	runs.addTo(cmd, g)
	limits.addTo(cmd, "the new total of function evaluations", "the new total of working time")
	return cmd
}
