// The loop that all vector kernels share. Registers:
//
//	R8  the filter       SI  the text           R9   to - block
//	DI  the batch        BX  the position       R10  to
//	DX  the batch's size                        R11  the positions of a block to keep

// SCAN runs TEST on each block, and EMIT to append what passed to the batch.
// EMIT takes two labels of its own, keeps only the positions in R11, and jumps to
// full if the batch is. The last block is moved back to end at to, so no kernel
// needs a scalar tail.
#define SCAN(TEST, EMIT, loop, last, emit, emitted) \
	MOVQ    $-1, R11; \
	LEAQ    -const_block(R10), R9; \
	CMPQ    BX, R9; \
	JG      last; \
	PCALIGN $32; \
loop: \
	PREFETCH_AHEAD; \
	TEST; \
	EMIT(emit, emitted); \
	ADDQ    $const_block, BX; \
	CMPQ    BX, R9; \
	JLE     loop; \
last: \
	CMPQ    BX, R10; \
	JGE     done; \
	SUBQ    R9, BX; \
	SHLXQ   BX, R11, R11; \
	MOVQ    R9, BX; \
	JMP     loop

// SCAN_BY_WIDTH runs the test for the filter's width. It leaves through the
// label done, with BX the position to resume at.
#define SCAN_BY_WIDTH(TEST1, TEST2, TEST3, TEST4, EMIT) \
	CMPQ filter_width(R8), $2; \
	JE   width2; \
	JL   width1; \
	CMPQ filter_width(R8), $3; \
	JE   width3; \
	SCAN(TEST4, EMIT, loop4, last4, emit4, emitted4); \
width3: \
	SCAN(TEST3, EMIT, loop3, last3, emit3, emitted3); \
width2: \
	SCAN(TEST2, EMIT, loop2, last2, emit2, emitted2); \
width1: \
	SCAN(TEST1, EMIT, loop1, last1, emit1, emitted1); \
full: \
	ADDQ $const_block, BX

// PREFETCH_AHEAD reaches across page boundaries, where the processor's own
// prefetcher stops. A prefetch cannot fault.
#define PREFETCH_AHEAD PREFETCHT0 2048(SI)(BX*1)
