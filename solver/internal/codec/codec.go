// Package codec writes and reads the variable-length integers that checkpoints are made of.
package codec

import (
	"encoding/binary"
	"errors"
)

// ErrMalformed means that the data ends early or holds a value that cannot be.
var ErrMalformed = errors.New("malformed data")

// Writer appends values to Data.
type Writer struct{ Data []byte }

// Uint writes any 64 bits.
func (w *Writer) Uint(v uint64) { w.Data = binary.AppendUvarint(w.Data, v) }

// Int writes a signed number.
func (w *Writer) Int(v int64) { w.Data = binary.AppendVarint(w.Data, v) }

// Bytes writes b with its length.
func (w *Writer) Bytes(b []byte) {
	w.Uint(uint64(len(b)))
	w.Data = append(w.Data, b...)
}

// Indexes writes numbers that are not negative, with their count.
func (w *Writer) Indexes(x []int32) {
	w.Uint(uint64(len(x)))
	for _, v := range x {
		w.Uint(uint64(v))
	}
}

// Reader takes values from the front of its data. After the first fault it returns zeros, and Err reports it.
type Reader struct {
	data []byte
	err  error
}

// NewReader reads from data.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Err returns ErrMalformed after any fault.
func (r *Reader) Err() error { return r.err }

// Require makes the reader fail unless ok holds, and reports whether all is still well.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.data, r.err = nil, ErrMalformed
	}
	return r.err == nil
}

// Uint reads what Writer.Uint wrote.
func (r *Reader) Uint() uint64 {
	v, n := binary.Uvarint(r.data)
	if !r.Require(n > 0) {
		return 0
	}
	r.data = r.data[n:]
	return v
}

// Int reads what Writer.Int wrote.
func (r *Reader) Int() int64 {
	v := r.Uint()
	return int64(v>>1) ^ -int64(v&1)
}

// Count reads a number of items, written with Writer.Uint, that take at least a byte each.
// So memory never follows a damaged count.
func (r *Reader) Count() int {
	n := r.Uint()
	if !r.Require(n <= uint64(len(r.data))) {
		return 0
	}
	return int(n)
}

// Bytes reads what Writer.Bytes wrote. The result shares the reader's memory.
func (r *Reader) Bytes() []byte {
	n := r.Count()
	b := r.data[:n]
	r.data = r.data[n:]
	return b
}

// Indexes reads what Writer.Indexes wrote, and requires each number to be below limit.
func (r *Reader) Indexes(limit int) []int32 {
	x := make([]int32, r.Count())
	for i := range x {
		v := r.Uint()
		if !r.Require(v < uint64(limit)) {
			return nil
		}
		x[i] = int32(v)
	}
	return x
}
