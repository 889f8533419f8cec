package index_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/stem"
)

var inCQL = index.QueryOptions{CQL: true}

const taggedSentence = "1\tQuiso\tquerer\tVERB\t_\t_\t_\t_\t_\t_\n2\tsalir\tsalir\tVERB\t_\t_\t_\t_\t_\t_\n" +
	"3-4\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n3\tde\tde\tADP\t_\t_\t_\t_\t_\t_\n4\tel\tel\tDET\t_\t_\t_\t_\t_\t_\n" +
	"5\tquerer\tamor\tNOUN\t_\t_\t_\t_\t_\t_\n6\t.\t.\tPUNCT\t_\t_\t_\t_\t_\t_\n"

// mixedStore has a plain document and an annotated one in one segment, less those removed.
func mixedStore(t *testing.T, removed ...string) *index.Index {
	t.Chdir(t.TempDir())
	succeed(t, os.WriteFile("tagged.conllu", []byte(taggedSentence), 0o600))
	w, err := index.OpenWriter("store", index.Options{})
	succeed(t, err)
	w.SetLanguage(stem.Spanish)
	_, err = w.AddFiles(t.Context(), []string{"tagged.conllu"}, index.FileOptions{})
	succeed(t, cmp.Or(err, w.AddText(t.Context(), "plain", "Quiero, salir. Quisieron"+strings.Repeat(" más", 99))))
	for i := range 8 { // so that one removal leads to no merge
		succeed(t, w.AddText(t.Context(), fmt.Sprint(i), ""))
	}
	succeed(t, w.Commit(t.Context()))
	for _, id := range removed {
		succeed(t, w.Remove(id))
	}
	succeed(t, cmp.Or(w.Commit(t.Context()), w.Close()))
	ix, err := index.Open("store")
	succeed(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

func expectCQL(t *testing.T, ix *index.Index, answers map[string]string) {
	t.Helper()
	for query, want := range answers {
		count, err := ix.CountMatches(t.Context(), query, inCQL)
		if refusal := new(index.QueryError); errors.As(err, &refusal) && len(want) > 3 && strings.Contains(err.Error(), want) {
			continue
		}
		if err != nil || fmt.Sprint(count) != want {
			t.Errorf("%s: got %d, %v, want %s", query, count, err, want)
		}
	}
}

func TestCQLInAMixedStore(t *testing.T) {
	expectCQL(t, mixedStore(t), map[string]string{
		`[lemma="querer"]`: "3", `[lemma="querer"] ","? [lemma="salir|amor"]`: "2", `[lemma="quer.*"]`: "1", `[lemma="querer"] within s`: "3",
		`[contraction="del"]`: "2", `[pos="ADP"] [pos="DET"]`: "1", `[tag="VERB"] [upos="VERB"]`: "1",
		`"salir" [pos!="DET"]`: "2", `"salir" "del" "querer"`: "1", `[]*`: "110", `[feats="x"]`: "column 2: the store has no attribute feats; use one of word, contraction, lemma, pos",
	})
}

// One token is counted without reading the text, and an expression is looked for by its folded letters.
func TestCQLCountsOneToken(t *testing.T) {
	t.Chdir(t.TempDir())
	var file strings.Builder
	for i, word := range []string{"canción", "CANCIÓN", "cancio\u0301n", "cancion", "año", "an\u0303o", "ano", "cœur", "Straße", "ΟΔΟΣ", "οδός", "de-mente", "mentes", "?"} {
		file.WriteString(strings.Repeat(fmt.Sprintf("%s\t%c\t%s\n", word, 'A'+i%2, strings.ToLower(word)), 1<<i))
	}
	succeed(t, os.WriteFile("a.vert", []byte("<text id=\"1\">\n"+file.String()+"</text>\n"), 0o600))
	_, err := index.Build(t.Context(), "store", "a.vert")
	succeed(t, err)
	ix, err := index.Open("store")
	succeed(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	for query, want := range map[string]int{
		`".*ción"`: 1 + 4, `".*ción"%c`: 1 + 2 + 4, `".*cion"%d`: 1 + 4 + 8, `"CAN.*N"`: 2, `[lc="can.+ón"]`: 1 + 2 + 4, `".*ñ.*"`: 16 + 32, `"an.*o"`: 64,
		`".*œu.*"`: 128, `".*aße"`: 256, `".*ος"%cd`: 512 + 1024, `"οδ.*"%c`: 512 + 1024, `".*mente"`: 2048, `".*e-m.*"`: 2048, `"ment.*"`: 4096, `"\W+"`: 8192,
		`[]`: 1<<14 - 1, `[pos!="A"]`: 0x2aaa, `[pos="A" & lemma="canc.*"]`: 1 + 4,
	} {
		for _, scan := range []bool{false, true} {
			if got, err := ix.CountMatches(t.Context(), query, index.QueryOptions{CQL: true, Scan: scan}); got != want || err != nil {
				t.Errorf("%s, scanning %v: got %d, %v, want %d", query, scan, got, err, want)
			}
		}
	}
}

func TestCQLAsksForWhatTheStoreLacks(t *testing.T) {
	ix := mixedStore(t, "tagged.conllu")
	if stats, err := ix.Stats(t.Context()); err != nil || stats.Deleted != 1 {
		t.Fatalf("got %+v, %v, want a deleted document", stats, err)
	}
	expectCQL(t, ix, map[string]string{
		`[lemma="querer"] "," "salir"`: "1", `"quis.*"%c`: "1", `[lemma="quer.*"]`: "name the lemmas",
		`[] [pos="VERB"]`: "column 5: the store has no attribute pos", `[] within sp`: "column 11: the store has no region sp; use one of p, s",
	})
}

func TestCQLScoresAsTheWholeStore(t *testing.T) {
	ix := mixedStore(t)
	all, err := ix.Search(t.Context(), `"salir"`, index.SearchOptions{QueryOptions: inCQL})
	succeed(t, err)
	part, err := ix.Subcorpus("path:*.conllu").Search(t.Context(), `"salir"`, index.SearchOptions{QueryOptions: inCQL})
	succeed(t, err)
	word, err := ix.Search(t.Context(), `salir`, index.SearchOptions{})
	if succeed(t, err); all.Total != 2 || part.Total != 1 || part.Hits[0].Score != all.Hits[0].Score || all.Hits[0].Score != word.Hits[0].Score {
		t.Errorf("got %+v in all, %+v in a part, and %+v for the word", all, part, word)
	}
}

func TestCQLGetsAHint(t *testing.T) {
	ix := mixedStore(t)
	for query, want := range map[string]bool{
		`[lemma="querer"] [pos="VERB|AUX"]`: true, `[pos=VERB]`: true, `"de" []{0,2} "la"`: true, `"amor.*"%c`: true, `"a" "b" within s`: true,
		`"de" "la"`: false, `[lado TO lodo]`: false, `"a [] b"`: false, `within reach`: false, `50% dich[o]`: false,
	} {
		hints, err := ix.Hints(t.Context(), query, index.QueryOptions{})
		if got := len(hints) == 1 && hints[0].Kind == "cql"; err != nil || got != want {
			t.Errorf("%s: got %+v, %v", query, hints, err)
		}
		if hints, err := ix.Hints(t.Context(), query, inCQL); err != nil || hints != nil {
			t.Errorf("%s as CQL: got %+v, %v", query, hints, err)
		}
	}
}

func TestAnAbsentValueGetsAHint(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, cmp.Or(os.WriteFile("open.conllu", []byte(taggedSentence), 0o600), os.WriteFile("shut.vert", []byte("QUISO\tSECRET\tx\n"), 0o600)))
	_, err := index.Build(t.Context(), "store", "open.conllu", "shut.vert")
	succeed(t, err)
	ix, err := index.Open("store")
	succeed(t, err)
	defer func() { succeed(t, ix.Close()) }()
	for query, want := range map[string][2]string{ // in the whole store, and in a part that hides the rest
		`[pos="verb"]`:                   {"VERB, ADP, DET, NOUN, PUNCT, SECRET", "VERB, ADP, DET, NOUN, PUNCT"},
		`[] containing [tag!="SECRET"]`:  {"", "ADP, DET, NOUN, PUNCT, VERB"},
		`"quiso"`:                        {"QUISO, Quiso", "Quiso"},
		`"del" [pos="N.*"] "\." "nada"?`: {},
	} {
		for i, ix := range []*index.Index{ix, ix.Subcorpus("path:open*").Isolate()} {
			hints, err := ix.Hints(t.Context(), query, inCQL)
			if err != nil || len(hints) != min(len(want[i]), 1) || want[i] != "" && (hints[0].Kind != "value" || hints[0].Args["values"] != want[i]) {
				t.Errorf("%s in %d: got %+v, %v, want %q", query, i, hints, err, want[i])
			}
		}
	}
}

func TestFrequenciesByALabel(t *testing.T) {
	ix := mixedStore(t)
	for by, want := range map[string]string{"a.lemma": "el 1, querer 1, salir 1", "target.word": "de 1, querer 1,  1", "match.pos": "DET NOUN PUNCT 1, VERB ADP DET 1, VERB VERB 1"} {
		const query = `(?traditional) a:[pos="VERB|DET"] (@[pos="ADP|NOUN"] [] | [pos="VERB"])`
		rows, err := ix.Frequencies(t.Context(), query, index.FrequencyOptions{QueryOptions: inCQL, By: by})
		var got []string
		for _, row := range rows {
			got = append(got, fmt.Sprint(row.Value, " ", row.Matches))
		}
		if err != nil || strings.Join(got, ", ") != want {
			t.Errorf("by %s: got %q, %v, want %s", by, got, err, want)
		}
	}
}

// The fourth word's line is malformed, and the last word's head lies beyond its sentence.
func TestHeadsPassOverMalformedLines(t *testing.T) {
	t.Chdir(t.TempDir())
	var file strings.Builder
	for i, head := range []int{5, 4, 2, 0, 3, 7} {
		fmt.Fprintf(&file, "%d\t%c\t_\t_\t_\t_\t%d\t_\t_\t_%s\n", i+1, 'a'+i, head, map[int]string{3: "\textra"}[i])
	}
	succeed(t, os.WriteFile("a.conllu", []byte(file.String()+"\n"+taggedSentence), 0o600))
	_, err := index.Build(t.Context(), "store", "a.conllu")
	succeed(t, err)
	ix, err := index.Open("store")
	succeed(t, err)
	expectCQL(t, ix, map[string]string{
		`[word="a" & head_word="e"] [word="b"] [word="c" & head_word="b"] [word="e" & head_word="c"]`: "1", `[head_word=".*"]`: "3",
	})
	succeed(t, ix.Close())
}

// BenchmarkCQL counts matches in the annotated novels, and a phrase in their text alone.
func BenchmarkCQL(b *testing.B) {
	ctx, folder := b.Context(), b.TempDir()
	check := func(err error) {
		if b.Helper(); err != nil {
			b.Fatal(err)
		}
	}
	_, err := index.Build(ctx, filepath.Join(folder, "annotated"), corpusPath(b, "annotated"))
	check(err)
	annotated, err := index.Open(filepath.Join(folder, "annotated"))
	check(err)
	w, err := index.OpenWriter(filepath.Join(folder, "plain"), index.Options{})
	check(err)
	check(annotated.Documents(ctx, func(d index.Document) error {
		text, err := annotated.Text(ctx, d.ID)
		return cmp.Or(err, w.AddText(ctx, d.ID, text))
	}))
	check(cmp.Or(w.Commit(ctx), w.Close()))
	plain, err := index.Open(filepath.Join(folder, "plain"))
	check(err)
	tokens, err := annotated.CountMatches(ctx, "[]", inCQL)
	check(err)
	measure := func(ix *index.Index, query string, options index.QueryOptions) {
		b.Run(query, func(b *testing.B) {
			for b.Loop() {
				_, err := ix.CountMatches(ctx, query, options)
				check(err)
			}
			b.ReportMetric(float64(tokens)*float64(b.N)/b.Elapsed().Seconds()/1e6, "Mtokens/s")
		})
	}
	measure(plain, `"lemma:querer *"`, index.QueryOptions{})
	for _, query := range []string{
		`[lemma="querer"] [pos="VERB"]`, `[pos="VERB"] [pos="ADP"] [pos="DET"]`, `[] []* "cuerpo"`, `"de" []{0,500} "la"`, `"de" []{500} "la"`,
	} {
		measure(annotated, query, inCQL)
	}
	check(cmp.Or(annotated.Close(), plain.Close()))
}
