package queue

import "errors"

// The kinds of refusal, for use with errors.Is. The errors themselves say more.
var (
	// ErrInvalid means that a request makes no sense, or exceeds a limit.
	ErrInvalid = errors.New("invalid request")
	// ErrNotFound means that no such run or campaign exists.
	ErrNotFound = errors.New("not found")
	// ErrConflict means that a request does not fit the state of what it names.
	ErrConflict = errors.New("conflict")
)
