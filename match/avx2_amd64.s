//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// A test covers a block in two halves, Y0 and Y1. Y15 holds minBefore.

// KEEP_AFTER_STOPPER clears the bytes of half whose position does not follow
// minBefore or more.
#define KEEP_AFTER_STOPPER(at, half) \
	VPMINUB  (at-1)(SI)(BX*1), Y15, Y2; \
	VPCMPEQB Y15, Y2, Y2; \
	VPAND    Y2, half, half

// EMIT appends the positions whose byte in Y0 or Y1 is not zero. It writes two
// at a time, which halves the branches that cannot be predicted; the spare one
// lands where the next will, and the batch has room for it.
#define EMIT(emit, emitted) \
	VPOR      Y0, Y1, Y2; \
	VPTEST    Y2, Y2; \
	JZ        emitted; \
	KEEP_AFTER_STOPPER(0, Y0); \
	KEEP_AFTER_STOPPER(32, Y1); \
	VPXOR     Y2, Y2, Y2; \
	VPCMPEQB  Y2, Y0, Y0; \
	VPCMPEQB  Y2, Y1, Y1; \
	VPMOVMSKB Y0, AX; \
	VPMOVMSKB Y1, CX; \
	SHLQ      $32, CX; \
	ORQ       CX, AX; \
	ANDNQ     R11, AX, AX; \
	LEAQ      (DI)(DX*4), R12; \
	POPCNTQ   AX, CX; \
	ADDQ      CX, DX; \
emit: \
	EMIT_LOWEST(0); \
	EMIT_LOWEST(4); \
	LEAQ      8(R12), R12; \
	JNZ       emit; \
	CMPQ      DX, $const_batchFull; \
	JG        full; \
emitted:

// EMIT_LOWEST moves the lowest bit of AX to the batch, and sets ZF if it was the last.
#define EMIT_LOWEST(at) \
	TZCNTQ AX, CX; \
	ADDL   BX, CX; \
	MOVL   CX, at(R12); \
	BLSRQ  AX, AX

#define EQUAL_FIRST \
	VPCMPEQB (SI)(BX*1), Y4, Y0; \
	VPCMPEQB 32(SI)(BX*1), Y4, Y1

#define EQUAL(offset, wanted) \
	VPCMPEQB offset(SI)(BX*1), wanted, Y2; \
	VPCMPEQB (32+offset)(SI)(BX*1), wanted, Y3; \
	VPAND    Y2, Y0, Y0; \
	VPAND    Y3, Y1, Y1

#define SINGLE1 EQUAL_FIRST
#define SINGLE2 SINGLE1; EQUAL(1, Y5)
#define SINGLE3 SINGLE2; EQUAL(2, Y6)
#define SINGLE4 SINGLE3; EQUAL(3, Y7)

// func scanSingleAVX2(f *filter, out *batch, text *byte, from, to int) (n, resume int)
TEXT ·scanSingleAVX2(SB), NOSPLIT, $0-56
	MOVQ         f+0(FP), R8
	MOVQ         out+8(FP), DI
	MOVQ         text+16(FP), SI
	MOVQ         from+24(FP), BX
	MOVQ         to+32(FP), R10
	XORL         DX, DX
	VPBROADCASTB filter_minBefore(R8), Y15
	VPBROADCASTB (filter_single+0)(R8), Y4
	VPBROADCASTB (filter_single+1)(R8), Y5
	VPBROADCASTB (filter_single+2)(R8), Y6
	VPBROADCASTB (filter_single+3)(R8), Y7
	SCAN_BY_WIDTH(SINGLE1, SINGLE2, SINGLE3, SINGLE4, EMIT)

done:
	MOVQ DX, n+40(FP)
	MOVQ BX, resume+48(FP)
	VZEROUPPER
	RET

// LOOK_UP sets out to the buckets that accept both nibbles of each of 32 bytes.
// Y14 holds the mask of a low nibble.
#define LOOK_UP(at, low, high, out) \
	VMOVDQU (at)(SI)(BX*1), out; \
	VPSRLW  $4, out, Y3; \
	VPAND   Y14, out, out; \
	VPAND   Y14, Y3, Y3; \
	VPSHUFB out, low, out; \
	VPSHUFB Y3, high, Y3; \
	VPAND   Y3, out, out

#define NARROW(offset, low, high) \
	LOOK_UP(offset, low, high, Y2); \
	VPAND Y2, Y0, Y0; \
	LOOK_UP(32+offset, low, high, Y2); \
	VPAND Y2, Y1, Y1

#define SET1 LOOK_UP(0, Y4, Y5, Y0); LOOK_UP(32, Y4, Y5, Y1)
#define SET2 SET1; NARROW(1, Y6, Y7)
#define SET3 SET2; NARROW(2, Y8, Y9)
#define SET4 SET3; NARROW(3, Y10, Y11)

// func scanSetAVX2(f *filter, out *batch, text *byte, from, to int) (n, resume int)
TEXT ·scanSetAVX2(SB), NOSPLIT, $0-56
	MOVQ           f+0(FP), R8
	MOVQ           out+8(FP), DI
	MOVQ           text+16(FP), SI
	MOVQ           from+24(FP), BX
	MOVQ           to+32(FP), R10
	XORL           DX, DX
	MOVL           $0x0F, AX
	VMOVD          AX, X14
	VPBROADCASTB   X14, Y14
	VPBROADCASTB   filter_minBefore(R8), Y15
	VBROADCASTI128 (filter_nibbles+0)(R8), Y4
	VBROADCASTI128 (filter_nibbles+16)(R8), Y5
	VBROADCASTI128 (filter_nibbles+32)(R8), Y6
	VBROADCASTI128 (filter_nibbles+48)(R8), Y7
	VBROADCASTI128 (filter_nibbles+64)(R8), Y8
	VBROADCASTI128 (filter_nibbles+80)(R8), Y9
	VBROADCASTI128 (filter_nibbles+96)(R8), Y10
	VBROADCASTI128 (filter_nibbles+112)(R8), Y11
	SCAN_BY_WIDTH(SET1, SET2, SET3, SET4, EMIT)

done:
	MOVQ DX, n+40(FP)
	MOVQ BX, resume+48(FP)
	VZEROUPPER
	RET
