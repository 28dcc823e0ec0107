package daemon

import (
	"jsspd/internal/statedir"
	"jsspd/internal/store"
)

// openStore also returns to the queue the runs that the last daemon had at work when it died.
func (d *Daemon) openStore() error {
	s, err := store.Open(statedir.Store(d.config.StateDir))
	if err != nil {
		return err
	}
	d.server.Store = s
	d.undo = append(d.undo, s.Close)
	return s.Update(func(tx *store.Tx) error {
		recovered, err := tx.Recover()
		if recovered > 0 {
			d.config.Logger.Info("the last daemon did not shut down; its runs go on from their checkpoints", "runs", recovered)
		}
		return err
	})
}
