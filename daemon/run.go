package daemon

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"jsspd/internal/api"
	"jsspd/internal/campaign"
	"jsspd/internal/catalog"
	"jsspd/internal/cli"
	"jsspd/internal/display"
	"jsspd/internal/plaintext"
	"jsspd/internal/report"
	"jsspd/internal/server"
	"jsspd/internal/statedir"
	"jsspd/internal/store"
)

func init() { subcommands = append(subcommands, newRunCommand) }

// campaignRun is `jsspd run`, which has the process to itself.
type campaignRun struct {
	retry  bool
	screen *display.Screen
	daemon *Daemon
}

func newRunCommand(f *flags) *cobra.Command {
	var r campaignRun
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "run CAMPAIGN.toml",
		Short: "Work through one campaign, print its table and exit",
		Long: `Work through one campaign on the real queue, show progress, print its table and exit.
Run again after an interruption, it goes on where it was. It starts at once, whatever the
file's [schedule] says, and leaves the runs of other campaigns alone.`,
		Example: `  jsspd run examples/quickstart.toml
  jsspd run study.toml --state /scratch/study --workers 16 --json > study.json`,
		Args:              cli.Needs(1, 1, "a campaign file"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := f.config(cmd, "off")
			if err != nil {
				return err
			}
			r.screen = display.NewScreen(cmd.ErrOrStderr())
			result, err := r.run(cmd.Context(), config, args[0])
			if err != nil {
				return err
			}
			return printResult(cmd.OutOrStdout(), result, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the table as JSON, as jsspctl report does")
	cmd.Flags().BoolVar(&r.retry, "retry", false, "take up the campaign's failed and cancelled runs again")
	return cmd
}

func (r *campaignRun) run(ctx context.Context, config Config, path string) (*report.Report, error) {
	config, err := config.complete()
	if err != nil {
		return nil, err
	}
	definition, warnings, err := campaign.Load(path, catalog.Open(config.StateDir))
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		r.screen.Note("warning: " + warning)
	}
	config.only = definition.Campaign
	config.Logger = slog.New(onlyWarnings{config.Logger.Handler()})
	// Workers must not begin a run that the file has dropped, or has given another budget.
	var applied api.CampaignApplied
	var refusal error
	beforeWorkers = append(beforeWorkers, func(d *Daemon) { applied, refusal = r.apply(ctx, d.server, definition) })
	r.daemon, err = startProcess(config)
	if errors.Is(err, statedir.ErrInUse) {
		return nil, fmt.Errorf("%w\nTo give the campaign to that one: jsspctl campaign apply %s", err, plaintext.ShellWord(path))
	}
	if err != nil {
		return nil, err
	}
	if refusal != nil {
		return nil, errors.Join(refusal, r.daemon.Close())
	}
	result, err := r.workThrough(ctx, applied)
	if err := r.daemon.Close(); err != nil {
		return nil, err
	}
	if errors.Is(err, context.Canceled) {
		return nil, errors.New("interrupted; the work is saved, and the same command goes on with it")
	}
	return result, err
}

// apply brings the store in line with the file, and sets pending what is to be worked on.
func (r *campaignRun) apply(ctx context.Context, s *server.Server, definition api.CampaignDefinition) (applied api.CampaignApplied, err error) {
	// The schedule is the daemon's business: one that was applied stays, and the file's is not installed.
	if err := s.Store.View(func(tx *store.Tx) error {
		definition.Schedule, err = tx.CampaignSchedule(definition.Campaign)
		return err
	}); err != nil {
		return applied, err
	}
	if applied, err = s.ApplyCampaign(ctx, definition); err != nil {
		return applied, err
	}
	return applied, s.Update(func(tx *store.Tx) error {
		all := api.Change{Selection: api.Selection{Campaign: definition.Campaign}}
		_, err := tx.Act(api.Resume, all, time.Now())
		if err == nil && r.retry {
			_, err = tx.Act(api.Retry, all, time.Now())
		}
		return err
	})
}

// workThrough returns the campaign's report once all its runs have ended.
func (r *campaignRun) workThrough(ctx context.Context, applied api.CampaignApplied) (*report.Report, error) {
	r.announce(applied)
	if err := r.follow(ctx, applied.Name); err != nil {
		return nil, err
	}
	runs, err := r.daemon.server.Runs(api.Filter{Campaign: applied.Name})
	return report.For(applied.Campaign).New(applied.Name, runs), err
}

func printResult(w io.Writer, result *report.Report, asJSON bool) error {
	write := result.WriteText
	if asJSON {
		write = func(w io.Writer) error { return cli.PrintJSON(w, result) }
	}
	if err := write(w); err != nil || result.Finished {
		return err
	}
	return fmt.Errorf("not every run is done: %s. `jsspctl list --campaign %s` says why, and --retry takes them up again",
		display.Progress(api.Progress{Runs: result.Runs}), plaintext.ShellWord(result.Campaign))
}

// onlyWarnings keeps the daemon's everyday log lines out of the progress display.
type onlyWarnings struct{ slog.Handler }

func (h onlyWarnings) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
