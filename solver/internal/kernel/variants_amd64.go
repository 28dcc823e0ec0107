//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C _asm . -out ../kernel_amd64.s

func assemblyVariants() []variant {
	narrow, avx2, x := variant{"narrow", newNarrow, nil}, variant{"avx2", newAVX2, nil}, &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
		return nil
	case !x.HasAVX512F || !x.HasAVX512BW || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []variant{avx2}
	case !x.HasAVX512CD || !x.HasAVX512VBMI || !x.HasAVX512GFNI:
		return []variant{narrow, avx2}
	}
	return []variant{{"lanes", newLanes, lanesPay}, narrow, avx2}
}
