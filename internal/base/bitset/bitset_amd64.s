//go:build !purego

#include "textflag.h"

// func listAVX512(dst *uint32, s Set, places *[64]byte)
TEXT ·listAVX512(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         s_base+8(FP), SI
	MOVQ         s_len+16(FP), CX
	MOVQ         places+32(FP), AX
	VMOVDQU64    (AX), Z0
	VPXOR        X1, X1, X1
	MOVL         $64, AX
	VPBROADCASTD AX, Z2

word:
	MOVQ        (SI), AX
	KMOVQ       AX, K1
	POPCNTQ     AX, AX
	VMOVDQA64   Z0, Z3
	VPCOMPRESSB Z0, K1, Z3
	MOVQ        DI, DX
	LEAQ        (DI)(AX*4), DI

sixteen:
	VPMOVZXBD X3, Z4
	VPADDD    Z1, Z4, Z4
	VMOVDQU32 Z4, (DX)
	VALIGND   $4, Z3, Z3, Z3
	ADDQ      $64, DX
	CMPQ      DX, DI
	JCS       sixteen
	VPADDD    Z2, Z1, Z1
	ADDQ      $8, SI
	DECQ      CX
	JNZ       word
	VZEROUPPER
	RET

// func countAVX512(s Set) int
TEXT ·countAVX512(SB), NOSPLIT, $0-32
	MOVQ  s_base+0(FP), SI
	MOVQ  s_len+8(FP), CX
	VPXOR X0, X0, X0

eight:
	VPOPCNTQ (SI), Z1
	VPADDQ   Z1, Z0, Z0
	ADDQ     $64, SI
	SUBQ     $8, CX
	JNZ      eight
	VALIGNQ  $4, Z0, Z0, Z1
	VPADDQ   Z1, Z0, Z0
	VALIGNQ  $2, Z0, Z0, Z1
	VPADDQ   Z1, Z0, Z0
	VALIGNQ  $1, Z0, Z0, Z1
	VPADDQ   Z1, Z0, Z0
	VMOVQ    X0, ret+24(FP)
	VZEROUPPER
	RET
