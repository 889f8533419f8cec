// The loop that both vector kernels share. Registers:
//
//	R8  the filter      SI  the text               R9   the block
//	DI  out             BX  the block's position   R10  the last block
//	AX  the positions that pass, which a test sets

// PREFETCH asks for all that is read of a block. It cannot fault.
#define PREFETCH(block) \
	MOVL       (block), CX; \
	PREFETCHT0 (SI)(CX*1); \
	PREFETCHT0 (const_blockReach-1)(SI)(CX*1)

// KEEP_AFTER keeps the first position, and those that follow one in CX.
#define KEEP_AFTER \
	LEAQ 1(CX)(CX*1), CX; \
	ANDQ CX, AX

// SCAN runs TEST on each block. It always writes to out, and moves on if something passed.
#define SCAN(TEST, loop) \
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
	CMPQ    R9, R10; \
	JLS     loop

// SCAN_EITHER runs the test for the filter's width, and leaves the result in DI.
#define SCAN_EITHER(NARROW_TEST, WIDE_TEST) \
	CMPB filter_wide(R8), $0; \
	JNE  wide; \
	SCAN(NARROW_TEST, narrow); \
	JMP  done; \
	SCAN(WIDE_TEST, wide); \
done: \
	SUBQ out+8(FP), DI; \
	SHRQ $4, DI; \
	VZEROUPPER

// START loads the registers, and asks for the first blocks.
#define START \
	MOVQ    f+0(FP), R8; \
	MOVQ    out+8(FP), DI; \
	MOVQ    text+16(FP), SI; \
	MOVQ    blocks+24(FP), R9; \
	MOVQ    count+32(FP), R10; \
	LEAQ    -8(R9)(R10*8), R10; \
	LEAQ    (8*const_blocksAhead)(R9), AX; \
	CMPQ    AX, R10; \
	CMOVQHI R10, AX; \
	MOVQ    R9, DX; \
first: \
	PREFETCH(DX); \
	ADDQ    $8, DX; \
	CMPQ    DX, AX; \
	JCS     first
