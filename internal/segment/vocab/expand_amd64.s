//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func expand(out, slots []byte, symbols []uint32, gaps *gapTexts, after Gap) (used, size int, last Gap)
TEXT ·expand(SB), NOSPLIT, $0-105
	MOVQ    out_base+0(FP), DI
	MOVQ    slots_base+24(FP), R8
	MOVQ    slots_len+32(FP), R9
	ANDQ    $-16, R9
	MOVQ    symbols_base+48(FP), SI
	MOVQ    symbols_len+56(FP), R10
	MOVQ    gaps+72(FP), R11
	MOVBLZX after+80(FP), DX
	ANDL    $15, DX
	XORL    CX, CX
	TESTQ   R10, R10
	JZ      done

next:
	MOVL    (SI)(CX*4), AX
	SHLQ    $4, AX
	CMPQ    AX, R9
	JAE     done
	MOVBLZX const_flagsAt(R8)(AX*1), BX
	SUBL    $const_inlineFlag, BX
	JCS     done
	MOVOU   (R8)(AX*1), X0
	MOVBLZX const_sidesAt(R8)(AX*1), AX
	ANDL    AX, DX
	MOVQ    (R11)(DX*8), R12
	MOVQ    R12, (DI)
	SHRQ    $56, R12
	MOVOU   X0, (DI)(R12*1)
	ANDL    $const_sizeMask, BX
	ADDL    R12, BX
	ADDQ    BX, DI
	SHRL    $4, AX
	MOVL    AX, DX
	INCQ    CX
	CMPQ    CX, R10
	JB      next

done:
	MOVQ CX, used+88(FP)
	SUBQ out_base+0(FP), DI
	MOVQ DI, size+96(FP)
	MOVB DX, last+104(FP)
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
