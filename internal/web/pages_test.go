package web

import (
	"net/http"
	"os"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestPrintedPages(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.xml", []byte(`<TEI><text><p>uno <pb n="xii"/>dos <pb n="1"/>tres</p></text></TEI>`), 0o600))
	_, err := index.Build(t.Context(), "store", "a.xml")
	must(t, err)
	s, spec := start(t, "store", Options{}), readSpecification(t)
	for _, c := range [][3]string{
		{"/api/search", "?q=dos", `"page":"xii"`},
		{"/api/concordance", "?q=dos", `"page":"xii"`},
		{"/api/text", "?id=a.xml&page=xii", `"page":"xii","pages":[{"offset":4,"label":"xii"},{"offset":8,"label":"1"}]`},
	} {
		spec.check(c[0], s.get(c[0]+c[1]).has(http.StatusOK, c[2]))
	}
	s.get("/api/concordance?q=dos&format=csv&show=page").has(http.StatusOK, "right,page", "tres,xii")
	s.get("/api/text?id=a.xml&page=9").has(http.StatusBadRequest, "no text on a page")
}
