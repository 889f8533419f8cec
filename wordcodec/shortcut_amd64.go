//go:build !purego

package wordcodec

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/base/cpu"
)

// resolve is the twin of resolvePortable. It looks up only the few ranks that may change.
func (c *Code) resolve(row uint8, ranks []uint32) {
	if !cpu.AVX512 {
		c.resolvePortable(row, ranks)
		return
	}
	for s := c.shortcuts; len(ranks) > 0; {
		run := ranks[:min(len(ranks), 64)]
		leaders, lenders, beyond := sortRanksAVX512(run, &s.leads, &s.lends, c.symbols)
		first, last := columnOf(run[0]), columnOf(run[len(run)-1])
		for rest := lenders & (leaders << 1); rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			run[i] += uint32(*s.step(s.byRank[uint8(run[i-1])], uint8(run[i])))
		}
		run[0] += uint32(*s.step(row, first))
		for ; beyond != 0; beyond &= beyond - 1 {
			if rank := &run[bits.TrailingZeros64(beyond)]; *rank-c.symbols < c.stoppers {
				*rank -= c.symbols
			}
		}
		row, ranks = s.byRank[last], ranks[len(run):]
	}
}

// sortRanksAVX512 returns a bit for each of up to 64 ranks that is in either set, or is not below symbols.
//
//go:noescape
func sortRanksAVX512(ranks []uint32, leads, lends *rankSet, symbols uint32) (leaders, lenders, beyond uint64)
