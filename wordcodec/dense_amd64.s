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

// RANKS takes 16 bytes widened in Z0. It sets Z4 to the rank that would end at
// each byte, and K2 to the stoppers, where one really does.
#define RANKS \
	VPCMPUD   $1, Z10, Z0, K1; \
	VPCMPUD   $5, Z10, Z0, K2; \
	VPADDD.Z  Z12, Z0, K1, Z1; \
	EXTEND(Z1, Z13, Z2); \
	EXTEND(Z2, Z14, Z3); \
	VALIGND   $15, Z15, Z3, Z4; \
	VMOVDQA32 Z3, Z15; \
	VPMULLD   Z11, Z4, Z4; \
	VPSUBD    Z10, Z0, Z0; \
	VPADDD    Z0, Z4, Z4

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
	CMPQ         CX, $16
	JB           tail

loop:
	VPMOVZXBD   (SI), Z0
	RANKS
	VPCOMPRESSD Z4, K2, Z4
	VMOVDQU32   Z4, (DI)(DX*4) // in bounds: there are never more ranks than bytes
	KMOVW       K2, AX
	POPCNTL     AX, AX
	ADDQ        AX, DX
	ADDQ        $16, SI
	SUBQ        $16, CX
	CMPQ        CX, $16
	JAE         loop

tail:
	MOVL        $-1, AX
	BZHIL       CX, AX, AX
	KMOVW       AX, K3
	VMOVDQU8.Z  (SI), K3, X0
	VPMOVZXBD   X0, Z0
	RANKS
	KANDW       K3, K2, K2
	VPCOMPRESSD Z4, K2, Z4
	VMOVDQU32   Z4, K3, (DI)(DX*4)
	KMOVW       K2, AX
	POPCNTL     AX, AX
	ADDQ        AX, DX
	MOVQ        DX, ret+56(FP)
	VZEROUPPER
	RET
