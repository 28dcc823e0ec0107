package ctl

import (
	"github.com/spf13/cobra"

	"jsspd/internal/cli"
)

func newCompactCommand(g *globals) *cobra.Command {
	return &cobra.Command{
		Use:     "compact",
		GroupID: groupStore,
		Short:   "Give the room of removed runs back to the disk",
		Long: `Rewrite the store without its free room, and without the instances that no run and no campaign
has. The store reuses free room by itself, so this pays only after many runs were removed.
It needs disk space for a second copy. A daemon's runs work on meanwhile, and changes wait.`,
		Example: `  jsspctl remove --campaign trial && jsspctl compact`,
		Args:    cli.Needs(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			c, err := g.connect(mayChange)
			if err != nil {
				return err
			}
			compacted, err := c.Compact(cmd.Context())
			if err != nil {
				return err
			}
			return output(cmd, g, compacted, say("Compacted the store from %s to %s.", megabytes(compacted.BytesBefore), megabytes(compacted.BytesAfter)))
		},
	}
}
