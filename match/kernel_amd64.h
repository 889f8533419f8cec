// The loop that both vector kernels share. Registers:
//
//	R8  the filter      SI  the text               R9   the block        R11  the blocks to test
//	DI  out             BX  the block's position   R10  the last block   R13  those tested
//	AX  the positions that pass, which a test sets  R12  the result

// PREFETCH asks for all that is read of a block. It cannot fault.
#define PREFETCH(block) \
	MOVL       (block), CX; \
	PREFETCHT0 -1(SI)(CX*1); \
	PREFETCHT0 (const_blockReach-1)(SI)(CX*1)

// START loads the registers, and asks for those of the first blocks that have not been.
#define START \
	MOVQ    f+0(FP), R8; \
	MOVQ    out+8(FP), DI; \
	MOVQ    text+16(FP), SI; \
	MOVQ    blocks_base+24(FP), R9; \
	MOVQ    blocks_len+32(FP), R10; \
	MOVQ    $const_batchSize, R11; \
	CMPQ    R10, R11; \
	CMOVQLT R10, R11; \
	MOVQ    asked+48(FP), DX; \
	LEAQ    -8(R9)(R10*8), R10; \
	LEAQ    (R9)(DX*8), DX; \
	LEAQ    (8*const_blocksAhead)(R9), AX; \
	CMPQ    AX, R10; \
	CMOVQHI R10, AX; \
first: \
	CMPQ    DX, AX; \
	JCC     started; \
	PREFETCH(DX); \
	ADDQ    $8, DX; \
	JMP     first; \
started:

// SCAN runs TEST on each block. The result's bits come in at the top.
#define SCAN(TEST, loop) \
	XORL    R12, R12; \
	XORL    R13, R13; \
loop: \
	LEAQ    (8*const_blocksAhead)(R9)(R13*8), DX; \
	CMPQ    DX, R10; \
	CMOVQHI R10, DX; \
	PREFETCH(DX); \
	MOVL    (R9)(R13*8), BX; \
	TEST; \
	MOVQ    AX, (DI)(R13*8); \
	NEGQ    AX; \
	RCRQ    $1, R12; \
	INCQ    R13; \
	CMPQ    R13, R11; \
	JLT     loop; \
	NEGQ    R11; \
	SHRXQ   R11, R12, R12; \
	MOVQ    R12, ret+56(FP); \
	VZEROUPPER; \
	RET
