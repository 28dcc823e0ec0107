// Command jsspd is the daemon.
package main

import (
	"os"

	"jsspd/daemon"
)

func main() { os.Exit(daemon.Main()) }
