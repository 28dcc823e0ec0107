// Package random is the one source of randomness of all searches: SplitMix64 (Steele, Lea and Flood 2014).
package random

// Stream is the generator's whole state. It starts as the run's seed.
type Stream uint64

// Next returns 64 random bits.
func (s *Stream) Next() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Below returns a number in [0, n) from one draw, for n up to 2^31.
func (s *Stream) Below(n int) int { return int((s.Next() >> 32) * uint64(n) >> 32) }

// Shuffle permutes x from the back, with one draw for each position but the first.
func (s *Stream) Shuffle(x []int32) {
	for p := len(x) - 1; p > 0; p-- {
		q := s.Below(p + 1)
		x[p], x[q] = x[q], x[p]
	}
}
