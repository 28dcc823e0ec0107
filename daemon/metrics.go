package daemon

import "jsspd/internal/collector"

func (d *Daemon) prepareMetrics() error {
	c := collector.New(d.server)
	d.metrics, d.onCommit = c.Handler(), append(d.onCommit, c.Committed)
	return nil
}
