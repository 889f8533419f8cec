package eval

import (
	"cmp"
	"iter"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// WholeMatch is the label of all the tokens of a match.
const WholeMatch = "match"

// TokenField is an attribute of the tokens that a label picks from a match.
type TokenField struct{ Label, Attribute string }

// ValueSeparator parts the values of several TokenFields.
const ValueSeparator = "\x00"

// MatchValues divides the matches by some fields of their own tokens.
func (s *Search) MatchValues(by ...TokenField) (all Shares) {
	places := make(map[string]int) // in all.Values
	Gather(s, matchValuesQuestion{by}, func(part Shares) {
		all.Missing.add(part.Missing.Counts)
		for _, share := range part.Values {
			if at, found := places[share.Value]; found {
				all.Values[at].add(share.Counts)
			} else {
				s.Charge(EntryBytes + len(share.Value))
				places[share.Value], all.Values = len(all.Values), append(all.Values, share)
			}
		}
	})
	return all
}

// Shares has that of the matches without a value, and that of each value, in any order.
type Shares struct {
	Missing Share
	Values  []Share
}

type matchValuesQuestion struct{ By []TokenField }

func (q matchValuesQuestion) Answer(s *Searcher) (found Shares) {
	type use struct{ place, lastDocument int }
	uses, missing := make(map[string]*use), &use{lastDocument: -1}
	var namers []*Namer
	for _, field := range q.By {
		namers = append(namers, s.Namer(field))
	}
	var value []byte
	for d := range s.Candidates() {
		matches := d.TokenMatches()
		for match, more := matches.Next(); more; match, more = matches.Next() {
			u, share := missing, &found.Missing
			value = append(value[:0], namers[0].Name(d, match)...)
			for _, namer := range namers[1:] {
				value = append(append(value, ValueSeparator...), namer.Name(d, match)...)
			}
			if len(value) >= len(namers) {
				if u = uses[string(value)]; u == nil {
					s.Charge(EntryBytes + len(value))
					u, found.Values = &use{len(found.Values), -1}, append(found.Values, Share{Value: string(value)})
					uses[found.Values[u.place].Value] = u
				}
				share = &found.Values[u.place]
			}
			if share.Matches++; u.lastDocument != d.Number {
				share.Documents, u.lastDocument = share.Documents+1, d.Number
			}
		}
	}
	return found
}

// Namer returns one for the searcher's segment.
func (s *Searcher) Namer(field TokenField) *Namer {
	return &Namer{TokenField: field, tokens: s.segment.Tokens(), searcher: s, names: make(map[uint32]string)}
}

// Namer joins the values of a match's tokens, with a space between tokens and + between those of one.
type Namer struct {
	TokenField
	tokens   *segment.Tokens
	searcher *Searcher
	names    map[uint32]string // by symbol
	text     []byte
}

// TokensOf yields the first symbol of each token of a match, which has its attributes.
func (d Document) TokensOf(match segment.Span) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		r, tokens, at := d.Reader(), d.Segment().Tokens(), match.Start
		symbol, _ := r.Next(at)
		for tokens.Role(symbol)&segment.ContinuesToken != 0 && at > d.Text().Start {
			symbol, at = r.Previous(at)
		}
		for at < match.End {
			if symbol, at = r.Next(at); tokens.Role(symbol)&segment.StartsToken != 0 && !yield(symbol) {
				return
			}
		}
	}
}

// Name returns nil if no token has a value. Its result is valid until the next call.
func (n *Namer) Name(d Document, match segment.Span) []byte {
	const mostTokens = 16 // since long matches may overlap, and take quadratic time
	tokens, valued := 0, false
	n.text = n.text[:0]
	for symbol := range d.TokensOf(match) {
		if tokens++; tokens > mostTokens {
			n.text = append(n.text, " …"...)
			break
		}
		name := n.nameOf(symbol)
		valued, n.text = valued || name != "", append(append(n.text, ' '), cmp.Or(name, "_")...)
	}
	if !valued {
		return nil
	}
	return n.text[1:]
}

func (n *Namer) nameOf(symbol uint32) string {
	name, known := n.names[symbol]
	if !known {
		name = norm.NFC.String(strings.Join(n.tokens.Values(n.Attribute, symbol), "+"))
		n.searcher.Charge(EntryBytes/2 + len(name))
		n.names[symbol] = name
	}
	return name
}
