//go:build !purego

#include "textflag.h"

#define BROADCAST(register, x, y) \
	VMOVD        register, x; \
	VPBROADCASTD x, y

// func listBitsAVX2(values *uint32, count int, data []byte, first byte, base int, places *[256]uint64) bool
TEXT ·listBitsAVX2(SB), NOSPLIT, $0-65
	MOVQ    values+0(FP), DI
	MOVQ    count+8(FP), R9
	LEAQ    (DI)(R9*4), R9
	MOVQ    data_base+16(FP), SI
	MOVQ    data_len+24(FP), R10
	ADDQ    SI, R10
	MOVQ    base+48(FP), AX
	BROADCAST(AX, X1, Y1)
	MOVL    $8, AX
	BROADCAST(AX, X2, Y2)
	MOVQ    places+56(FP), R8
	MOVBLZX first+40(FP), AX
	JMP     list

next:
	MOVBLZX (SI), AX

	// All eight places are written, and those of the set bits stay.
list:
	VPMOVZXBD (R8)(AX*8), Y0
	VPADDD    Y1, Y0, Y0
	VMOVDQU   Y0, (DI)
	POPCNTL   AX, AX
	LEAQ      (DI)(AX*4), DI
	VPADDD    Y2, Y1, Y1
	CMPQ      DI, R9
	JCC       done
	INCQ      SI
	CMPQ      SI, R10
	JCS       next

done:
	CMPQ  DI, R9
	SETCC ret+64(FP)
	VZEROUPPER
	RET

// Eight values take whole bytes, so one shuffle and one shift serve every eight.

// func joinLowAVX2(values *uint32, count int, low *byte, bit, width, index int)
TEXT ·joinLowAVX2(SB), NOSPLIT, $0-48
	MOVQ      values+0(FP), DI
	MOVQ      count+8(FP), R9
	LEAQ      (DI)(R9*4), R9
	MOVQ      low+16(FP), SI
	MOVQ      width+32(FP), CX
	MOVQ      $0x0706050403020100, AX
	VMOVQ     AX, X1
	VPMOVZXBD X1, Y1

	// Y2 has the width, and Y3 each value's first bit.
	BROADCAST(CX, X2, Y2)
	MOVQ    bit+24(FP), AX
	BROADCAST(AX, X3, Y3)
	VPMULLD Y1, Y2, Y0
	VPADDD  Y0, Y3, Y3

	// Y4 picks the four bytes from that bit's, and Y3 becomes its place in them.
	VPSRLD  $3, Y3, Y4
	MOVL    $0x01010101, AX
	BROADCAST(AX, X0, Y0)
	VPMULLD Y0, Y4, Y4
	MOVL    $0x03020100, AX
	BROADCAST(AX, X0, Y0)
	VPADDD  Y0, Y4, Y4
	VPSLLD  $29, Y3, Y3
	VPSRLD  $29, Y3, Y3

	// Y5 masks the low bits, Y1 has each value's index, and Y6 its step.
	MOVL   $-1, AX
	BZHIL  CX, AX, AX
	BROADCAST(AX, X5, Y5)
	MOVQ   index+40(FP), AX
	BROADCAST(AX, X0, Y0)
	VPADDD Y0, Y1, Y1
	MOVL   $8, AX
	BROADCAST(AX, X6, Y6)

next:
	VBROADCASTI128 (SI), Y0
	VPSHUFB        Y4, Y0, Y0
	VPSRLVD        Y3, Y0, Y0
	VPAND          Y5, Y0, Y0
	VMOVDQU        (DI), Y7
	VPSUBD         Y1, Y7, Y7
	VPSLLVD        Y2, Y7, Y7
	VPOR           Y7, Y0, Y0
	VMOVDQU        Y0, (DI)
	VPADDD         Y6, Y1, Y1
	ADDQ           CX, SI
	ADDQ           $32, DI
	CMPQ           DI, R9
	JCS            next
	VZEROUPPER
	RET
