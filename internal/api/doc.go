// Package api holds the JSON that the daemon's HTTP API and jsspctl's --json speak. Keys are promised
// for good: add to them, and never rename or remove one. Times of a shop are in the user's units.
package api
