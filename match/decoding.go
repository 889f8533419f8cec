package match

import "github.com/ctsearch/ctsearch/wordcodec"

// findByDecoding decodes a batch at a time and tests every rank. It recovers each
// code's position from the lengths that the ranks before it imply.
func (f *Finder) findByDecoding(dst []Found, text []byte, r Hit, number int) []Found {
	const batchBytes = 512
	set, lengths, from, to := *f.set, lengthsOf(f.code), int(r.Start), int(r.End)
	text = text[:min(to+wordcodec.MaxLen-1, len(text))]
	for from < to {
		end := from
		f.scratch = f.code.DecodeAll(f.scratch[:0], text[from:min(from+batchBytes, len(text))])
		for _, rank := range f.scratch {
			start := end
			end += lengths.of(rank)
			if set.Has(rank) && start < to && end <= len(text) {
				dst = append(dst, Found{Hit{uint32(start), uint32(end)}, rank, uint32(number)})
			}
		}
		from = max(end, from+1) // malformed text may have given no rank
	}
	return dst
}

// codeLengths holds the first ranks whose codes have at least 2, 3 and 4 bytes.
type codeLengths struct{ two, three, four int64 }

func lengthsOf(code *wordcodec.Code) codeLengths {
	n := code.Counts()
	return codeLengths{int64(n[0]), int64(n[0] + n[1]), int64(n[0] + n[1] + n[2])}
}

// of returns the length of rank's code. Each shift gives -1 or 0 without a branch.
func (l codeLengths) of(rank uint32) int {
	r := int64(rank)
	return int(wordcodec.MaxLen + (r-l.two)>>63 + (r-l.three)>>63 + (r-l.four)>>63)
}
