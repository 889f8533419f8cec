// Package cpu says which assembly kernels may run.
package cpu

import "golang.org/x/sys/cpu"

// AVX2 reports whether the AVX2 kernels, which also use BMI and POPCNT, may run.
var AVX2 = assembly && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// AVX512 reports whether the AVX-512 kernels may run. Asking for VBMI2 also
// leaves out the early processors that slow their clock for 512-bit vectors.
var AVX512 = AVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL &&
	cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512VPOPCNTDQ
