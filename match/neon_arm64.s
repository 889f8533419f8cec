//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Registers:
//
//	R0  the blocks to test   R3  the block           V0-V3    a block's buckets, by quarters
//	R1  out                  R4  the last block      V4-V7    its bytes at some offset
//	R2  the text             R6  the block's bytes   V16-V23  the tables of nibbles
//
// V28 holds the mask of a low nibble, and V30 each byte's bit of a mask.

// NARROW keeps the buckets of a quarter that accept both nibbles of its bytes.
#define NARROW(bytes, low, high, buckets) \
	VUSHR $4, bytes.B16, V8.B16; \
	VAND  V28.B16, bytes.B16, bytes.B16; \
	VTBL  V8.B16, [high.B16], V8.B16; \
	VTBL  bytes.B16, [low.B16], bytes.B16; \
	VAND  V8.B16, bytes.B16, bytes.B16; \
	VAND  bytes.B16, buckets.B16, buckets.B16

// NARROW_BLOCK does that for the bytes at the next offset.
#define NARROW_BLOCK(low, high) \
	VLD1 (R6), [V4.B16, V5.B16, V6.B16, V7.B16]; \
	ADD  $1, R6; \
	NARROW(V4, low, high, V0); \
	NARROW(V5, low, high, V1); \
	NARROW(V6, low, high, V2); \
	NARROW(V7, low, high, V3)

// BITS leaves its bit in each position that has a bucket.
#define BITS(buckets) \
	VCMTST buckets.B16, buckets.B16, buckets.B16; \
	VAND   V30.B16, buckets.B16, buckets.B16

// func scanNEON(f *filter, out *passed, text *byte, blocks []block) uint64
TEXT ·scanNEON(SB), NOSPLIT, $0-56
	MOVD   f+0(FP), R5
	MOVD   out+8(FP), R1
	MOVD   text+16(FP), R2
	MOVD   blocks_base+24(FP), R3
	MOVD   blocks_len+32(FP), R4
	MOVD   $const_batchSize, R0
	CMP    R0, R4
	CSEL   LT, R4, R0, R0
	MOVD   ZR, R8 // the result
	MOVD   $1, R9 // the block's bit of it
	SUB    $1, R2 // a window starts before its position
	ADD    R4<<3, R3, R4
	SUB    $8, R4
	MOVBU  filter_narrow(R5), R10
	ADD    $filter_nibbles, R5
	VLD1.P 64(R5), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1   (R5), [V20.B16, V21.B16, V22.B16, V23.B16]
	VMOVI  $15, V28.B16
	MOVD   $0x8040201008040201, R5
	VDUP   R5, V30.D2

loop:
	ADD   $(8*const_blocksAhead), R3, R5
	CMP   R4, R5
	CSEL  HI, R4, R5, R5
	MOVWU (R5), R5
	ADD   R2, R5
	PRFM  (R5), PLDL1KEEP
	PRFM  64(R5), PLDL1KEEP

	MOVD  (R3), R5
	ADD   R5.UXTW, R2, R6
	VMOVI $255, V0.B16
	VMOVI $255, V1.B16
	VMOVI $255, V2.B16
	VMOVI $255, V3.B16
	NARROW_BLOCK(V16, V17)
	NARROW_BLOCK(V18, V19)
	CBNZ  R10, gather
	NARROW_BLOCK(V20, V21)
	NARROW_BLOCK(V22, V23)

gather:
	BITS(V0)
	BITS(V1)
	BITS(V2)
	BITS(V3)
	VADDP V1.B16, V0.B16, V0.B16
	VADDP V3.B16, V2.B16, V2.B16
	VADDP V2.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VMOV  V0.D[0], R7
	MOVD.P R7, 8(R1)
	CMP   $0, R7
	CSEL  NE, R9, ZR, R7
	ORR   R7, R8
	LSL   $1, R9
	ADD   $8, R3
	SUB   $1, R0
	CBNZ  R0, loop

	MOVD R8, ret+48(FP)
	RET
