package index_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/tokenize"
)

// The frozen library has what the other frozen stores lack: fields, pages and annotation.
// Its input was indexed in two runs, and then carta-2 was removed.
const frozenLibrary = `
5 documents, problems []
faro.xml, tei from faro.xml in es: {"author":["Inés Roca"],"language":["es"],"title":["El faro"]}
  "El faro miraba al mar.\nDe noche, la niebla cubría el mar y las barcas.\n"
carta-1, jsonl from cartas.jsonl in es: {"author":["Xoán Leis"],"language":["es"],"topic":["sal","redes"],"year":["1884"]}
  "Mañana llega la sal por mar.\nGuarda las redes."
carta-3, jsonl from cartas.jsonl in es: {"author":["Inés Roca"],"language":["es"],"year":["1902"]}
  "No hubo pesca: el viento cerró el puerto tres días."
carta-4, jsonl from cartas.jsonl in es: {"language":["es"],"year":["1903"]}
  "Vendimos la barca vieja."
barcas.conllu#salida, conllu from barcas.conllu in es: {"id":["salida"],"language":["es"]}
  "Las barcas fueron al mar.\n"
mar
  "mar" in faro.xml, line 1, page "iv"
  "mar" in faro.xml, line 2, page "5"
  "mar" in carta-1, line 1, page ""
  "mar" in barcas.conllu#salida, line 1, page ""
quema
stem:barca year>1900
  "barca" in carta-4, line 1, page ""
[lemma="ir"] [pos="ADP"] [pos="NOUN"] within s
  "fueron al mar" in barcas.conllu#salida, line 1, page ""
`

func describeLibrary(t *testing.T, dir string) string {
	ix, err := index.Open(dir)
	check(t, err)
	var out strings.Builder
	ctx := t.Context()
	report, err := ix.Verify(ctx)
	check(t, err)
	fmt.Fprintf(&out, "\n%d documents, problems %v\n", report.Documents, report.Problems)
	check(t, ix.Documents(ctx, func(d index.Document) error {
		text, err := ix.Text(ctx, d.ID)
		fmt.Fprintf(&out, "%s, %s from %s in %s: %s\n  %q\n", d.ID, d.Format, d.Source, d.Language, d.Fields.AppendJSON(nil), text)
		return err
	}))
	for _, query := range []string{"mar", "quema", "stem:barca year>1900", `[lemma="ir"] [pos="ADP"] [pos="NOUN"] within s`} {
		fmt.Fprintln(&out, query)
		var options index.ConcordanceOptions
		options.CQL = strings.HasPrefix(query, "[")
		_, err := ix.Concordance(ctx, query, options, func(line index.ConcordanceLine) error {
			_, err := fmt.Fprintf(&out, "  %q in %s, line %d, page %q\n", line.Match, line.ID, line.Line, line.Page)
			return err
		})
		check(t, err)
	}
	check(t, ix.Close())
	return out.String()
}

// frozenLibraries returns the folders of a format's store, and of its archive once unpacked.
func frozenLibraries(t *testing.T, version string) []string {
	archive, err := os.ReadFile(frozenFolder + "/library/" + version + ".cta")
	unpacked := filepath.Join(t.TempDir(), "unpacked.cts")
	_, unpackErr := index.Unpack(t.Context(), bytes.NewReader(archive), unpacked, index.UnpackOptions{})
	check(t, errors.Join(err, unpackErr))
	return []string{frozenFolder + "/library/" + version + ".cts", unpacked}
}

func TestFrozenLibrary(t *testing.T) {
	for _, dir := range frozenLibraries(t, "v2") {
		if got := describeLibrary(t, dir); got != frozenLibrary {
			t.Errorf("%s has%s", dir, got)
		}
	}
}

// Format 3's has what that format added: regions, heads, boxes, and in a long text shortcuts and windows.
// The long text was indexed in a second run.
const frozenLibrary3 = `
4 documents, problems []
océano
  "océano" in input-3/cartel.xml, line 1, page "7", boxes [{1 250 52 210 28}]
  "océano" in input-3/farsa.xml, line 1, page "", boxes []
  "océano" in input-3/farsa.xml, line 3, page "", boxes []
  "océano" in input-3/farsa.xml, line 5, page "", boxes []
  "océano" in input-3/olas.conllu, line 1, page "", boxes []
océano sp.sex=FEMALE
  "océano" in input-3/farsa.xml, line 3, page "", boxes []
océano in:stage date>1849 author=Otro
  "océano" in input-3/farsa.xml, line 1, page "", boxes []
[head_lemma="llegar" & Gender="Masc"]
  "océano" in input-3/olas.conllu, line 1, page "", boxes []
`

func TestFrozenLibraryOfFormat3(t *testing.T) {
	packed, err := os.ReadFile(frozenFolder + "/library/input-3/deriva.txt.gz")
	check(t, err)
	unpacking, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	long, err := io.ReadAll(unpacking)
	check(t, err)
	words := strings.FieldsFunc(tokenize.Fold(string(long)), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, dir := range frozenLibraries(t, "v3") {
		ix, err := index.Open(dir)
		check(t, err)
		t.Cleanup(func() { _ = ix.Close() })
		if got := describeLibrary3(t, ix); got != frozenLibrary3 {
			t.Errorf("%s has%s", dir, got)
		}
		if text, err := ix.Text(t.Context(), "input-3/deriva.txt.gz"); err != nil || text != string(long) {
			t.Errorf("%s does not give the long text back: %v", dir, err)
		}
		for first := 0; first+3 < len(words); first += 500 {
			phrase := words[first : first+3]
			_, want := countAround([][]string{words}, func(words []string, at int) bool { return slices.Equal(words[at:min(at+3, len(words))], phrase) })
			if got, err := ix.CountMatches(t.Context(), `"`+strings.Join(phrase, " ")+`"`, index.QueryOptions{}); err != nil || got != want {
				t.Errorf("%s has %q %d times, want %d: %v", dir, phrase, got, want, err)
			}
		}
	}
}

func describeLibrary3(t *testing.T, ix *index.Index) string {
	var out strings.Builder
	report, err := ix.Verify(t.Context())
	check(t, err)
	fmt.Fprintf(&out, "\n%d documents, problems %v\n", report.Documents, report.Problems)
	for _, query := range []string{"océano", "océano sp.sex=FEMALE", "océano in:stage date>1849 author=Otro", `[head_lemma="llegar" & Gender="Masc"]`} {
		fmt.Fprintln(&out, query)
		var options index.ConcordanceOptions
		options.CQL = strings.HasPrefix(query, "[")
		_, err := ix.Concordance(t.Context(), query, options, func(line index.ConcordanceLine) error {
			_, err := fmt.Fprintf(&out, "  %q in %s, line %d, page %q, boxes %v\n", line.Match, line.ID, line.Line, line.Page, line.Boxes)
			return err
		})
		check(t, err)
	}
	return out.String()
}
