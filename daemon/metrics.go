package daemon

import "jsspd/internal/collector"

func (d *Daemon) prepareMetrics() error {
	d.metrics = collector.Handler(d.server)
	return nil
}
