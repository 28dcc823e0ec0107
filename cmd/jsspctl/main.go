// Command jsspctl is the daemon's client.
package main

import (
	"os"

	"jsspd/ctl"
)

func main() { os.Exit(ctl.Main()) }
