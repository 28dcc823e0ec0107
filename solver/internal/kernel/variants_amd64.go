//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C _asm . -out ../kernel_amd64.s

func assemblyVariants() []Variant {
	avx2, x := Variant{"avx2", newAVX2}, &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
		return nil
	case !x.HasAVX512F || !x.HasAVX512BW || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []Variant{avx2}
	}
	return []Variant{{"avx512", newAVX512}, avx2}
}
