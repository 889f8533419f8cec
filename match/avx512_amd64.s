//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

#define LOAD_TABLE(offset, a, b, c, d) \
	VMOVDQU64 (filter_tables+256*offset)(R8), a; \
	VMOVDQU64 (filter_tables+256*offset+64)(R8), b; \
	VMOVDQU64 (filter_tables+256*offset+128)(R8), c; \
	VMOVDQU64 (filter_tables+256*offset+192)(R8), d

// LOOK_UP sets out to the entries for the bytes of Z5 in the table held by a, b, c and d.
// One permutation covers half of the table, and the byte's top bit, in K2, picks the half.
#define LOOK_UP(a, b, c, d, out) \
	VMOVDQA64 Z5, out; \
	VMOVDQA64 Z5, Z4; \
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

// Z6, Z7 and Z8 move bytes down by one, two and three places. K3 has the positions tested.
#define WIDE_TEST \
	VMOVDQU64  -1(SI)(BX*1), Z5; \
	VPMOVB2M   Z5, K2; \
	LOOK_UP(Z16, Z17, Z18, Z19, Z0); \
	LOOK_UP(Z20, Z21, Z22, Z23, Z1); \
	LOOK_UP(Z24, Z25, Z26, Z27, Z2); \
	LOOK_UP(Z28, Z29, Z30, Z31, Z3); \
	VPERMB     Z1, Z6, Z1; \
	VPERMB     Z2, Z7, Z2; \
	VPERMB     Z3, Z8, Z3; \
	VPTERNLOGQ $0x80, Z2, Z1, Z0; \
	VPTESTMB   Z3, Z0, K3, K1; \
	KMOVQ      K1, AX

DATA places<>+0(SB)/8, $0x0706050403020100
DATA places<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA places<>+16(SB)/8, $0x1716151413121110
DATA places<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA places<>+32(SB)/8, $0x2726252423222120
DATA places<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA places<>+48(SB)/8, $0x3736353433323130
DATA places<>+56(SB)/8, $0x3f3e3d3c3b3a3938
DATA places<>+64(SB)/8, $0x4746454443424140
GLOBL places<>(SB), RODATA|NOPTR, $72

// func scanAVX512(f *filter, out *passed, text *byte, blocks []block, asked, inRuns bool) uint64
TEXT ·scanAVX512(SB), NOSPLIT, $0-64
	START
	LOAD_TABLE(0, Z16, Z17, Z18, Z19)
	LOAD_TABLE(1, Z20, Z21, Z22, Z23)
	CMPB filter_narrow(R8), $0
	JEQ  wide
	FOLD(Z16, Z17, Z18, Z19)
	FOLD(Z20, Z21, Z22, Z23)
	SCAN(NARROW_TEST, const_blockSize, narrowRuns, narrowFirst, narrowNext, narrowFirstRun, narrowNextRun)

wide:
	VMOVDQU64 places<>+1(SB), Z6
	VMOVDQU64 places<>+2(SB), Z7
	VMOVDQU64 places<>+3(SB), Z8
	MOVQ      $((1<<const_wideStride)-1), AX
	KMOVQ     AX, K3
	LOAD_TABLE(2, Z24, Z25, Z26, Z27)
	LOAD_TABLE(3, Z28, Z29, Z30, Z31)
	SCAN(WIDE_TEST, const_wideStride, wideRuns, wideFirst, wideNext, wideFirstRun, wideNextRun)
