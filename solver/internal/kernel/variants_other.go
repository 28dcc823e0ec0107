//go:build !amd64 || purego

package kernel

func assemblyVariants() []variant { return nil }
