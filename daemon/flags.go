package daemon

import (
	"cmp"
	"log/slog"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"jsspd/internal/api"
	"jsspd/internal/count"
	"jsspd/internal/pool"
)

const defaultListen = "127.0.0.1:5777"

// flags are those of jsspd and its subcommands.
type flags struct {
	state         string
	workers       int
	listen        string
	checkpointFEs count.Flag
}

func (f *flags) addTo(set *pflag.FlagSet) {
	f.checkpointFEs = pool.DefaultCheckpointFEs
	set.StringVar(&f.state, "state", "", "the `DIR` that holds the store (default $JSSP_STATE, else ~/.local/state/jsspd)")
	set.IntVar(&f.workers, "workers", 0, "how many runs work at a time (default one for each core)")
	set.StringVar(&f.listen, "listen", "", "the `HOST:PORT` of metrics, health and the page, or off (default "+defaultListen+"; for run, off)")
	set.Var(&f.checkpointFEs, "checkpoint-fes", "FEs between a run's checkpoints")
}

// config turns the flags into a Config. listen is the address to use if they name none.
func (f *flags) config(cmd *cobra.Command, listen string) (Config, error) {
	if cmd.Flags().Changed("workers") && f.workers < 1 {
		return Config{}, api.Invalidf("--workers must be at least 1")
	}
	if f.checkpointFEs < 1 {
		return Config{}, api.Invalidf("--checkpoint-fes must be at least 1")
	}
	return Config{
		StateDir: f.state, Workers: f.workers, Listen: cmp.Or(f.listen, listen), CheckpointFEs: int64(f.checkpointFEs),
		Logger: slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil)),
	}, nil
}
