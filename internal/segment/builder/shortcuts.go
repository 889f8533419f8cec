package builder

import (
	"cmp"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/wordcodec"
)

// The joined model also gives shortcuts to the words that often follow one of the commonest symbols.
// A pass over a sample of the tokens counts such pairs.

const (
	// mostLeaders leaves the other codes of one byte to be lent.
	mostLeaders = 60
	// sampledText is about the most that is counted, in runs of sampleRun tokens.
	sampledText, sampleRun = 10 << 20, 2048
)

// shortener has a row for each leader, from 1 on, and a column for each rank of up to two bytes.
// Row 0 and the last column stand for all other symbols.
type shortener struct {
	code    *wordcodec.Code
	columns int
	leaders []uint8 // by row, their ranks
	rows    [256]uint8
	isWord  []bool // by column

	list []wordcodec.Shortcut
	// instead has the byte that is written for a pair, or lent, or else 0. No shortcut is such a byte.
	instead []byte
	lenders [256]packedCode
}

const lent = 1

// newShortener returns nil if the code can have no shortcuts.
func newShortener(d *dictionary, r *ranking) *shortener {
	counts := r.code.Counts()
	if !r.code.TakesShortcuts() || r.code.Byte(0) <= lent {
		return nil
	}
	s := &shortener{code: r.code, columns: min(counts[0]+counts[1], math.MaxUint16) + 1}
	s.isWord = make([]bool, s.columns)
	var uses [256]uint64
	for i, rank := range r.ranks {
		if int(rank) < counts[0] {
			uses[rank], s.leaders = d.counts[i], append(s.leaders, uint8(rank))
		}
		if int(rank) < s.columns-1 {
			s.isWord[rank] = i < d.words
		}
	}
	slices.SortStableFunc(s.leaders, func(a, b uint8) int { return cmp.Compare(uses[b], uses[a]) })
	s.leaders = append([]uint8{0}, s.leaders[:min(mostLeaders, len(s.leaders)/2)]...)
	for row := 1; row < len(s.leaders); row++ {
		s.rows[s.leaders[row]] = uint8(row)
	}
	return s
}

// place returns the row that a symbol leads to, and its column.
func (s *shortener) place(rank uint32) (row uint8, column uint16) {
	return s.rows[min(rank, 255)], uint16(min(int(rank), s.columns-1))
}

// cell returns the place of a pair. All those of row 0 share one, to spare the cache.
func (s *shortener) cell(row uint8, c *coded) int {
	return (int(row)*s.columns + int(c.column)) & (-int(row) >> 31)
}

// codeAfter returns what is written for a symbol in a row.
func (s *shortener) codeAfter(row uint8, c *coded) packedCode {
	instead := uint32(s.instead[s.cell(row, c)])
	if instead == lent {
		return s.lenders[uint8(c.column)]
	}
	taken := uint32(-int32(instead) >> 31) // all ones or none, since no branch could predict it
	return packedCode{c.bytes&^taken | instead, c.length&^uint8(taken) | uint8(taken)&1}
}

// chooseShortcuts fills the shortener's list.
func (j *job) chooseShortcuts() error {
	s, every, runs := j.shortener, 1+j.size/sampledText, 0
	counts := make([]uint32, len(s.leaders)*s.columns)
	err := j.eachPiece(func(_ int, p *piece, tokens []uint32) error {
		for run := range slices.Chunk(tokens, sampleRun) {
			if runs++; runs%every != 0 {
				continue
			}
			if j.joiner != nil {
				run = j.joiner.join(p.batch.shard, run)
			}
			row, table := uint8(0), p.batch.shard.coded
			for _, token := range run {
				c := &table[token]
				counts[s.cell(row, c)]++
				row = c.row
			}
		}
		return j.ctx.Err()
	})
	s.choose(counts, every, max(j.ShortcutCost, 1))
	s.keepUsedColumns(j.dictionary.shards)
	return err
}

// offer is a word that is worth a shortcut in some rows.
type offer struct {
	rank uint16
	rows []uint8
	uses int
}

// choose takes from each row the lenders that it needs least, for the words that it needs most.
// Each count stands for that many in the text.
func (s *shortener) choose(counts []uint32, weight, cost int) {
	var lenders []uint8
	for rank := range s.code.Stoppers() {
		// Words lend only to words, so a byte still tells whether it may be a separator.
		if s.rows[rank] == 0 && s.isWord[rank] {
			lenders, s.lenders[rank] = append(lenders, uint8(rank)), pack(s.code.AppendLender(nil, uint8(rank)))
		}
	}
	offers, free := make([]offer, s.columns), make([][256]bool, len(s.leaders))
	var words []uint16
	for row := 1; row < len(s.leaders); row++ {
		own := counts[row*s.columns:][:s.columns]
		words = words[:0]
		for rank := s.code.Stoppers(); rank < s.columns; rank++ {
			if int(own[rank])*weight >= cost && s.isWord[rank] {
				words = append(words, uint16(rank))
			}
		}
		slices.SortFunc(words, func(a, b uint16) int { return cmp.Or(cmp.Compare(own[b], own[a]), cmp.Compare(a, b)) })
		slices.SortStableFunc(lenders, func(a, b uint8) int { return cmp.Compare(own[a], own[b]) })
		for i, lender := range lenders[:min(len(lenders), len(words))] {
			o, uses := &offers[words[i]], int(own[words[i]])
			if (uses-int(own[lender])*int(s.lenders[lender].length-1))*weight < cost {
				break
			}
			o.rank, o.rows, o.uses, free[row][lender] = words[i], append(o.rows, uint8(row)), o.uses+uses, true
		}
	}
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.uses == 0 })
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.uses, a.uses) })
	for _, o := range offers {
		s.grant(o, lenders, free)
	}
	slices.SortStableFunc(s.list, func(a, b wordcodec.Shortcut) int { return cmp.Compare(a.Rank, b.Rank) })
}

// grant gives a word as few different lenders as it can, since a scan needs a bucket for each.
func (s *shortener) grant(o offer, lenders []uint8, free [][256]bool) {
	for len(o.rows) > 0 {
		best, most := uint8(0), 0
		for _, lender := range lenders {
			rows := 0
			for _, row := range o.rows {
				if free[row][lender] {
					rows++
				}
			}
			if rows > most {
				best, most = lender, rows
			}
		}
		o.rows = slices.DeleteFunc(o.rows, func(row uint8) bool {
			if !free[row][best] {
				return false
			}
			free[row][best] = false
			s.list = append(s.list, wordcodec.Shortcut{Rank: o.rank, After: s.leaders[row], Lender: best})
			return true
		})
	}
}

// keepUsedColumns makes the table for encoding, which is then small enough for the cache. The
// ranks of one byte keep their columns, and the others without a shortcut share the next.
func (s *shortener) keepUsedColumns(shards []*shard) {
	moved, unused := make([]uint16, s.columns), s.code.Stoppers()
	for rank := range moved {
		moved[rank] = uint16(min(rank, unused))
	}
	s.columns = unused + 1
	for _, cut := range s.list {
		if int(moved[cut.Rank]) == unused {
			moved[cut.Rank], s.columns = uint16(s.columns), s.columns+1
		}
	}
	s.instead = make([]byte, len(s.leaders)*s.columns)
	for _, cut := range s.list {
		cells := s.instead[int(s.rows[cut.After])*s.columns:]
		cells[moved[cut.Rank]], cells[cut.Lender] = s.code.Byte(cut.Lender), lent
	}
	for _, own := range shards {
		for i := range own.coded {
			own.coded[i].column = moved[own.coded[i].column]
		}
	}
}
