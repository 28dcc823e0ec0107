package random

// Skip returns the stream as it will be after a number of draws. SplitMix64's state is a counter, so
// draws can be made ahead, side by side.
func (s Stream) Skip(draws uint64) Stream { return s + Stream(draws*0x9e3779b97f4a7c15) }
