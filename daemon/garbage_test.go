package daemon

import "testing"

func TestOnlyASmallHeapGetsMoreRoomForGarbage(t *testing.T) {
	for liveBytes, want := range map[uint64]int{0: 200, 3 << 20: 200, 5 << 20: 160, 8 << 20: 100, 1 << 30: 100} {
		if got := garbagePercent(liveBytes); got != want {
			t.Errorf("with %d bytes live: %d%%, want %d%%", liveBytes, got, want)
		}
	}
}
