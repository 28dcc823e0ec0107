package queue

import "slices"

// State is where a run stands in its life.
type State string

const (
	// Pending runs wait for a worker. A run is pending when it is enqueued, resumed, retried or
	// extended, and when it has to give up its worker.
	Pending State = "pending"
	// Running runs have a worker. They return to Pending, with a checkpoint, at shutdown, at the end
	// of their campaign's window, and when a run of higher priority needs the worker.
	Running State = "running"
	// Paused runs were stopped by the user, and keep their checkpoint until they are resumed.
	Paused State = "paused"
	// Done runs have ended with a checked schedule. Extending their budget makes them Pending.
	Done State = "done"
	// Failed runs met an error, which they record. Retrying makes them Pending.
	Failed State = "failed"
	// Cancelled runs were given up by the user. They keep their checkpoint, and retrying makes them Pending.
	Cancelled State = "cancelled"
)

var transitions = map[State][]State{
	Pending:   {Running, Paused, Cancelled},
	Running:   {Pending, Paused, Cancelled, Done, Failed},
	Paused:    {Pending, Cancelled},
	Done:      {Pending},
	Failed:    {Pending},
	Cancelled: {Pending},
}

// States returns every state.
func States() []State { return []State{Pending, Running, Paused, Done, Failed, Cancelled} }

// CanBecome reports whether a run may go from s straight to next.
func (s State) CanBecome(next State) bool { return slices.Contains(transitions[s], next) }

// Finished reports whether a run in this state has ended, well or badly.
func (s State) Finished() bool { return s == Done || s == Failed || s == Cancelled }
