package index_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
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

func TestFrozenLibrary(t *testing.T) {
	archive, err := os.ReadFile(frozenFolder + "/library/v2.cta")
	unpacked := filepath.Join(t.TempDir(), "unpacked.cts")
	_, unpackErr := index.Unpack(t.Context(), bytes.NewReader(archive), unpacked, index.UnpackOptions{})
	check(t, errors.Join(err, unpackErr))
	for _, dir := range []string{frozenFolder + "/library/v2.cts", unpacked} {
		if got := describeLibrary(t, dir); got != frozenLibrary {
			t.Errorf("%s has%s", dir, got)
		}
	}
}
