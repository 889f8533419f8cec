//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

#define LOAD_TABLE(offset, a, b, c, d) \
	VMOVDQU64 (filter_tables+256*offset)(R8), a; \
	VMOVDQU64 (filter_tables+256*offset+64)(R8), b; \
	VMOVDQU64 (filter_tables+256*offset+128)(R8), c; \
	VMOVDQU64 (filter_tables+256*offset+192)(R8), d

// LOOK_UP sets out to the entries for 64 bytes in the table held by a, b, c and d.
// One permutation covers half of the table, and the byte's top bit picks the half.
#define LOOK_UP(offset, a, b, c, d, out) \
	VMOVDQU64 offset(SI)(BX*1), out; \
	VPMOVB2M  out, K2; \
	VMOVDQA64 out, Z4; \
	VPERMI2B  b, a, out; \
	VPERMI2B  d, c, Z4; \
	VMOVDQU8  Z4, K2, out

// A narrow filter has its tables folded in two, in Z28 to Z31. The codes that then pass for
// a byte's top bit alone cost less than the second permutation.
#define FOLD(a, b, c, d, low, high) \
	VPORQ a, c, low; \
	VPORQ b, d, high

#define NARROW_TEST \
	VMOVDQU64 (SI)(BX*1), Z0; \
	VMOVDQU64 1(SI)(BX*1), Z1; \
	VPERMI2B  Z29, Z28, Z0; \
	VPERMI2B  Z31, Z30, Z1; \
	VPTESTMB  Z1, Z0, K1; \
	KMOVQ     K1, AX

// WIDE_TEST has minBefore in Z15.
#define WIDE_TEST \
	LOOK_UP(0, Z16, Z17, Z18, Z19, Z0); \
	LOOK_UP(1, Z20, Z21, Z22, Z23, Z1); \
	LOOK_UP(2, Z24, Z25, Z26, Z27, Z2); \
	VPANDQ   Z1, Z0, Z0; \
	VPTESTMB Z2, Z0, K1; \
	KMOVQ    K1, AX; \
	VPCMPUB  $2, (SI)(BX*1), Z15, K2; \
	KMOVQ    K2, CX; \
	KEEP_AFTER

// func scanAVX512(f *filter, out *passed, text *byte, blocks *block, count int) int
TEXT ·scanAVX512(SB), NOSPLIT, $0-48
	START
	VPBROADCASTB filter_minBefore(R8), Z15
	LOAD_TABLE(0, Z16, Z17, Z18, Z19)
	LOAD_TABLE(1, Z20, Z21, Z22, Z23)
	LOAD_TABLE(2, Z24, Z25, Z26, Z27)
	FOLD(Z16, Z17, Z18, Z19, Z28, Z29)
	FOLD(Z20, Z21, Z22, Z23, Z30, Z31)
	SCAN_EITHER(NARROW_TEST, WIDE_TEST)
	MOVQ DI, ret+40(FP)
	RET
