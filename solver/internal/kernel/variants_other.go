//go:build !amd64 || purego

package kernel

func assemblyVariants() []Variant { return nil }
