// Package pattern compiles regular expressions at their first use, so that no command waits for those of another.
package pattern

import (
	"regexp"
	"sync"
)

// Lazy is regexp.MustCompile for a package's variable.
func Lazy(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
