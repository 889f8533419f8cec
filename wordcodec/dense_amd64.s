//go:build !purego

#include "textflag.h"

// Z10, Z11 and Z12 hold c, s and 1 in every 32-bit lane.
// Z13, Z14 and Z15 carry the previous 16 bytes' rows from one RANKS to the next.

// EXTEND sets rows, at each continuer, to the row that it spells together with
// the row in shorter that ends a byte earlier, and to 0 at each stopper.
#define EXTEND(shorter, carried, rows) \
	VALIGND   $15, carried, shorter, rows; \
	VMOVDQA32 shorter, carried; \
	VPMULLD   Z10, rows, rows; \
	VPADDD.Z  Z1, rows, K1, rows

// RANKS takes 16 bytes widened to lanes. It sets Z4 to the rank that would end at
// each byte, and K2 to the stoppers, where one really does.
#define RANKS(bytes) \
	VPCMPUD   $1, Z10, bytes, K1; \
	VPCMPUD   $5, Z10, bytes, K2; \
	VPADDD.Z  Z12, bytes, K1, Z1; \
	EXTEND(Z1, Z13, Z2); \
	EXTEND(Z2, Z14, Z3); \
	VALIGND   $15, Z15, Z3, Z4; \
	VMOVDQA32 Z3, Z15; \
	VPMULLD   Z11, Z4, Z4; \
	VPSUBD    Z10, bytes, bytes; \
	VPADDD    bytes, Z4, Z4

#define COUNT \
	KMOVW   K2, AX; \
	POPCNTL AX, AX; \
	ADDQ    AX, DX

// DECODE stores 16 lanes, which is in bounds as ranks never outnumber bytes.
#define DECODE(bytes) \
	RANKS(bytes); \
	VPCOMPRESSD Z4, K2, Z4; \
	VMOVDQU32   Z4, (DI)(DX*4); \
	COUNT

// func decodeDenseAVX512(ranks []uint32, text []byte, continuers uint32) int
TEXT ·decodeDenseAVX512(SB), NOSPLIT, $0-64
	MOVQ         ranks_base+0(FP), DI
	MOVQ         text_base+24(FP), SI
	MOVQ         text_len+32(FP), CX
	MOVL         continuers+48(FP), AX
	VPBROADCASTD AX, Z10
	MOVL         $256, BX
	SUBL         AX, BX
	VPBROADCASTD BX, Z11
	MOVL         $1, BX
	VPBROADCASTD BX, Z12
	VPXOR        X13, X13, X13
	VPXOR        X14, X14, X14
	VPXOR        X15, X15, X15
	XORL         DX, DX
	CMPQ         CX, $64
	JB           tail

	// All four loads come before the stores, whose addresses are known late and
	// may hold up the loads that follow them.
loop:
	VPMOVZXBD (SI), Z5
	VPMOVZXBD 16(SI), Z6
	VPMOVZXBD 32(SI), Z7
	VPMOVZXBD 48(SI), Z8
	DECODE(Z5)
	DECODE(Z6)
	DECODE(Z7)
	DECODE(Z8)
	ADDQ      $64, SI
	SUBQ      $64, CX
	CMPQ      CX, $64
	JAE       loop

tail:
	MOVQ       $-1, BX
	BZHIQ      CX, BX, BX
	KMOVQ      BX, K3
	VMOVDQU8.Z (SI), K3, Z6

tailLoop:
	KMOVW       BX, K3
	VPMOVZXBD   X6, Z5
	RANKS(Z5)
	KANDW       K3, K2, K2
	VPCOMPRESSD Z4, K2, Z4
	VMOVDQU32   Z4, K3, (DI)(DX*4)
	COUNT
	VALIGND     $4, Z6, Z6, Z6
	SHRQ        $16, BX
	JNZ         tailLoop
	MOVQ        DX, ret+56(FP)
	VZEROUPPER
	RET
