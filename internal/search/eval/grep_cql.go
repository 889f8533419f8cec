package eval

import "github.com/ctsearch/ctsearch/internal/segment"

// A match in CQL may start or end on punctuation, whose symbol may hold line ends too. So
// a position alone does not tell which line such a match is on.

// nextWithToken is nextMatching for CQL, given the next match if there is one.
func (g *grepper) nextWithToken(match segment.Span, found bool) (start segment.LineStart, pos int, _ bool) {
	if pos = match.Start; len(g.touching) > 0 {
		first, last, _ := g.reader.VisibleLines(g.text, g.next.Pos)
		if last >= g.next.Skip {
			blank := max(first-g.next.Skip, 0)
			return segment.LineStart{Line: g.next.Line + blank, Pos: g.next.Pos, Skip: g.next.Skip + blank}, g.next.Pos, true
		}
		for pos, found = g.next.Pos, false; !found; {
			_, pos = g.reader.Next(pos)
			_, _, found = g.reader.VisibleLines(g.text, pos)
		}
	}
	if !found {
		return start, pos, false
	}
	start = g.reader.LineAt(g.text, pos)
	if first, _, _ := g.reader.VisibleLines(g.text, pos); first > 0 {
		start = segment.LineStart{Line: start.Line + first, Pos: pos, Skip: first}
	}
	return start, pos, true
}

// startsLater reports whether a match starts in the symbol that ends the current line,
// but after that line.
func (g *grepper) startsLater(match segment.Span) bool {
	if !g.more || match.Start != g.next.Pos {
		return false
	}
	first, _, _ := g.reader.VisibleLines(g.text, match.Start)
	return first >= g.next.Skip
}

// carryTokens keeps a match that goes on after the current line. Any number of them may,
// so it keeps only the one that goes farthest, which covers the others there.
func (g *grepper) carryTokens(match segment.Span) {
	if !g.more || match.End <= g.next.Pos {
		return
	}
	if _, after := g.reader.Next(g.next.Pos); after == match.End {
		if _, last, _ := g.reader.VisibleLines(g.text, g.next.Pos); last < g.next.Skip {
			return
		}
	}
	if len(g.touching) == 0 || match.End > g.touching[0].End {
		g.touching = append(g.touching[:0], match)
	}
}
