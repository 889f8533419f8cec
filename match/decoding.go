package match

import "github.com/ctsearch/ctsearch/wordcodec"

// findByDecoding decodes a batch at a time and tests every rank.
func (f *Finder) findByDecoding(dst []Found, text []byte, r Hit, number int) []Found {
	const batchBytes = 1024
	set, from, to := *f.set, int(r.Start), int(r.End)
	text = text[:min(to+wordcodec.MaxLen-1, len(text))]
	for from < to {
		batch, start, passed := text[:min(from+batchBytes, len(text))], from, 0
		f.scratch = f.code.DecodeFrom(f.scratch[:0], batch, from)
		for i, rank := range f.scratch {
			if !set.Has(rank) {
				continue
			}
			own := f.code.Skip(batch, start, f.scratch[passed:i])
			if start, passed = f.code.Skip(batch, own, f.scratch[i:i+1]), i+1; own < to && start <= len(text) {
				dst = append(dst, Found{Hit{uint32(own), uint32(start)}, rank, uint32(number)})
			}
		}
		from = max(f.code.Skip(batch, start, f.scratch[passed:]), from+1) // malformed text may have given no rank
	}
	return dst
}
