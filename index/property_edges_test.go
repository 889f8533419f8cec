package index_test

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestBadArgumentsAreRefused(t *testing.T) {
	ix, remove := openVerses()
	defer remove()
	ctx := t.Context()
	_, offset := ix.Search(ctx, "mar", index.SearchOptions{Offset: -1})
	_, twoWords := ix.Words(ctx, "el mar", index.WordOptions{})
	for name, err := range map[string]error{
		"a negative offset of hits":  offset,
		"two words as a pattern":     twoWords,
		"negative context":           ix.Grep(ctx, "mar", index.GrepOptions{Before: -1}, nil),
		"a negative offset of bytes": ix.WriteBytes(ctx, io.Discard, "mar", -1, 1),
		"line 0":                     ix.WriteLines(ctx, io.Discard, "mar", 0, 1),
		"lines backwards":            ix.WriteLines(ctx, io.Discard, "mar", 2, 1),
	} {
		if err == nil || errors.Is(err, index.ErrDamaged) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	if _, err := ix.Text(ctx, "lago"); !errors.Is(err, index.ErrNoDocument) {
		t.Errorf("a missing document gives %v", err)
	}
	_, err := ix.Count(ctx, "(mar", index.QueryOptions{})
	if _, ok := errors.AsType[*index.QueryError](err); !ok {
		t.Errorf("a bad query gives %v", err)
	}
}

func TestTheLargestOptionsDoNotOverflow(t *testing.T) {
	ix, remove := openVerses()
	defer remove()
	const most = math.MaxInt
	for offset, want := range map[int]int{0: 2, 1: 1, most: 0} {
		result, err := ix.Search(t.Context(), "cancion", index.SearchOptions{Limit: most, Offset: offset, Snippets: most})
		if err != nil || len(result.Hits) != want || result.Total != 2 {
			t.Errorf("offset %d gives %+v, %v", offset, result, err)
		}
	}
	var lines []int
	err := ix.Grep(t.Context(), "niño", index.GrepOptions{Before: most, After: most, MaxLines: most}, func(line *index.Line) error {
		lines = append(lines, line.Number)
		return nil
	})
	if err != nil || !slices.Equal(lines, []int{1, 2, 3}) {
		t.Errorf("lines %v, %v", lines, err)
	}
}

func TestWorkThatIsStoppedLeavesTheIndexUsable(t *testing.T) {
	ix, remove := openVerses()
	defer remove()
	enough, visits := errors.New("enough"), 0
	err := ix.Grep(t.Context(), "cancion", index.GrepOptions{}, func(*index.Line) error {
		visits++
		return enough
	})
	if !errors.Is(err, enough) || visits != 1 {
		t.Errorf("%v after %d lines, want the visitor's error after one", err, visits)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, searching := ix.Search(ended, "*a*", index.SearchOptions{})
	for _, err := range []error{searching, ix.WriteAll(ended, io.Discard), ix.WriteLines(ended, io.Discard, "mar", 1, 1)} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled call gives %v", err)
		}
	}
	if count, err := ix.CountMatches(t.Context(), "cancion", index.QueryOptions{}); count != 3 || err != nil {
		t.Errorf("afterwards there are %d matches, %v", count, err)
	}
}

func TestSuggestionsPassOverNegatedWords(t *testing.T) {
	ix, remove := openVerses()
	defer remove()
	_, corrected, err := ix.Suggest(t.Context(), "=Nino cansion -repita", index.QueryOptions{})
	if want := "=niño canción -repita"; corrected != want || err != nil {
		t.Errorf("got %q, %v, want %q", corrected, err, want)
	}
}

func TestExplainListsEveryExpansion(t *testing.T) {
	ix, remove := openVerses()
	defer remove()
	got, err := ix.Explain(t.Context(), `"el ni*" -lago`, index.QueryOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var terms []string
	for _, expansion := range got.Terms {
		terms = append(terms, expansion.Term+":")
		for _, word := range expansion.Words {
			terms = append(terms, word.Folded)
		}
	}
	if got.Query != `"el ni*" AND NOT lago` || strings.Join(terms, " ") != "el: el ni*: ninguna niño lago:" || len(got.Plan) != 4 {
		t.Errorf("got %+v", got)
	}
}
