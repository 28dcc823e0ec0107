package oneplusone

import "math/bits"

// A quotient of riceEscape or more is followed by the whole number in 64 bits.
const riceEscape = 24

// riceCode is an adaptive Rice code for a series of numbers: each takes about as many bits as the
// recent ones needed. It is the sum of those, fading by a sixteenth with each.
type riceCode uint64

func (c *riceCode) lowBits() int { return bits.Len64(uint64(*c) / 32) }

func (c *riceCode) learn(v uint64) { *c += riceCode(min(v, 1<<56)) - (*c+15)/16 }

func (c *riceCode) write(s *bitString, v uint64) {
	quotient, width := v>>c.lowBits(), c.lowBits()
	if quotient >= riceEscape {
		quotient, width = riceEscape, 64
	}
	s.write(1<<quotient, int(quotient)+1)
	s.write(v, width)
	c.learn(v)
}

func (c *riceCode) read(s *bitString) (v uint64) {
	for s.read(1) == 0 && v < riceEscape {
		v++
	}
	if v == riceEscape {
		v = s.read(64)
	} else {
		v = v<<c.lowBits() | s.read(c.lowBits())
	}
	c.learn(v)
	return v
}

// bitString is written or read from the lowest bit of its first byte on.
type bitString struct {
	data []byte
	at   int
}

// write appends the lowest width bits of v.
func (s *bitString) write(v uint64, width int) {
	for width > 0 {
		if s.at%8 == 0 {
			s.data = append(s.data, 0)
		}
		n := min(width, 8-s.at%8)
		s.data[s.at/8] |= byte(v&(1<<n-1)) << (s.at % 8)
		v, width, s.at = v>>n, width-n, s.at+n
	}
}

// read gives zeros past the end.
func (s *bitString) read(width int) (v uint64) {
	for k := range width {
		if s.at/8 < len(s.data) {
			v |= uint64(s.data[s.at/8]>>(s.at%8)&1) << k
		}
		s.at++
	}
	return v
}

func (s *bitString) overrun() bool { return s.at > 8*len(s.data) }
