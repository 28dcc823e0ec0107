package tspr

import (
	"math/bits"

	"jsspd/solver/internal/engine"
)

// whole is the progress of a run whose budget is spent.
const whole = 1 << 10

// firstCycle is the FEs that a run without a budget plans for at first. Each later cycle doubles the total.
const firstCycle = 1 << 22

// outlook returns how many FEs the run can expect in all, and how much of them is spent, of whole.
func outlook(run *engine.Run, fes int64) (expected, progress int64) {
	if run.BudgetFEs == 0 && run.BudgetTime == 0 {
		if fes < firstCycle {
			return firstCycle, share(fes, firstCycle)
		}
		cycle := int64(1) << (bits.Len64(uint64(fes)) - 1)
		return cycle, share(fes-cycle, cycle)
	}
	expected = run.BudgetFEs
	if expected > 0 {
		progress = share(fes, expected)
	}
	if run.BudgetTime > 0 {
		// A nominal speed, so that the plan is the same on every machine and under any load.
		nanosPerMove := int64(200 + 3*run.Shop.Operations()/2)
		if inTime := int64(run.BudgetTime) / nanosPerMove * int64(min(run.Threads, 128)); expected == 0 || inTime < expected {
			expected = inTime
		}
		progress = max(progress, share(int64(run.Elapsed()), int64(run.BudgetTime)))
	}
	return expected, progress
}

func share(part, total int64) int64 {
	if part >= total {
		return whole
	}
	high, low := bits.Mul64(uint64(part), whole)
	quotient, _ := bits.Div64(high, low, uint64(total))
	return int64(quotient)
}

// root returns the largest r whose nth power is at most x, or 1. It suits x below 2^50 and n of 2 to 4.
func root(x int64, n int) int64 {
	r := int64(0)
	for bit := int64(1) << (50 / n); bit > 0; bit >>= 1 {
		power := int64(1)
		for range n {
			power *= r + bit
		}
		if power <= x {
			r += bit
		}
	}
	return max(r, 1)
}
