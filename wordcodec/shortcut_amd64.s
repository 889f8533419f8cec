//go:build !purego

#include "textflag.h"

// IN sets a bit of mask for each lane of Z0 that is in a set of 256. Z1 has the lanes' words of it.
#define IN(set, mask) \
	VPERMD   set, Z1, Z2; \
	VPRORVD  Z0, Z2, Z2; \
	VPTESTMD Z7, Z2, K1, mask

// KEEP adds 16 bits to a result, from its top.
#define KEEP(mask, result) \
	KMOVW mask, AX; \
	SHRQ  $16, AX, result

#define SIXTEEN(offset) \
	KMOVW       BX, K1; \
	SHRQ        $16, BX; \
	VMOVDQU32.Z offset(SI), K1, Z0; \
	VPCMPUD     $5, Z6, Z0, K1, K4; \
	VPMINUD     Z8, Z0, Z0; \
	VPSRLD      $5, Z0, Z1; \
	IN(Z4, K2); \
	IN(Z5, K3); \
	KEEP(K2, R8); \
	KEEP(K3, R9); \
	KEEP(K4, R10)

// func sortRanksAVX512(ranks []uint32, leads, lends *rankSet, symbols uint32) (leaders, lenders, beyond uint64)
TEXT ·sortRanksAVX512(SB), NOSPLIT, $0-72
	MOVQ         ranks_base+0(FP), SI
	MOVQ         ranks_len+8(FP), CX
	MOVQ         leads+24(FP), AX
	VMOVDQU      (AX), Y4
	MOVQ         lends+32(FP), AX
	VMOVDQU      (AX), Y5
	MOVL         symbols+40(FP), AX
	VPBROADCASTD AX, Z6
	MOVL         $1, AX
	VPBROADCASTD AX, Z7
	MOVL         $255, AX
	VPBROADCASTD AX, Z8
	MOVQ         $-1, BX
	BZHIQ        CX, BX, BX
	SIXTEEN(0)
	SIXTEEN(64)
	SIXTEEN(128)
	SIXTEEN(192)
	MOVQ         R8, leaders+48(FP)
	MOVQ         R9, lenders+56(FP)
	MOVQ         R10, beyond+64(FP)
	VZEROUPPER
	RET
