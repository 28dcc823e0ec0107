//go:build !linux

package pool

// beNice does nothing where a nice value would hold for the whole process.
func beNice() {}
