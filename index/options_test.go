package index_test

import (
	"errors"
	"maps"
	"reflect"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/option"
)

func smallIndex(t *testing.T) *index.Index {
	t.Helper()
	dir := t.TempDir() + "/s.cts"
	w, err := index.OpenWriter(dir, index.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range []string{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"} {
		err = errors.Join(err, w.Add(t.Context(), id, strings.NewReader("uno dos tres cuatro cinco seis siete ocho nueve diez mar y mar "+id+" al fin del mar "+id)))
	}
	err = errors.Join(err, w.Commit(t.Context()), w.Close())
	ix, openErr := index.Open(dir)
	if err = errors.Join(err, openErr); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

// keepsToItsTags asks with each declared default, with NoLimit, and with a value beyond each limit.
func keepsToItsTags[O, A any](t *testing.T, base O, ask func(O) (A, error)) {
	t.Helper()
	usual, err := ask(base)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range option.Of(reflect.TypeFor[O]()) {
		if with := base; o.Default != "" && o.Name != "seed" {
			err := o.Set(&with, o.Default)
			if got, askErr := ask(with); err != nil || askErr != nil || !reflect.DeepEqual(got, usual) {
				t.Errorf("%T: the default of %s is not %s: %v", base, o.Name, o.Default, errors.Join(err, askErr))
			}
		}
		if with := base; o.Name == "limit" && o.Default == "" {
			o.In(&with).SetInt(index.NoLimit)
			if got, err := ask(with); err != nil || !reflect.DeepEqual(got, usual) {
				t.Errorf("%T: NoLimit differs from 0: %v", base, err)
			}
		}
		with := base
		switch {
		case o.Kind == reflect.String && o.Choices != nil:
			o.In(&with).SetString("other")
		case o.Kind == reflect.Int && o.Range.Most < index.NoLimit:
			o.In(&with).SetInt(int64(o.Range.Most) + 1)
		case o.Kind == reflect.Int && !o.None:
			o.In(&with).SetInt(-1)
		case o.Name == "exact":
			o.In(&with).SetBool(true)
			stem, _ := option.Find(&with, "stem")
			stem.SetBool(true)
		default:
			continue
		}
		_, err := ask(with)
		if code, args := index.ErrorCode(err); !errors.Is(err, index.ErrOption) || code == "" || args["option"] != o.Name {
			t.Errorf("%T: a bad %s gives %v, with %q and %v", base, o.Name, err, code, args)
		}
	}
}

func TestTheLibraryKeepsToItsOptionsTags(t *testing.T) {
	ix, ctx := smallIndex(t), t.Context()
	keepsToItsTags(t, index.SearchOptions{}, func(o index.SearchOptions) (any, error) { return ix.Search(ctx, "mar", o) })
	keepsToItsTags(t, index.CollocateOptions{}, func(o index.CollocateOptions) (any, error) { return ix.Collocates(ctx, "mar", o) })
	keepsToItsTags(t, index.DispersionOptions{}, func(o index.DispersionOptions) (any, error) { return ix.Dispersion(ctx, "mar", o) })
	keepsToItsTags(t, index.KeywordOptions{Where: []string{"path:a"}}, func(o index.KeywordOptions) (any, error) { return ix.Keywords(ctx, o) })
	keepsToItsTags(t, index.NgramOptions{}, func(o index.NgramOptions) (any, error) {
		ngrams, _, err := ix.Ngrams(ctx, "", o)
		return ngrams, err
	})
	keepsToItsTags(t, index.ConcordanceOptions{}, func(o index.ConcordanceOptions) (lines []index.ConcordanceLine, err error) {
		_, err = ix.Concordance(ctx, "mar", o, func(l index.ConcordanceLine) error { lines = append(lines, l); return nil })
		return lines, err
	})
	if all, err := ix.Search(ctx, "mar", index.SearchOptions{Limit: index.NoLimit, Offset: 1}); err != nil || len(all.Hits) != 11 {
		t.Errorf("without a limit: %+v, %v", all, err)
	}
}

func TestAFaultyQueryHasItsCodeAndArguments(t *testing.T) {
	_, err := smallIndex(t).Count(t.Context(), "mar AND", index.QueryOptions{})
	if code, args := index.ErrorCode(err); code != "nothing_after" || !maps.Equal(args, map[string]string{"operator": "AND"}) {
		t.Errorf("got %q, %v", code, args)
	}
}
