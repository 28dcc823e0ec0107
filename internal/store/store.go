// Package store keeps the queue in one bbolt file: runs, checkpoints, results, problems and campaigns.
// All access is through transactions, and a transaction that returns nil is on disk.
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// Format is the version of what this release writes. Buckets may be added, and fields appended to
// records, without a new version as long as an older release would still do no harm.
const Format = 1

const (
	// lockWait outlasts a jsspctl that reads the file, yet is short enough not to look like a hang.
	lockWait = 3 * time.Second
	// mapped is address space, not memory. While the file fits, growing it never waits for readers.
	mapped = 1 << 30
	growth = 256 << 10
)

var (
	// ErrDamaged means that the file does not hold what was written to it.
	ErrDamaged = errors.New("the store is damaged")
	// ErrNewer means that a later release wrote the file.
	ErrNewer = errors.New("the store is from a newer release")
	// ErrLocked means that another process holds the file.
	ErrLocked = errors.New("the store is in use by another process")
)

// Store is an open store. Its methods may be called concurrently.
type Store struct {
	db   *bolt.DB
	path string
}

// Open opens the store at path for writing, and creates it if it is missing.
func Open(path string) (*Store, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if err := create(path); err != nil {
			return nil, fmt.Errorf("create %s: %w", path, err)
		}
	}
	// Opening for writing may write. So first see, without touching the file, that it is ours.
	probe, err := OpenReadOnly(path)
	if err != nil {
		return nil, err
	}
	if err := probe.Close(); err != nil {
		return nil, err
	}
	return open(path, false)
}

// OpenReadOnly opens an existing store and never changes the file.
func OpenReadOnly(path string) (*Store, error) {
	s, err := open(path, true)
	if err != nil {
		return nil, err
	}
	if err := s.View((*Tx).checkFormat); err != nil {
		s.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func open(path string, readOnly bool) (*Store, error) {
	s := &Store{path: path}
	err := guard(func() (err error) {
		s.db, err = bolt.Open(path, 0o600, &bolt.Options{
			ReadOnly: readOnly, Timeout: lockWait, InitialMmapSize: mapped, FreelistType: bolt.FreelistMapType,
		})
		return err
	})
	var pathError *fs.PathError
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, fmt.Errorf("%s: %w", path, ErrLocked)
	case errors.As(err, &pathError):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	s.db.AllocSize = growth
	return s, nil
}

// create makes an empty store under another name, so that a kill never leaves half of one at path.
func create(path string) error {
	draft := path + ".new"
	if err := os.Remove(draft); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	s, err := open(draft, false)
	if err != nil {
		return err
	}
	err = s.Update(func(tx *Tx) error { return tx.putJSON(metaBucket, formatKey, Format) })
	if err = errors.Join(err, s.Close()); err != nil {
		return err
	}
	return rename(draft, path)
}

var formatKey = []byte("format")

func (tx *Tx) checkFormat() error {
	var format int
	found, err := tx.getJSON(metaBucket, formatKey, &format)
	switch {
	case err != nil:
		return err
	case !found:
		return fmt.Errorf("%w: it has no format version, and may belong to another program", ErrDamaged)
	case format > Format:
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d; upgrade jsspd", ErrNewer, format, Format)
	}
	return nil
}

// Close waits for open transactions and releases the file.
func (s *Store) Close() error { return s.db.Close() }

// Path returns the file's path.
func (s *Store) Path() string { return s.path }

// Size returns the file's length in bytes, or 0 if that cannot be had.
func (s *Store) Size() int64 {
	info, err := os.Stat(s.path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// View calls read with a snapshot of the store.
func (s *Store) View(read func(*Tx) error) error {
	return guard(func() error {
		return s.db.View(func(btx *bolt.Tx) error { return read(newTx(btx)) })
	})
}

// Update calls write, and keeps either all that it did or, if it or the disk fails, nothing.
func (s *Store) Update(write func(*Tx) error) error {
	_, err := s.update(write)
	return err
}

// update also returns the number of bytes that went to the file.
func (s *Store) update(write func(*Tx) error) (written int64, err error) {
	err = guard(func() error {
		var committed *bolt.Tx
		err := s.db.Update(func(btx *bolt.Tx) error {
			committed = btx
			tx := newTx(btx)
			if err := write(tx); err != nil {
				return err
			}
			return tx.flushTallies()
		})
		if err == nil {
			stats := committed.Stats()
			written = stats.GetPageAlloc() + int64(os.Getpagesize())
		}
		return err
	})
	return written, err
}

// guard turns the panics and memory faults with which bbolt meets a damaged file into errors.
func guard(access func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrDamaged, cause)
		}
	}()
	return access()
}
