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

// A narrow filter has its tables folded in two. The codes that then pass for
// a byte's top bit alone cost less than the second permutation.
#define FOLD(a, b, c, d) \
	VPORQ c, a, a; \
	VPORQ d, b, b

#define NARROW_TEST \
	VMOVDQU64 -1(SI)(BX*1), Z0; \
	VMOVDQU64 (SI)(BX*1), Z1; \
	VPERMI2B  Z17, Z16, Z0; \
	VPERMI2B  Z21, Z20, Z1; \
	VPTESTMB  Z1, Z0, K1; \
	KMOVQ     K1, AX

#define WIDE_TEST \
	LOOK_UP(-1, Z16, Z17, Z18, Z19, Z0); \
	LOOK_UP(0, Z20, Z21, Z22, Z23, Z1); \
	LOOK_UP(1, Z24, Z25, Z26, Z27, Z2); \
	LOOK_UP(2, Z28, Z29, Z30, Z31, Z3); \
	VPTERNLOGQ $0x80, Z2, Z1, Z0; \
	VPTESTMB   Z3, Z0, K1; \
	KMOVQ      K1, AX

// func scanAVX512(f *filter, out *passed, text *byte, blocks []block, asked int) uint64
TEXT ·scanAVX512(SB), NOSPLIT, $0-64
	START
	LOAD_TABLE(0, Z16, Z17, Z18, Z19)
	LOAD_TABLE(1, Z20, Z21, Z22, Z23)
	CMPB filter_narrow(R8), $0
	JEQ  wide
	FOLD(Z16, Z17, Z18, Z19)
	FOLD(Z20, Z21, Z22, Z23)
	SCAN(NARROW_TEST, narrowLoop)

wide:
	LOAD_TABLE(2, Z24, Z25, Z26, Z27)
	LOAD_TABLE(3, Z28, Z29, Z30, Z31)
	SCAN(WIDE_TEST, wideLoop)
