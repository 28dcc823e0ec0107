package dispatch

import (
	"slices"
	"testing"

	"jsspd/solver/internal/random"
	"jsspd/solver/internal/shop"
	"jsspd/solver/internal/shoptest"
)

func checkSequence(t *testing.T, s *shop.Shop, sequence []int32, makespan int64) {
	t.Helper()
	order := s.Order(sequence)
	if !s.IsOrder(order) || !slices.Equal(s.Sequence(order), sequence) {
		t.Fatal("an operation is missing or out of its job's order")
	}
	if want := s.Decode(order, nil); makespan != want {
		t.Fatalf("makespan %d, but the sequence decodes to %d", makespan, want)
	}
}

func TestEveryRuleBuildsAValidScheduleWhateverThePieces(t *testing.T) {
	for seed := range uint64(120) {
		s, stream := shoptest.Odd(seed), random.Stream(seed)
		pass := NewPass(s)
		for _, rule := range Portfolio {
			rule = rule.Vary(&stream)
			build := func(piece int) ([]int32, int64) {
				pass.Begin(rule)
				for done := false; !done; {
					done = pass.Advance(piece)
				}
				sequence, makespan := pass.Result()
				return slices.Clone(sequence), makespan
			}
			sequence, makespan := build(1 << 20)
			checkSequence(t, s, sequence, makespan)
			if again, _ := build(3); !slices.Equal(again, sequence) {
				t.Fatalf("seed %d: small pieces give another schedule", seed)
			}
		}
	}
}

// planted cuts each machine's time into operations, and gives each to a job that is free by then.
func planted(seed uint64, machines int, load int64) *shop.Shop {
	type operation struct {
		machine  int32
		duration int64
	}
	stream, machineFree := random.Stream(seed), make([]int64, machines)
	jobs, jobFree := make([][]operation, machines+2), make([]int64, machines+2)
	for now := int64(0); now < load; now = slices.Min(machineFree) {
		m, j := slices.Index(machineFree, now), stream.Below(len(jobs))
		for jobFree[j] > now {
			j = (j + 1) % len(jobs)
		}
		duration := min(int64(1+stream.Below(999)), load-now)
		jobs[j] = append(jobs[j], operation{int32(m), duration})
		jobFree[j], machineFree[m] = now+duration, now+duration
	}
	s := &shop.Shop{Jobs: len(jobs), Machines: machines, First: []int32{0}, Horizon: load * int64(machines)}
	for j, job := range jobs {
		for _, op := range job {
			s.Job, s.Machine, s.Duration = append(s.Job, int32(j)), append(s.Machine, op.machine), append(s.Duration, op.duration)
		}
		s.First = append(s.First, int32(len(s.Job)))
	}
	return s
}

func gapless(s *shop.Shop) ([]int32, int64) {
	g := NewGapless(s)
	for done := false; !done; {
		done = g.Advance(100)
	}
	return g.Result()
}

func TestGaplessFindsAPlantedSchedule(t *testing.T) {
	for seed := range uint64(20) {
		s := planted(seed, 3+int(seed), 20_000)
		sequence, makespan := gapless(s)
		if makespan != 20_000 {
			t.Fatalf("seed %d: no schedule without gaps", seed)
		}
		checkSequence(t, s, sequence, makespan)
	}
}

func TestGaplessGivesUpWhereAMachineMustWait(t *testing.T) {
	flow := &shop.Shop{
		Jobs: 2, Machines: 2, First: []int32{0, 2, 4},
		Job: []int32{0, 0, 1, 1}, Machine: []int32{0, 1, 0, 1}, Duration: []int64{1, 2, 2, 1},
	}
	for _, s := range []*shop.Shop{flow, shoptest.Classic(1, 5, 5, 99)} {
		if sequence, _ := gapless(s); sequence != nil {
			t.Errorf("found %v", sequence)
		}
	}
}
