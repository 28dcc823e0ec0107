package pool

import (
	"sync"

	"jsspd/internal/store"
	"jsspd/solver"
)

// cachedOperations holds all classic instances at once, in about 20 MB, or one large one.
const cachedOperations = 500_000

// instanceCache lets runs of one problem share its instance, which is then decoded and bounded only once.
type instanceCache struct {
	mu         sync.Mutex
	loaders    map[uint64]func() (*solver.Instance, error)
	operations int
}

func (c *instanceCache) get(s *store.Store, problem *store.Problem) (*solver.Instance, error) {
	c.mu.Lock()
	load := c.loaders[problem.ID]
	if load == nil {
		if c.loaders == nil || c.operations+problem.Operations > cachedOperations {
			c.loaders, c.operations = map[uint64]func() (*solver.Instance, error){}, 0
		}
		load = sync.OnceValues(func() (in *solver.Instance, err error) {
			err = s.View(func(tx *store.Tx) error {
				in, err = tx.Instance(problem.ID)
				return err
			})
			return in, err
		})
		c.loaders[problem.ID] = load
		c.operations += problem.Operations
	}
	c.mu.Unlock()
	return load()
}
