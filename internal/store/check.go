package store

import (
	"context"
	"errors"
	"fmt"
	"os"

	bolt "go.etcd.io/bbolt"

	"jsspd/internal/api"
	"jsspd/queue"
	"jsspd/solver"
)

const (
	// maxFindings is how many faults, and how many damaged checkpoints, a check lists.
	maxFindings = 100
	// checkedOperations bounds the instances that a check keeps decoded.
	checkedOperations = 2_000_000
)

// Check verifies every page, checksum, index, schedule and checkpoint of a snapshot, while work goes on.
// Damage is in the answer: an error means that the check could not be made.
func (s *Store) Check(ctx context.Context) (checked api.Checked, err error) {
	c := newChecker()
	err = s.snapshotWithHead(func(f *boltFile, tx *Tx, h head) error {
		if err := walkPages(f.file, h); err != nil {
			return err
		}
		return c.check(ctx, tx)
	})
	if checked, err = c.outcome(err); err == nil && len(checked.Faults) > 0 {
		s.damage.CompareAndSwap(nil, new(withWayOut(s.path, c.first)))
	}
	return checked, err
}

// snapshotWithHead begins a transaction and reads the meta pages between two commits, so that they agree.
func (s *Store) snapshotWithHead(read func(*boltFile, *Tx, head) error) (outcome error) {
	s.writing.Lock()
	locked := true
	err := s.use(func(f *boltFile) error {
		h, err := readHead(f.file)
		if outcome = err; err == nil {
			outcome = guard(func() error {
				return f.db.View(func(btx *bolt.Tx) error {
					s.writing.Unlock()
					locked = false
					return read(f, newTx(btx), h)
				})
			})
		}
		return nil
	})
	if locked {
		s.writing.Unlock()
	}
	return errors.Join(err, outcome)
}

// CheckFile is Check for a file that no daemon holds.
func CheckFile(ctx context.Context, path string) (api.Checked, error) {
	c := newChecker()
	f, err := openBolt(path, os.O_RDONLY)
	if err != nil {
		return c.outcome(err)
	}
	defer f.close()
	return (&Store{path: path, file: f}).Check(ctx)
}

// WayOut returns the error for a store at path in which a check found faults.
func WayOut(path string) error { return withWayOut(path, ErrDamaged) }

type checker struct {
	api.Checked
	first      error
	instances  map[uint64]*solver.Instance
	operations int
}

func newChecker() *checker {
	return &checker{Checked: api.Checked{Faults: []string{}, DamagedCheckpoints: []uint64{}}, instances: map[uint64]*solver.Instance{}}
}

func (c *checker) outcome(err error) (api.Checked, error) {
	if errors.Is(err, ErrDamaged) {
		c.fault(err)
		err = nil
	}
	return c.Checked, err
}

func (c *checker) fault(err error) {
	if c.first == nil {
		c.first = err
	}
	if len(c.Faults) < maxFindings {
		c.Faults = append(c.Faults, err.Error())
	}
}

func (c *checker) check(ctx context.Context, tx *Tx) error {
	for id := range tx.ids(api.Filter{}) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := c.checkRun(tx, id); err != nil {
			c.fault(fmt.Errorf("run %d: %w", id, err))
		}
	}
	if c.first != nil {
		return nil
	}
	return tx.verify()
}

func (c *checker) checkRun(tx *Tx, id uint64) error {
	run, err := tx.Run(id)
	if err != nil {
		return err
	}
	*c.Runs.In(run.State)++
	in, err := c.instance(tx, run.Problem)
	if err != nil || run.Progress.FEs == 0 {
		return err
	}
	if run.State == queue.Done {
		if _, err := tx.Result(run, in); err != nil {
			return err
		}
		c.Schedules++
	}
	checkpoint := tx.Checkpoint(id)
	if checkpoint == nil && run.State == queue.Done {
		return nil
	}
	search, err := solver.Resume(in, run.Options(), checkpoint)
	if err == nil && run.State != queue.Done {
		if _, err = search.Result(); err == nil {
			c.Schedules++
		}
	}
	if err != nil && len(c.DamagedCheckpoints) < maxFindings {
		c.DamagedCheckpoints = append(c.DamagedCheckpoints, id)
	}
	return nil
}

func (c *checker) instance(tx *Tx, problem *Problem) (*solver.Instance, error) {
	if in := c.instances[problem.ID]; in != nil {
		return in, nil
	}
	in, err := tx.Instance(problem.ID)
	if err != nil {
		return nil, err
	}
	if in.Fingerprint() != problem.Fingerprint {
		return nil, damagedf("instance %q does not have its fingerprint", problem.Name)
	}
	if c.operations += problem.Operations; c.operations > checkedOperations {
		clear(c.instances)
		c.operations = problem.Operations
	}
	c.instances[problem.ID] = in
	return in, nil
}
