package naive

import (
	"cmp"
	"slices"
)

// Token is a token of an annotated or plain text.
type Token struct {
	Values map[string][]string // by attribute, those of its head too
	// Regions has, by the text of a tag, a number that is the same for the tokens of one region, and 0 outside any.
	Regions map[string]int
	// Whole is the contraction that it starts, which has that many Parts.
	Whole string
	Parts int
}

// CQL is a random query in that language, with its meaning worked out by brute force.
type CQL struct {
	Text string

	root            tokenPattern
	strategy        string
	condition       tokenTest
	within, outside []string
	limits          []int
	containing      []contained
	expansion       string
}

type contained struct {
	CQL
	wanted bool
}

// way is how far one reading of the query has come.
type way struct {
	at     int
	labels [len(labelNames)]*Token
	// until, unless 0, is where the region ends whose closing tag is to come.
	until int
}

// text is a document's tokens, of which a match may take those before end.
type text struct {
	tokens []Token
	end    int
}

type (
	// tokenPattern returns where some ways lead.
	tokenPattern func(t *text, from []way) []way
	tokenTest    func(t *Token, at way) bool
)

// regionOf returns the tokens, from and up to, of the region that one is in.
func regionOf(tokens []Token, region string, at int) (first, end int, found bool) {
	if at < 0 || at >= len(tokens) || tokens[at].Regions[region] == 0 {
		return 0, 0, false
	}
	for first = at; first > 0 && tokens[first-1].Regions[region] == tokens[at].Regions[region]; {
		first--
	}
	for end = at; end < len(tokens) && tokens[end].Regions[region] == tokens[at].Regions[region]; {
		end++
	}
	return first, end, true
}

// Within returns the query for a subcorpus, whose stretches are the regions with that key.
func (q CQL) Within(region string) CQL {
	q.within = append(slices.Clip(q.within), region)
	return q
}

// Matches returns the first and the last token of each, in order.
func (q CQL) Matches(tokens []Token) (matches [][2]int) {
	var found [][2]int
	for first := range tokens {
		if last, ends := q.lastFrom(tokens, first); ends {
			found = append(found, [2]int{first, last})
		}
	}
	held := make([][][2]int, len(q.containing))
	for i, inner := range q.containing {
		held[i] = inner.Matches(tokens)
	}
	for i, m := range found {
		if q.isOverruled(found, i) || !q.passesClauses(tokens, m, held) {
			continue
		}
		if first, _, inside := regionOf(tokens, q.expansion, m[0]); inside {
			m[0] = first
		}
		if _, end, inside := regionOf(tokens, q.expansion, m[1]); inside {
			m[1] = end - 1
		}
		matches = append(matches, m)
	}
	slices.SortFunc(matches, func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	return slices.Compact(matches)
}

// lastFrom returns the last token of the shortest match from one, or under that strategy of the longest.
func (q CQL) lastFrom(tokens []Token, first int) (last int, found bool) {
	t := &text{tokens, len(tokens)}
	for _, region := range q.within {
		_, end, _ := regionOf(tokens, region, first)
		t.end = min(t.end, end)
	}
	for _, limit := range q.limits {
		t.end = min(t.end, first+limit+1)
	}
	for _, w := range q.root(t, []way{{at: first}}) {
		if w.at > first && (q.condition == nil || q.condition(nil, w)) && (!found || w.at > last == (q.strategy == "longest")) {
			last, found = w.at-1, true
		}
	}
	return last, found
}

// isOverruled applies the strategy to one of the matches from each token.
func (q CQL) isOverruled(all [][2]int, i int) bool {
	switch m := all[i]; q.strategy {
	case "traditional":
		return false
	case "longest":
		return slices.ContainsFunc(all[:i], func(earlier [2]int) bool { return earlier[1] >= m[1] })
	case "shortest":
		return slices.ContainsFunc(all[i+1:], func(later [2]int) bool { return later[1] <= m[1] })
	default:
		return slices.ContainsFunc(all[:i], func(earlier [2]int) bool { return earlier[1] == m[1] })
	}
}

func (q CQL) passesClauses(tokens []Token, m [2]int, held [][][2]int) bool {
	for i, inner := range q.containing {
		if slices.ContainsFunc(held[i], func(h [2]int) bool { return m[0] <= h[0] && h[1] <= m[1] }) != inner.wanted {
			return false
		}
	}
	return !slices.ContainsFunc(q.outside, func(region string) bool {
		_, end, _ := regionOf(tokens, region, m[0])
		return m[1] < end
	})
}

func distinct(ways []way) []way {
	seen := make(map[way]bool)
	return slices.DeleteFunc(ways, func(w way) (repeats bool) {
		repeats, seen[w] = seen[w], true
		return repeats
	})
}

func then(patterns ...tokenPattern) tokenPattern {
	return func(t *text, ways []way) []way {
		for _, pattern := range patterns {
			ways = pattern(t, ways)
		}
		return ways
	}
}

func repeated(once tokenPattern, least, most int) tokenPattern {
	return func(t *text, ways []way) (ends []way) {
		for range least {
			ways = once(t, ways)
		}
		reached := make(map[way]bool)
		for times := least; times <= most && len(ways) > 0; times++ {
			for _, w := range ways {
				reached[w], ends = true, append(ends, w)
			}
			ways = slices.DeleteFunc(once(t, ways), func(w way) bool { return reached[w] })
		}
		return ends
	}
}

// each makes a pattern of what one way leads to.
func each(step func(t *text, w way) []way) tokenPattern {
	return func(t *text, from []way) (to []way) {
		for _, w := range from {
			to = append(to, step(t, w)...)
		}
		if len(to) > 1 {
			return distinct(to)
		}
		return to
	}
}

// mayTake reports whether a way may go on for that many tokens.
func (t *text) mayTake(w way, count int) bool {
	return w.at+count <= t.end && (w.until == 0 || w.at+count <= w.until)
}

func taking(passes tokenTest, onWord bool, label int) tokenPattern {
	return each(func(t *text, w way) (to []way) {
		if !t.mayTake(w, 1) {
			return nil
		}
		token, next := &t.tokens[w.at], w
		if label >= 0 {
			next.labels[label] = token
		}
		if next.at = w.at + 1; passes(token, w) {
			to = append(to, next)
		}
		if next.at = w.at + token.Parts; onWord && token.Whole != "" && t.mayTake(w, token.Parts) &&
			passes(&Token{Values: map[string][]string{"word": {token.Whole}}}, w) {
			to = append(to, next)
		}
		return to
	})
}

func lookingAhead(passes tokenTest) tokenPattern {
	return each(func(t *text, w way) []way {
		next := new(Token)
		if w.at < len(t.tokens) {
			next = &t.tokens[w.at]
		}
		if w.until != 0 && w.at >= w.until || !passes(next, w) {
			return nil
		}
		return []way{w}
	})
}

func opening(region string, paired bool) tokenPattern {
	return each(func(t *text, w way) []way {
		first, end, found := regionOf(t.tokens, region, w.at)
		if !found || first != w.at || !t.mayTake(w, 1) {
			return nil
		}
		if paired {
			w.until = end
		}
		return []way{w}
	})
}

func closing(region string, paired bool) tokenPattern {
	return each(func(t *text, w way) []way {
		if _, end, found := regionOf(t.tokens, region, w.at-1); !found || end != w.at || paired && w.until != w.at {
			return nil
		}
		if paired {
			w.until = 0
		}
		return []way{w}
	})
}
