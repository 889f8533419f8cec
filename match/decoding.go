package match

import "github.com/ctsearch/ctsearch/wordcodec"

// findByDecoding decodes a batch at a time and tests every rank.
func (f *Finder) findByDecoding(dst []Found, text []byte, r Hit, number int) []Found {
	const batchBytes = 512
	set, from, to := *f.set, int(r.Start), int(r.End)
	text = text[:min(to+wordcodec.MaxLen-1, len(text))]
	for from < to {
		batch, start := text[:min(from+batchBytes, len(text))], from
		f.scratch = f.code.DecodeFrom(f.scratch[:0], batch, from)
		f.ends = f.code.AppendEnds(f.ends[:0], f.scratch, batch[from:], from)
		for i, end := range f.ends {
			if rank := f.scratch[i]; set.Has(rank) && start < to && end <= len(text) {
				dst = append(dst, Found{Hit{uint32(start), uint32(end)}, rank, uint32(number)})
			}
			start = end
		}
		from = max(start, from+1) // malformed text may have given no rank
	}
	return dst
}
