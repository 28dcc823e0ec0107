package shop

// A sequence lists the operations themselves where an order lists their jobs.

// Sequence returns the sequence of an order.
func (s *Shop) Sequence(order []int32) []int32 {
	next := append([]int32(nil), s.First...)
	sequence := make([]int32, len(order))
	for i, j := range order {
		sequence[i] = next[j]
		next[j]++
	}
	return sequence
}

// Order returns the order of a sequence.
func (s *Shop) Order(sequence []int32) []int32 {
	order := make([]int32, len(sequence))
	for i, op := range sequence {
		order[i] = s.Job[op]
	}
	return order
}
