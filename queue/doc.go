// Package queue defines what jsspd's queue holds: runs, their states and the legal changes between
// them. A program works with a queue through package daemon.
package queue
