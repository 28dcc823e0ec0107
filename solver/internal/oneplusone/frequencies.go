package oneplusone

import (
	"maps"
	"slices"

	"jsspd/solver/internal/codec"
)

// A window may span this many makespans, and this many more for each that was met.
const (
	freeSpan   = 1 << 13
	spanPerMet = 8
)

// frequencies counts how often each makespan was met, in memory that follows how many were met and
// not how large they are. The zero value is empty.
type frequencies struct {
	// window[k] counts the makespan base+k. It grows as long as the makespans lie close together.
	base   int64
	window []int64
	// outside counts those beyond the window.
	outside map[int64]int64
}

func (f *frequencies) of(makespan int64) int64 {
	if k := uint64(makespan - f.base); k < uint64(len(f.window)) {
		return f.window[k]
	}
	return f.outside[makespan]
}

func (f *frequencies) add(makespan int64) {
	if k := uint64(makespan - f.base); k < uint64(len(f.window)) {
		f.window[k]++
	} else {
		f.addOutside(makespan, 1)
	}
}

func (f *frequencies) addOutside(makespan, times int64) {
	if f.window == nil {
		f.base, f.window, f.outside = makespan-freeSpan/2, make([]int64, freeSpan), map[int64]int64{}
		f.window[freeSpan/2] = times
		return
	}
	known := len(f.outside)
	f.outside[makespan] += times
	// Trying only at powers of two keeps the cost for each makespan constant.
	if n := len(f.outside); n > known && n&(n-1) == 0 {
		f.widen()
	}
}

// widen moves all makespans into one window, unless it would be mostly empty.
func (f *frequencies) widen() {
	low, high, met := f.base, f.base+int64(len(f.window)), int64(len(f.outside))
	for makespan := range f.outside {
		low, high = min(low, makespan), max(high, makespan+1)
	}
	for _, times := range f.window {
		met += min(times, 1)
	}
	if high-low > freeSpan+spanPerMet*met {
		return
	}
	margin := (high - low) / 8
	window := make([]int64, high-low+2*margin)
	low -= margin
	copy(window[f.base-low:], f.window)
	for makespan, times := range f.outside {
		window[makespan-low] = times
	}
	f.base, f.window, f.outside = low, window, map[int64]int64{}
}

// makespans returns those that were met, in ascending order.
func (f *frequencies) makespans() []int64 {
	all := slices.Collect(maps.Keys(f.outside))
	for k, times := range f.window {
		if times > 0 {
			all = append(all, f.base+int64(k))
		}
	}
	slices.Sort(all)
	return all
}

func (f *frequencies) save(w *codec.Writer) {
	all := f.makespans()
	w.Uint(uint64(len(all)))
	var before, timesBefore int64
	for _, makespan := range all {
		w.Uint(uint64(makespan - before))
		w.Int(f.of(makespan) - timesBefore)
		before, timesBefore = makespan, f.of(makespan)
	}
}

func (f *frequencies) load(r *codec.Reader) {
	var makespan, times int64
	for range r.Count() {
		makespan += int64(r.Uint())
		times += r.Int()
		if !r.Require(makespan >= 0 && makespan < 1<<53 && times > 0) {
			return
		}
		if k := uint64(makespan - f.base); k < uint64(len(f.window)) {
			f.window[k] = times
		} else {
			f.addOutside(makespan, times)
		}
	}
}
