package kernel

// maxBlocks lets a word hold a bit for each cut that has snapshots to choose from.
const maxBlocks = 64

// cuts knows which snapshots hold for an order. Cut c lies before block c. It has two snapshots of
// heads and two of tails: a candidate writes those that the current order does not use, so that no
// work is lost whether it is kept or dropped.
type cuts struct {
	// Heads are valid up to the cut lastHead, and tails from the cut firstTail on.
	lastHead, firstTail uint64
	// Bit c says which of cut c's two snapshots to use. Those before the first block and after the last are all zero.
	headSides, tailSides uint64
}

// divide returns the log2 of a block's length, at least leastShift, and the number of blocks, which is even.
func divide(operations, leastShift int) (shift, blocks uint64) {
	shift = uint64(leastShift)
	for operations > maxBlocks<<shift {
		shift++
	}
	return shift, (uint64(operations-1)>>(shift+1) + 1) * 2
}

// plan prepares to decode a candidate that differs between the cuts low and high. It returns the cuts
// to decode inward from, an even number of blocks apart, and sets kept to what will hold for the
// candidate. The new snapshots outside low and high will hold for the current order too.
func (c *cuts) plan(low, high, blocks uint64, kept *cuts) (first, last uint64) {
	first, last = min(low, c.lastHead), max(high, c.firstTail)
	last += (first + last) & 1
	excess := (blocks - last) >> 63
	first, last = first-excess, last-excess
	middle := (first + last) / 2

	heads, tails := upTo(middle)^upTo(first), upTo(last-1)^upTo(middle-1)
	*kept = cuts{middle, middle, c.headSides ^ heads, c.tailSides ^ tails}
	c.lastHead, c.firstTail = max(c.lastHead, min(low, middle)), min(c.firstTail, max(high, middle))
	c.headSides ^= heads & upTo(low)
	c.tailSides ^= tails &^ upTo(high-1)
	return first, last
}

func upTo(cut uint64) uint64 { return 2<<(cut%maxBlocks) - 1 }

// snapshotAt returns the index of a cut's snapshot among all.
func snapshotAt(cut, sides uint64) uint64 { return 2*cut + sides>>(cut%maxBlocks)&1 }
