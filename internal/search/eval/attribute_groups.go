package eval

import (
	"cmp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/query"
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
		for match, more := matches.NextMatch(); more; match, more = matches.NextMatch() {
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

// Labels returns those that the query sets.
func (s *Search) Labels() []string {
	if s.root.Op != query.CQL {
		return nil
	}
	return s.root.CQL.Labels
}

// Namer returns one for the searcher's segment.
func (s *Searcher) Namer(field TokenField) *Namer {
	n := &Namer{TokenField: field, tokens: s.segment.Tokens(), searcher: s, names: map[uint32]string{segment.NoHead: ""}}
	n.Attribute, n.ofHead = strings.CutPrefix(n.Attribute, headMark)
	n.reader, n.streams = s.TokenReader(n.ofHead), make(map[*view]*operator.Stream)
	return n
}

// Namer joins the values of a match's tokens, with a space between tokens and + between those of one.
type Namer struct {
	TokenField
	ofHead   bool
	tokens   *segment.Tokens
	reader   *segment.TokenReader
	searcher *Searcher
	names    map[uint32]string // by id
	text     []byte

	// For a label it finds the matches again, and has come to latest in the document.
	streams  map[*view]*operator.Stream
	document Document
	latest   segment.Match
}

// labelled returns the token that has the label in a match. It is quickest if those come in order.
func (n *Namer) labelled(d Document, match segment.Match) (place segment.TokenPlace, set bool) {
	s := n.streams[d.view]
	if s == nil {
		s = d.view.matcher.stream(d.view.root)
		n.streams[d.view] = s
	}
	for fresh := d != n.document || match.First < n.latest.First; ; fresh = true {
		if fresh {
			n.document = d
			s.Open(d.Text().Span)
			s.KeepLabels()
		}
		for next, more := s.PeekMatch(); more && next.First <= match.First; next, more = s.PeekMatch() {
			if n.latest = next; next.First == match.First && next.Last == match.Last {
				return s.Labelled(n.Label)
			}
			s.Pass()
		}
		if fresh || match.First == 0 {
			return 0, false
		}
	}
}

// Name returns nil if no token has a value. Its result is valid until the next call.
func (n *Namer) Name(d Document, match segment.Match) []byte {
	const mostTokens = 16 // since long matches may overlap, and take quadratic time
	if n.Label != WholeMatch {
		place, set := n.labelled(d, match)
		if match.First, match.Last = place, place; !set {
			return nil
		}
	}
	tokens, valued := 0, false
	n.text = n.text[:0]
	n.reader.Open(d.Number)
	for token := range n.reader.Of(match) {
		if tokens++; tokens > mostTokens {
			n.text = append(n.text, " …"...)
			break
		}
		if n.ofHead {
			token.ID = token.Head
		}
		name := n.nameOf(token.ID)
		valued, n.text = valued || name != "", append(append(n.text, ' '), cmp.Or(name, "_")...)
	}
	if !valued {
		return nil
	}
	return n.text[1:]
}

func (n *Namer) nameOf(id uint32) string {
	name, known := n.names[id]
	if !known {
		name = norm.NFC.String(strings.Join(n.tokens.Values(n.Attribute, id), "+"))
		n.searcher.Charge(EntryBytes/2 + len(name))
		n.names[id] = name
	}
	return name
}
