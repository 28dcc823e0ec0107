package solver

import (
	"slices"
	"testing"

	"jsspd/solver/internal/codec"
)

func TestALongTraceIsThinnedAlikeWithAndWithoutSaving(t *testing.T) {
	const n = 5*maxTrace + 3
	var whole, saved trace
	for fe := int64(1); fe <= n; fe++ {
		whole.add(Improvement{FE: fe, Makespan: 1e6 - fe})
		saved.add(Improvement{FE: fe, Makespan: 1e6 - fe})
		if fe%1001 == 0 {
			var w codec.Writer
			saved.save(&w)
			saved = trace{}
			saved.load(codec.NewReader(w.Data))
		}
	}
	points := whole.improvements()
	if len(points) > maxTrace+1 || len(points) < maxTrace/2 || points[0].FE != 1 || points[len(points)-1].FE != n {
		t.Errorf("%d points, from FE %d to %d", len(points), points[0].FE, points[len(points)-1].FE)
	}
	if !slices.Equal(points, saved.improvements()) {
		t.Error("saving changed the trace")
	}
}
