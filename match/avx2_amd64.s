//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// A test covers a block in two halves, Y0 and Y1. Y13 holds zeros, and Y14 the mask of a
// low nibble.

// LOOK_UP sets out to the buckets that accept both nibbles of each of 32 bytes.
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

#define FIRST_TWO \
	LOOK_UP(-1, Y4, Y5, Y0); \
	LOOK_UP(31, Y4, Y5, Y1); \
	NARROW(0, Y6, Y7)

// FINISH sets a bit for each position that has a bucket.
#define FINISH \
	VPCMPEQB  Y13, Y0, Y0; \
	VPCMPEQB  Y13, Y1, Y1; \
	VPMOVMSKB Y0, AX; \
	VPMOVMSKB Y1, CX; \
	SHLQ      $32, CX; \
	ORQ       CX, AX; \
	NOTQ      AX

#define NARROW_TEST FIRST_TWO; FINISH
#define WIDE_TEST FIRST_TWO; NARROW(1, Y8, Y9); NARROW(2, Y10, Y11); FINISH

// func scanAVX2(f *filter, out *passed, text *byte, blocks []block, asked, inRuns bool) uint64
TEXT ·scanAVX2(SB), NOSPLIT, $0-64
	START
	VPXOR          Y13, Y13, Y13
	MOVL           $0x0F, AX
	VMOVD          AX, X14
	VPBROADCASTB   X14, Y14
	VBROADCASTI128 (filter_nibbles+0)(R8), Y4
	VBROADCASTI128 (filter_nibbles+16)(R8), Y5
	VBROADCASTI128 (filter_nibbles+32)(R8), Y6
	VBROADCASTI128 (filter_nibbles+48)(R8), Y7
	VBROADCASTI128 (filter_nibbles+64)(R8), Y8
	VBROADCASTI128 (filter_nibbles+80)(R8), Y9
	VBROADCASTI128 (filter_nibbles+96)(R8), Y10
	VBROADCASTI128 (filter_nibbles+112)(R8), Y11
	CMPB           filter_narrow(R8), $0
	JEQ            wide
	SCAN(NARROW_TEST, const_blockSize, narrowRuns, narrowFirst, narrowNext, narrowFirstRun, narrowNextRun)

wide:
	SCAN(WIDE_TEST, const_blockSize, wideRuns, wideFirst, wideNext, wideFirstRun, wideNextRun)
