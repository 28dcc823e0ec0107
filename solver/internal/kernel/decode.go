package kernel

// apply starts the operation as soon as its job and its machine are free.
func (s step[T]) apply(free []T) {
	end := max(free[s.job], free[s.machine]) + s.duration
	free[s.job], free[s.machine] = end, end
}

func decodeForward[T moment](steps []step[T], heads []T) {
	for _, s := range steps {
		s.apply(heads)
	}
}

func decodeBackward[T moment](steps []step[T], tails []T) {
	for p := len(steps) - 1; p >= 0; p-- {
		steps[p].apply(tails)
	}
}

// decodeInward decodes an even number of steps from both ends to the middle. The two chains of
// dependent loads and stores overlap in the CPU.
func decodeInward[T moment](steps []step[T], heads, tails []T) {
	tails = tails[:len(heads)]
	for p, q := 0, len(steps)-1; p < q; p, q = p+1, q-1 {
		steps[p].apply(heads)
		steps[q].apply(tails)
	}
}

func longestPath[T moment](heads, tails []T) (makespan T) {
	tails = tails[:len(heads)]
	for slot, head := range heads {
		makespan = max(makespan, head+tails[slot])
	}
	return makespan
}
