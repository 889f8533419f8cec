//go:build !purego

#include "textflag.h"

// func expand(out, slots []byte, symbols []uint32, previous byte) (used, size int, last byte)
TEXT ·expand(SB), NOSPLIT, $0-97
	MOVQ    out_base+0(FP), DI
	MOVQ    slots_base+24(FP), R8
	MOVQ    slots_len+32(FP), R9
	ANDQ    $-16, R9
	MOVQ    symbols_base+48(FP), SI
	MOVQ    symbols_len+56(FP), R10
	MOVBLZX previous+72(FP), DX
	SHRL    $4, DX // 1 after a word
	XORL    CX, CX
	TESTQ   R10, R10
	JZ      done

next:
	MOVL    (SI)(CX*4), AX
	SHLQ    $4, AX
	CMPQ    AX, R9
	JAE     done
	MOVBLZX 15(R8)(AX*1), BX
	TESTB   BX, BX
	JPL     done
	MOVOU   (R8)(AX*1), X0
	MOVL    BX, AX
	SHRL    $4, AX
	ANDL    $1, AX
	ANDL    $15, BX
	ANDL    AX, DX // the implied space, which is written whether or not it stays
	MOVB    $0x20, (DI)
	MOVOU   X0, (DI)(DX*1)
	ADDL    DX, BX
	ADDQ    BX, DI
	MOVL    AX, DX
	INCQ    CX
	CMPQ    CX, R10
	JB      next

done:
	MOVQ CX, used+80(FP)
	SUBQ out_base+0(FP), DI
	MOVQ DI, size+88(FP)
	SHLL $4, DX
	MOVB DX, last+96(FP)
	RET

// func prefetch(data []byte, slots []uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVQ  data_base+0(FP), R8
	MOVQ  data_len+8(FP), R9
	MOVQ  slots_base+24(FP), SI
	MOVQ  slots_len+32(FP), CX
	XORL  DX, DX
	TESTQ CX, CX
	JZ    done

next:
	MOVL       (SI), AX
	SHLQ       $4, AX
	CMPQ       AX, R9
	CMOVQCC    DX, AX
	PREFETCHT0 (R8)(AX*1)
	ADDQ       $4, SI
	DECQ       CX
	JNZ        next

done:
	RET
