package eval

import "github.com/ctsearch/ctsearch/internal/segment"

// A match in CQL may start or end on punctuation, whose symbol may hold line ends too. So
// a position alone does not tell which line such a match is on.

// nextWithToken is nextMatching for CQL, given the next match if there is one.
func (g *grepper) nextWithToken(match segment.Match, found bool) (start segment.LineStart, pos int, _ bool) {
	var lines int // that end in the symbol at pos, before the match shows there
	switch {
	case len(g.touching) > 0:
		if lines, found = g.reader.VisibleLine(g.text, g.next.Pos, g.next.Skip, g.touching[0]); found {
			return segment.LineStart{Line: g.next.Line + lines - g.next.Skip, Pos: g.next.Pos, Skip: lines}, g.next.Pos, true
		}
		for pos = g.next.Pos; !found; {
			_, pos = g.reader.Next(pos)
			lines, found = g.reader.VisibleLine(g.text, pos, 0, g.touching[0])
		}
	case found:
		pos, lines = match.Start, g.reader.LinesBefore(g.text, match)
	default:
		return start, pos, false
	}
	if start = g.reader.LineAt(g.text, pos); lines > 0 {
		start = segment.LineStart{Line: start.Line + lines, Pos: pos, Skip: lines}
	}
	return start, pos, true
}

// startsLater reports whether a match starts in the symbol that ends the current line,
// but after that line.
func (g *grepper) startsLater(match segment.Match) bool {
	return g.more && match.Start == g.next.Pos && g.reader.LinesBefore(g.text, match) >= g.next.Skip
}

// carryTokens keeps a match that goes on after the current line. Any number of them may,
// so it keeps only the one that goes farthest, which covers the others there.
func (g *grepper) carryTokens(match segment.Match) {
	if !g.more || match.End <= g.next.Pos {
		return
	}
	if _, after := g.reader.Next(g.next.Pos); after == match.End && !match.EndsInGap() {
		if _, shows := g.reader.VisibleLine(g.text, g.next.Pos, g.next.Skip, match); !shows {
			return
		}
	}
	if len(g.touching) == 0 || match.Last > g.touching[0].Last {
		g.touching = append(g.touching[:0], match)
	}
}
