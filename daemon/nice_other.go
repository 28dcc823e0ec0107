//go:build !linux

package daemon

// yieldToCommands leaves the priority alone where its effect has not been measured.
func yieldToCommands() {}
