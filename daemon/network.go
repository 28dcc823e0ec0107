package daemon

func (c Config) warnOfNetwork(fileSystem string) {
	if fileSystem != "" {
		c.Logger.Warn("the state folder is on "+fileSystem+", where the store's lock and memory map are not safe; choose a local disk with --state", "state", c.StateDir)
	}
}
