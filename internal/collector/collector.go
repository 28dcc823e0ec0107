// Package collector exports the daemon's state to Prometheus.
package collector

import (
	"net/http"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"jsspd/internal/decimal"
	"jsspd/internal/server"
	"jsspd/internal/store"
)

// maxBests caps the series of jssp_best_makespan.
const maxBests = 2000

var (
	evaluations = prometheus.NewDesc("jssp_evaluations_total", "Function evaluations since the daemon started.", []string{"algorithm"}, nil)
	best        = prometheus.NewDesc("jssp_best_makespan", "Least makespan found so far, in the instance's units.", []string{"problem", "algorithm"}, nil)
)

// Handler serves /metrics.
func Handler(s *server.Server) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{s}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

type collector struct{ server *server.Server }

func (collector) Describe(descs chan<- *prometheus.Desc) {
	descs <- evaluations
	descs <- best
}

func (c collector) Collect(metrics chan<- prometheus.Metric) {
	now := c.server.Snapshot()
	for algorithm, fes := range now.Evaluations {
		metrics <- prometheus.MustNewConstMetric(evaluations, prometheus.CounterValue, float64(fes), algorithm)
	}
	var bests []store.Best
	for _, run := range append(now.Running, now.Unsaved...) {
		if run.Progress.FEs > 0 {
			bests = append(bests, store.Best{Problem: run.Problem, Algorithm: run.Algorithm, Makespan: run.Progress.Best})
		}
	}
	if err := c.server.Store.View(func(tx *store.Tx) error {
		stored, err := tx.RecentBests(maxBests)
		bests = append(bests, stored...)
		return err
	}); err != nil {
		metrics <- prometheus.NewInvalidMetric(best, err)
	}
	// Of several instances with one name, the first met has the series.
	least := map[[2]string]store.Best{}
	for _, b := range bests {
		labels := [2]string{strings.ToValidUTF8(b.Problem.Name, "?"), b.Algorithm}
		if known, ok := least[labels]; !ok || known.Problem.ID == b.Problem.ID && b.Makespan < known.Makespan {
			least[labels] = b
		}
	}
	for labels, b := range least {
		metrics <- prometheus.MustNewConstMetric(best, prometheus.GaugeValue, decimal.New(b.Makespan, b.Problem.Decimals).Float(), labels[:]...)
	}
}
