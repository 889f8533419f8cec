//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// A test leaves the positions that pass in K1. Z15 holds minBefore, and Z14 the
// numbers from 0 to 63.

DATA positions<>+0(SB)/8, $0x0706050403020100
DATA positions<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA positions<>+16(SB)/8, $0x1716151413121110
DATA positions<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA positions<>+32(SB)/8, $0x2726252423222120
DATA positions<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA positions<>+48(SB)/8, $0x3736353433323130
DATA positions<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL positions<>(SB), RODATA|NOPTR, $64

// EMIT appends the positions in K1 that follow minBefore or more. It writes eight
// at a time whatever their number, to spare a common word mispredicted branches.
#define EMIT(emit, emitted) \
	VPCMPUB       $2, -1(SI)(BX*1), Z15, K1, K1; \
	KORTESTQ      K1, K1; \
	JZ            emitted; \
	KMOVQ         R11, K2; \
	KANDQ         K2, K1, K1; \
	KMOVQ         K1, AX; \
	VPCOMPRESSB   Z14, K1, Z0; \
	VPBROADCASTD  BX, Y1; \
	POPCNTQ       AX, AX; \
	LEAQ          (DI)(DX*4), R12; \
	ADDQ          AX, DX; \
emit: \
	VPMOVZXBD     X0, Y2; \
	VPADDD        Y1, Y2, Y2; \
	VMOVDQU       Y2, (R12); \
	VALIGNQ       $1, Z0, Z0, Z0; \
	ADDQ          $32, R12; \
	SUBQ          $8, AX; \
	JG            emit; \
	CMPQ          DX, $const_batchFull; \
	JG            full; \
emitted:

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
	VPERMI2B  d, c, Z4; \
	VPERMI2B  b, a, out; \
	VMOVDQU8  Z4, K2, out

#define LOOK_UP1 LOOK_UP(0, Z16, Z17, Z18, Z19, Z0)
#define LOOK_UP2 LOOK_UP1; LOOK_UP(1, Z20, Z21, Z22, Z23, Z1)
#define LOOK_UP3 LOOK_UP2; LOOK_UP(2, Z24, Z25, Z26, Z27, Z2)
#define LOOK_UP4 LOOK_UP3; LOOK_UP(3, Z28, Z29, Z30, Z31, Z3)

#define SET1 LOOK_UP1; VPTESTMB Z0, Z0, K1
#define SET2 LOOK_UP2; VPTESTMB Z1, Z0, K1
#define SET3 LOOK_UP3; VPANDQ Z1, Z0, Z0; VPTESTMB Z2, Z0, K1
#define SET4 LOOK_UP4; VPTERNLOGQ $0x80, Z2, Z1, Z0; VPTESTMB Z3, Z0, K1

// func scanSetAVX512(f *filter, out *batch, text *byte, from, to int) (n, resume int)
TEXT ·scanSetAVX512(SB), NOSPLIT, $0-56
	MOVQ         f+0(FP), R8
	MOVQ         out+8(FP), DI
	MOVQ         text+16(FP), SI
	MOVQ         from+24(FP), BX
	MOVQ         to+32(FP), R10
	XORL         DX, DX
	VMOVDQU64    positions<>(SB), Z14
	VPBROADCASTB filter_minBefore(R8), Z15
	LOAD_TABLE(0, Z16, Z17, Z18, Z19)
	LOAD_TABLE(1, Z20, Z21, Z22, Z23)
	LOAD_TABLE(2, Z24, Z25, Z26, Z27)
	LOAD_TABLE(3, Z28, Z29, Z30, Z31)
	SCAN_BY_WIDTH(SET1, SET2, SET3, SET4, EMIT)

done:
	MOVQ DX, n+40(FP)
	MOVQ BX, resume+48(FP)
	VZEROUPPER
	RET
