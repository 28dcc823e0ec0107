package dispatch

// entry is a job that waits for a machine, or a machine that is at work.
type entry struct {
	key int64
	id  int32
}

// heap has the least key on top. It is spelled out because container/heap costs a call and an allocation per entry.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

func (h heap) raise(i int, e entry) {
	for i > 0 && h[(i-1)/2].key > e.key {
		h[i] = h[(i-1)/2]
		i = (i - 1) / 2
	}
	h[i] = e
}

// take removes the entry at index i.
func (h *heap) take(i int) entry {
	last := len(*h) - 1
	taken, moved, rest := (*h)[i], (*h)[last], (*h)[:last]
	*h = rest
	if i == last {
		return taken
	}
	for child := 2*i + 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && rest[child+1].key < rest[child].key {
			child++
		}
		rest[i] = rest[child]
	}
	rest.raise(i, moved)
	return taken
}
