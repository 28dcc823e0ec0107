package api

// NeedSchedule returns a queue.ErrConflict unless the run has its schedule.
func (r Run) NeedSchedule() error {
	if len(r.Schedule) == 0 {
		return Conflictf("run %d is %s and has no schedule yet", r.ID, r.State)
	}
	return nil
}
