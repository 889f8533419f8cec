package index_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/tokenize"
)

func (r *referee) grepOptions() index.GrepOptions {
	detail := r.random.IntN(5)
	return index.GrepOptions{
		Before: oneOf(r.random, 0, 0, 0, 1, 4), After: oneOf(r.random, 0, 0, 0, 1, 4),
		MaxLines: oneOf(r.random, 0, 0, 0, 1, 3), NoText: detail == 0, Marks: detail > 1,
	}
}

type expectedLine struct {
	id string
	naive.Line
}

func expectedLines(hits []naive.Hit, o index.GrepOptions) (lines []expectedLine) {
	for _, hit := range hits {
		for _, line := range hit.Grep(o.Before, o.After, o.MaxLines) {
			lines = append(lines, expectedLine{hit.ID, line})
		}
	}
	return lines
}

func (r *referee) compareGrep(s watchedStore, q *question, o index.GrepOptions) error {
	o.QueryOptions = q.options
	lines := expectedLines(q.hits, o)
	err := s.Grep(r.t.Context(), q.text, o, func(got *index.Line) error {
		if len(lines) == 0 {
			return fmt.Errorf("an extra line %s:%d %q", got.ID, got.Number, got.Text)
		}
		want := lines[0]
		lines = lines[1:]
		if got.ID != want.id || got.Number != want.Number || got.Context != (want.Marks == nil) ||
			!o.NoText && string(got.Text) != want.Text ||
			o.Marks && (got.Offset != want.Offset || !slices.Equal(got.Marks, want.Marks)) {
			return fmt.Errorf("got  %s:%d at %d %.300q %v\nwant %s:%d at %d %.300q %v",
				got.ID, got.Number, got.Offset, got.Text, got.Marks, want.id, want.Number, want.Offset, want.Text, want.Marks)
		}
		return nil
	})
	if err == nil && len(lines) > 0 {
		err = fmt.Errorf("line %s:%d is missing", lines[0].id, lines[0].Number)
	}
	if err != nil {
		return fmt.Errorf("grep %+v: %w", o, err)
	}
	return nil
}

// checkText reads back all the text, and parts of a sample of the documents.
func (r *referee) checkText() {
	const sample = 60
	var all strings.Builder
	var described []index.Document
	for _, d := range r.model.Documents {
		all.WriteString(d.Text)
		described = append(described, index.Document{
			ID: d.ID, Bytes: len(d.Text), Words: d.Words(), Language: d.Language.String(), Format: "text", Encoding: "utf-8",
			Fields: r.fieldsOf(d),
		})
		if r.addOrigin != nil {
			r.addOrigin(&described[len(described)-1])
		}
	}
	for _, s := range r.stores {
		var got strings.Builder
		r.must(s, "WriteAll", s.WriteAll(r.t.Context(), &got))
		r.must(s, "WriteAll", compareText(got.String(), all.String()))
		var listed []index.Document
		r.must(s, "Documents", s.Documents(r.t.Context(), func(d index.Document) error {
			listed = append(listed, d)
			return nil
		}))
		if !slices.Equal(listed, described) {
			r.must(s, "Documents", errors.New("the list differs"))
		}
		order := r.random.Perm(len(described))
		for _, i := range order[:min(sample, len(order))] {
			r.checkParts(s, r.model.Documents[i])
		}
	}
}

func (r *referee) checkParts(s watchedStore, d *naive.Document) {
	ctx, lines := r.t.Context(), d.Lines()
	text, err := s.Text(ctx, d.ID)
	r.must(s, "Text of "+d.ID, cmp.Or(err, compareText(text, d.Text)))
	for range 4 + len(d.Text)/2000 {
		var got strings.Builder
		offset, length := r.random.IntN(len(d.Text)+3), oneOf(r.random, 0, 1, 7, 3000, math.MaxInt)
		want := d.Text[min(offset, len(d.Text)):]
		err := s.WriteBytes(ctx, &got, d.ID, offset, length)
		r.must(s, fmt.Sprintf("%d bytes from %d of %s", length, offset, d.ID), cmp.Or(err, compareText(got.String(), want[:min(length, len(want))])))

		got.Reset()
		first := 1 + r.random.IntN(len(lines)+2)
		last := oneOf(r.random, first, first+1, first+50, math.MaxInt)
		want = strings.Join(lines[min(first-1, len(lines)):min(last, len(lines))], "")
		err = s.WriteLines(ctx, &got, d.ID, first, last)
		r.must(s, fmt.Sprintf("lines %d to %d of %s", first, last, d.ID), cmp.Or(err, compareText(got.String(), want)))
	}
}

func compareText(got, want string) error {
	if got == want {
		return nil
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	return fmt.Errorf("from byte %d the text is %.40q, want %.40q", same, got[same:], want[same:])
}

// checkWords checks the expansions of random patterns, and the suggestions for
// random typing errors.
func (r *referee) checkWords(count int) {
	asker := naive.NewAsker(r.random, r.model)
	for range count {
		word, typed := asker.Word(), asker.Misspelling()
		pattern := (&naive.Query{Words: []naive.Word{word}}).String()
		s := r.nextStore()
		r.must(s, "Words of "+pattern, r.compareWords(s, pattern, r.model.Words(word)))
		r.must(s, "Suggest for "+typed, r.compareSuggestions(s, typed, r.model.Suggest(typed)))
	}
}

func (r *referee) compareWords(s watchedStore, pattern string, want []naive.WordCount) error {
	words, err := s.Words(r.t.Context(), pattern, index.WordOptions{})
	if err != nil || len(words) != len(want) {
		return cmp.Or(err, fmt.Errorf("%d words, want %d", len(words), len(want)))
	}
	for i, got := range words {
		counts := want[i].Spellings
		spelling := slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
		if got != (index.Word{Word: spelling, Key: want[i].Folded, Count: want[i].Count, Documents: want[i].Documents, DP: got.DP}) {
			return fmt.Errorf("word %d is %+v, want %+v", i, got, want[i])
		}
	}
	return nil
}

func (r *referee) compareSuggestions(s watchedStore, typed string, want []string) error {
	const before = "* "
	suggestions, corrected, err := s.Suggest(r.t.Context(), before+typed, index.QueryOptions{})
	if err != nil || len(suggestions) == 0 && len(want) == 0 && corrected == "" {
		return err
	}
	if len(suggestions) != 1 || suggestions[0].Typed != typed || suggestions[0].Offset != len(before) ||
		corrected != before+suggestions[0].Words[0] ||
		!slices.EqualFunc(suggestions[0].Words, want, func(got, want string) bool { return tokenize.Fold(got) == want }) {
		return fmt.Errorf("got %+v and %q, want %q", suggestions, corrected, want)
	}
	return nil
}
