// The loop that both vector kernels share. Registers:
//
//	R8  the filter      SI  the text               R9   the block        R11  the last to be tested
//	DI  out             BX  the block's position   R10  the last block
//	AX  the positions that pass, which a test sets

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
	MOVQ    count+48(FP), R11; \
	MOVQ    asked+56(FP), DX; \
	LEAQ    -8(R9)(R10*8), R10; \
	LEAQ    -8(R9)(R11*8), R11; \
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

// SCAN runs TEST on each block, and leaves the result in DI. It always writes to out, and moves
// on if something passed.
#define SCAN(TEST) \
loop: \
	LEAQ    (8*const_blocksAhead)(R9), DX; \
	CMPQ    DX, R10; \
	CMOVQHI R10, DX; \
	PREFETCH(DX); \
	MOVQ    (R9), DX; \
	MOVL    DX, BX; \
	TEST; \
	MOVQ    DX, passed_block(DI); \
	MOVQ    AX, passed_positions(DI); \
	LEAQ    passed__size(DI), DX; \
	TESTQ   AX, AX; \
	CMOVQNE DX, DI; \
	ADDQ    $8, R9; \
	CMPQ    R9, R11; \
	JLS     loop; \
	SUBQ    out+8(FP), DI; \
	SHRQ    $4, DI; \
	VZEROUPPER
