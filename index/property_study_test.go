package index_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

func wordOf(d *naive.Document, number int) string {
	if number < 0 || number >= d.Words() {
		return ""
	}
	return d.Word(number)
}

// checkStudies checks the views that show a query's matches one by one.
func (r *referee) checkStudies(count int) {
	asker := naive.NewAsker(r.random, r.model)
	for range count {
		tree := asker.Query()
		q, s := r.question(tree.String(), index.QueryOptions{}, tree), r.nextStore()
		r.must(s, "Concordance of "+q.text, r.compareConcordance(s, q))
		r.must(s, "Collocates of "+q.text, r.compareCollocates(s, q))
		r.must(s, "Dispersion of "+q.text, r.compareDispersion(s, q))
		r.must(s, "Excerpt of "+q.text, r.compareExcerpt(s, q))
	}
	for _, by := range []string{"stem", "suffix"} {
		s := r.nextStore()
		r.must(s, "WordGroups by "+by, r.compareGroups(s, by))
	}
	s := r.nextStore()
	r.must(s, "TextStats", r.compareLaws(s))
}

func (r *referee) compareConcordance(s watchedStore, q *question) error {
	type line struct {
		index.ConcordanceLine
		keys [2]string
	}
	o := index.ConcordanceOptions{
		Context: oneOf(r.random, 1, 3, 20), Sort: oneOf(r.random, "", "R1,L2"), Language: "es",
		Offset: oneOf(r.random, 0, 0, 7), Limit: oneOf(r.random, 5, 300),
	}
	var want []line
	collator := collate.New(language.Spanish, collate.IgnoreCase)
	key := func(word string) string { return string(collator.KeyFromString(new(collate.Buffer), word)) }
	for _, hit := range q.hits {
		number, counted := 1, 0
		for _, m := range hit.Matches {
			at, from, to := hit.Bytes(m), 0, len(hit.Text)
			if first := m.First - o.Context; first >= 0 {
				from = hit.Bytes(naive.Match{First: first, Last: first})[0]
			}
			if last := m.Last + o.Context; last < hit.Words() {
				to = hit.Bytes(naive.Match{First: last, Last: last})[1]
			}
			number, counted = number+strings.Count(hit.Text[counted:at[0]], hit.LineEnd()), at[0]
			l := line{ConcordanceLine: index.ConcordanceLine{
				ID: hit.ID, Line: number, Offset: at[0], Left: hit.Text[from:at[0]], Match: hit.Text[at[0]:at[1]], Right: hit.Text[at[1]:to],
				Fields: r.fieldsOf(hit.Document),
			}}
			for i, word := range []string{wordOf(hit.Document, m.Last+1), wordOf(hit.Document, m.First-2)} {
				if o.Sort != "" && word != "" {
					l.keys[i] = key(word)
				}
			}
			want = append(want, l)
		}
	}
	slices.SortStableFunc(want, func(a, b line) int { return slices.Compare(a.keys[:], b.keys[:]) })
	total := len(want)
	want = want[min(o.Offset, total):min(o.Offset+o.Limit, total)]
	matches, err := s.Concordance(r.t.Context(), q.text, o, func(got index.ConcordanceLine) error {
		if len(want) == 0 {
			return fmt.Errorf("a line too many: %+v", got)
		}
		w := want[0].ConcordanceLine
		if most := 100*(o.Context+1) - utf8.UTFMax; len(got.Left) > most && strings.HasSuffix(w.Left, got.Left) {
			w.Left = got.Left
		}
		if most := 100*(o.Context+1) - utf8.UTFMax; len(got.Right) > most && strings.HasPrefix(w.Right, got.Right) {
			w.Right = got.Right
		}
		if want = want[1:]; !reflect.DeepEqual(got, w) {
			return fmt.Errorf("with %+v got %+v, want %+v", o, got, w)
		}
		return nil
	})
	if err != nil || matches != total || len(want) > 0 {
		return cmp.Or(err, fmt.Errorf("%d matches, want %d; %d lines are missing", matches, total, len(want)))
	}
	return nil
}

func (r *referee) compareCollocates(s watchedStore, q *question) error {
	o := index.CollocateOptions{Left: oneOf(r.random, -1, 1, 4), Right: oneOf(r.random, 1, 2, 9), MinCount: 1}
	want := map[string]int{}
	for _, hit := range q.hits {
		inWindow := map[int]bool{}
		for _, m := range hit.Matches {
			for word := max(m.First-max(o.Left, 0), 0); word <= min(m.Last+o.Right, hit.Words()-1); word++ {
				inWindow[word] = true
			}
		}
		for _, m := range hit.Matches {
			for word := m.First; word <= m.Last; word++ {
				delete(inWindow, word)
			}
		}
		for word := range inWindow {
			want[tokenize.Fold(wordOf(hit.Document, word))]++
		}
	}
	collocates, err := s.Collocates(r.t.Context(), q.text, o)
	got := map[string]int{}
	for _, c := range collocates {
		if got[c.Key] = c.Count; c.Frequency != r.frequency(c.Key) || math.IsNaN(c.Score) || tokenize.Fold(c.Word) != c.Key {
			return fmt.Errorf("%+v should have the frequency %d", c, r.frequency(c.Key))
		}
	}
	if err != nil || !maps.Equal(got, want) {
		return cmp.Or(err, fmt.Errorf("with %+v got %v, want %v", o, got, want))
	}
	return nil
}

func (r *referee) frequency(folded string) int {
	if r.frequencies == nil {
		r.frequencies = map[string]int{}
		for _, d := range r.model.Documents {
			for word := range d.Words() {
				r.frequencies[tokenize.Fold(wordOf(d, word))]++
			}
		}
	}
	return r.frequencies[folded]
}

func (r *referee) compareDispersion(s watchedStore, q *question) error {
	const parts, limit = 7, 4
	want := &index.Dispersion{Documents: []index.DocumentMatches{}}
	for _, hit := range q.hits {
		d := index.DocumentMatches{ID: hit.ID, Bytes: len(hit.Text), Words: hit.Words(), Matches: len(hit.Matches), Fields: r.fieldsOf(hit.Document)}
		for part := range parts {
			in := slices.DeleteFunc(slices.Clone(hit.Matches), func(m naive.Match) bool { return hit.Bytes(m)[0]*parts/d.Bytes != part })
			if len(in) > 0 {
				d.Parts = append(d.Parts, index.PartMatches{Part: part, Matches: len(in), Offset: hit.Bytes(in[0])[0]})
			}
		}
		if d.Matches > 0 {
			want.Total, want.Matches, want.Documents = want.Total+1, want.Matches+d.Matches, append(want.Documents, d)
		}
	}
	slices.SortStableFunc(want.Documents, func(a, b index.DocumentMatches) int { return b.Matches - a.Matches })
	want.Documents = want.Documents[:min(limit, want.Total)]
	got, err := s.Dispersion(r.t.Context(), q.text, index.DispersionOptions{Parts: parts, Limit: limit})
	if err != nil || !reflect.DeepEqual(got, want) {
		return cmp.Or(err, fmt.Errorf("got %+v, want %+v", got, want))
	}
	return nil
}

func (r *referee) compareExcerpt(s watchedStore, q *question) error {
	if len(r.model.Documents) == 0 {
		return nil
	}
	hit := naive.Hit{Document: oneOf(r.random, r.model.Documents...)}
	if len(q.hits) > 0 && r.random.IntN(4) > 0 {
		hit = oneOf(r.random, q.hits...)
	} else if place, found := q.places[hit.ID]; found {
		hit = q.hits[place]
	}
	o := index.ExcerptOptions{Offset: r.random.IntN(len(hit.Text) + 5), Length: oneOf(r.random, 0, 9, 200, 5000), Query: q.text}
	characterAt := func(offset int) (start int) {
		for at := range hit.Text + "." {
			if at <= offset {
				start = at
			}
		}
		return start
	}
	from, to := characterAt(o.Offset), characterAt(o.Offset+o.Length)
	want := &index.Excerpt{Matches: len(hit.Matches), PreviousMatch: -1, NextMatch: -1, Snippet: index.Snippet{
		Line: 1 + strings.Count(hit.Text[:from], hit.LineEnd()), Offset: from, Text: hit.Text[from:to], Marks: [][2]int{},
	}}
	for _, m := range hit.Matches {
		at := hit.Bytes(m)
		if at[0] < from {
			want.MatchesBefore, want.PreviousMatch = want.MatchesBefore+1, at[0]
		} else if at[0] >= to && want.NextMatch < 0 {
			want.NextMatch = at[0]
		}
		if mark := [2]int{max(at[0], from) - from, min(at[1], to) - from}; mark[0] < mark[1] {
			want.Marks = append(want.Marks, mark)
		}
	}
	got, err := s.Excerpt(r.t.Context(), hit.ID, o)
	if err != nil {
		return err
	}
	if want.Document, want.Version = got.Document, got.Version; got.Document.ID != hit.ID || !reflect.DeepEqual(got, want) {
		return fmt.Errorf("with %+v got %+v, want %+v", o, got, want)
	}
	return nil
}

func (r *referee) compareGroups(s watchedStore, by string) error {
	want := map[string][2]int{} // occurrences and documents, of each group and each of its forms
	for _, d := range r.model.Documents {
		seen := map[string]int{}
		for number := range d.Words() {
			word := wordOf(d, number)
			key := stem.Stem(d.Language, word)
			if _, suffix := stem.Split(d.Language, word); by == "suffix" {
				key = tokenize.Fold(suffix)
			}
			seen[d.Language.String()+" "+key]++
			seen[d.Language.String()+" "+key+"/"+tokenize.Fold(word)]++
		}
		for key, count := range seen {
			want[key] = [2]int{want[key][0] + count, want[key][1] + 1}
		}
	}
	groups, err := s.WordGroups(r.t.Context(), "", by, index.WordOptions{})
	got := map[string][2]int{}
	for _, g := range groups {
		got[g.Language+" "+g.Key] = [2]int{g.Count, g.Documents}
		for _, form := range g.Forms {
			got[g.Language+" "+g.Key+"/"+form.Key] = [2]int{form.Count, form.Documents}
		}
	}
	if err != nil || !maps.Equal(got, want) || !slices.IsSortedFunc(groups, func(a, b index.WordGroup) int { return b.Count - a.Count }) {
		return cmp.Or(err, fmt.Errorf("%d groups and forms differ from the %d wanted, or are out of order", len(got), len(want)))
	}
	return nil
}

func (r *referee) compareLaws(s watchedStore) error {
	stats, err := s.TextStats(r.t.Context())
	if err != nil {
		return err
	}
	for name, laws := range map[string]index.Laws{"words": stats.WordLaws, "roots": stats.RootLaws} {
		counts, distinctAfter := map[string]int{}, []int{0}
		for _, d := range r.model.Documents {
			for number := range d.Words() {
				word := wordOf(d, number)
				if name == "roots" {
					word, _ = stem.Split(d.Language, word)
				}
				counts[tokenize.Fold(word)]++
				distinctAfter = append(distinctAfter, len(counts))
			}
		}
		ascending := slices.Sorted(maps.Values(counts))
		if laws.Distinct != len(counts) || (len(laws.Zipf) == 0 || len(laws.Heaps) == 0) && len(counts) > 0 ||
			slices.ContainsFunc(laws.Zipf, func(p [2]int) bool { return p[1] != ascending[len(ascending)-p[0]] }) ||
			slices.ContainsFunc(laws.Heaps, func(p [2]int) bool { return p[1] != distinctAfter[p[0]] }) {
			return fmt.Errorf("the text's %d %s do not give %+v", len(counts), name, laws)
		}
	}
	if stats.Redundancy < 0 {
		return fmt.Errorf("a code beats the entropy: %+v", stats)
	}
	return nil
}
