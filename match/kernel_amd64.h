// The loop that both vector kernels share. Registers:
//
//	R8  the filter   SI  the text              R9   the list        R11  the blocks to test
//	DI  out          BX  a block's position    R10  its last item   R13  those tested
//	AX  the positions that pass, which a test sets                  R12  the result

#define START \
	MOVQ f+0(FP), R8; \
	MOVQ out+8(FP), DI; \
	MOVQ text+16(FP), SI; \
	MOVQ blocks_base+24(FP), R9; \
	MOVQ blocks_len+32(FP), R11; \
	LEAQ -8(R9)(R11*8), R10; \
	XORL R12, R12; \
	XORL R13, R13

// These ask for all that is read of an item, whose position is in CX. They cannot fault.
#define FETCH_ONE \
	PREFETCHT0 -1(SI)(CX*1); \
	PREFETCHT0 (const_blockReach-1)(SI)(CX*1)

#define FETCH_RUN \
	PREFETCHT0 -1(SI)(CX*1); \
	PREFETCHT0 63(SI)(CX*1); \
	PREFETCHT0 127(SI)(CX*1); \
	PREFETCHT0 191(SI)(CX*1); \
	PREFETCHT0 (3*const_blockSize+const_blockReach-1)(SI)(CX*1)

// ONE tests the block at BX. The result's bits come in at the top.
#define ONE(TEST, stride) \
	TEST; \
	MOVQ AX, (DI)(R13*8); \
	NEGQ AX; \
	RCRQ $1, R12; \
	INCQ R13

#define RUN(TEST, stride) \
	ONE(TEST, stride); \
	ADDQ $stride, BX; \
	ONE(TEST, stride); \
	ADDQ $stride, BX; \
	ONE(TEST, stride); \
	ADDQ $stride, BX; \
	ONE(TEST, stride)

// LOOP goes through items of 1<<shift blocks, and returns. Unless it is told that they have
// been, it first asks for those that come too soon for its look ahead.
#define LOOP(ITEM, FETCH, shift, TEST, stride, first, next) \
	SHLQ    $shift, R11; \
	MOVQ    $const_batchSize, AX; \
	CMPQ    R11, AX; \
	CMOVQGT AX, R11; \
	CMPB    asked+48(FP), $0; \
	JNE     next; \
	MOVQ    R9, DX; \
	LEAQ    ((8*const_blocksAhead)>>shift)(R9), AX; \
	CMPQ    AX, R10; \
	CMOVQHI R10, AX; \
first: \
	MOVL    (DX), CX; \
	FETCH; \
	ADDQ    $8, DX; \
	CMPQ    DX, AX; \
	JCS     first; \
next: \
	LEAQ    ((8*const_blocksAhead)>>shift)(R9), DX; \
	CMPQ    DX, R10; \
	CMOVQHI R10, DX; \
	MOVL    (DX), CX; \
	FETCH; \
	MOVL    (R9), BX; \
	ADDQ    $8, R9; \
	ITEM(TEST, stride); \
	CMPQ    R13, R11; \
	JLT     next; \
	NEGQ    R11; \
	SHRXQ   R11, R12, R12; \
	MOVQ    R12, ret+56(FP); \
	VZEROUPPER; \
	RET

// SCAN runs TEST on the blocks. Its other arguments are labels of its own.
#define SCAN(TEST, stride, runs, firstOne, nextOne, firstRun, nextRun) \
	CMPB inRuns+49(FP), $0; \
	JNE  runs; \
	LOOP(ONE, FETCH_ONE, 0, TEST, stride, firstOne, nextOne); \
runs: \
	LOOP(RUN, FETCH_RUN, const_runShift, TEST, stride, firstRun, nextRun)
