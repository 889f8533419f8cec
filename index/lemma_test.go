package index_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestLemmaGoesByAnnotationWhereThereIsSome(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"lemmas.xml": `<TEI><text><body><head>Quiere vino</head><p><s><w lemma="venir" pos="V">Vino</w> <w lemma="querer" pos="V">quisso</w> ` +
			`<w lemma="dar" pos="V" join="right">dá</w><w lemma="yo" pos="P" join="right">me</w><w lemma="él" pos="P">lo</w></s></p></body></text></TEI>`,
		"tags.vert": "<s>\nQuiero\tV\nvinos\tN\n</s>\n",
		"plain.txt": "Quiere vino",
	} {
		succeed(t, os.WriteFile(name, []byte(text), 0o600))
	}
	w, err := index.OpenWriter("store", index.Options{Language: "es"})
	succeed(t, err)
	_, err = w.AddFiles(t.Context(), []string{"lemmas.xml", "tags.vert", "plain.txt"}, index.FileOptions{})
	succeed(t, cmp.Or(err, w.Commit(t.Context()), w.Close()))
	ix, err := index.Open("store")
	succeed(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	for query, want := range map[string]string{
		"lemma:querer": "[quisso Quiero Quiere]", "lemma:vino": "[vinos vino]", "lemma:venir": "[Vino vino]", "lemma:yo": "[dámelo]",
		"stem:querer": "[Quiere quisso Quiero Quiere]", `"lemma:venir lemma:querer"`: "[Vino quisso]",
		`[lemma="querer"]`: "[quisso Quiero Quiere]", `[lemma="vino" & pos="N"]`: "[vinos]",
	} {
		var got []string
		options := index.ConcordanceOptions{QueryOptions: index.QueryOptions{CQL: query[0] == '['}}
		_, err := ix.Concordance(t.Context(), query, options, func(line index.ConcordanceLine) error {
			got = append(got, line.Match)
			return nil
		})
		if err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v, want %s", query, got, err, want)
		}
	}
}

func TestAContractionCountsForEachPart(t *testing.T) {
	ix, lemmas := mixedStore(t), index.Counting{Attribute: "lemma"}
	words, err := ix.Words(t.Context(), "[de TO el]", index.WordOptions{Counting: lemmas})
	for i := range words {
		words[i].DP = 0
	}
	if got := fmt.Sprint(words); err != nil || got != "[{de de 1 1 0} {el el 1 1 0}]" {
		t.Errorf("the words are %s, %v", got, err)
	}
	ngrams, _, err := ix.Ngrams(t.Context(), "el", index.NgramOptions{Counting: lemmas})
	if got := fmt.Sprint(ngrams); err != nil || got != "[{de el de el 1 1} {el amor el amor 1 1}]" {
		t.Errorf("the n-grams are %s, %v", got, err)
	}
	rows, err := ix.Frequencies(t.Context(), `"salir" "de" "el"`, index.FrequencyOptions{QueryOptions: inCQL, By: "match.upos"})
	if err != nil || len(rows) != 1 || rows[0].Value != "VERB ADP DET" {
		t.Errorf("the groups are %v, %v", rows, err)
	}
}

func TestAnAttributeThatCannotBeCountedIsRefused(t *testing.T) {
	ix, tags := mixedStore(t), index.Counting{Attribute: "pos"}
	_, unknown := ix.Words(t.Context(), "", index.WordOptions{Counting: index.Counting{Attribute: "feats"}})
	_, grouped := ix.WordGroups(t.Context(), "", "stem", index.WordOptions{Counting: tags})
	_, oneSided := ix.Keywords(t.Context(), index.KeywordOptions{Counting: tags, Where: []string{"path:*.conllu"}})
	_, removed := mixedStore(t, "tagged.conllu").Frequencies(t.Context(), "salir", index.FrequencyOptions{By: "match.pos"})
	for i, err := range []error{unknown, grouped, oneSided, removed} {
		if !errors.Is(err, index.ErrOption) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}
