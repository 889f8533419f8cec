package browsertest

import (
	"net/url"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/web"
)

func TestKeywordsKeepTheLanguage(t *testing.T) {
	b := visitRecords(t, web.Options{}, []record{
		{"a", "el pazo y el pazo", fields{"gender": {"F"}, "genre": {"x"}}}, {"b", "el mar", fields{"gender": {"M"}, "genre": {"x"}}},
		{"c", "el río azul", fields{"gender": {"M"}, "genre": {"y"}}}, {"d", "la mer et le ciel", fields{"gender": {"M"}, "genre": {"y"}, "language": {"fr"}}},
	})
	b.open("view=keywords&min_freq=1&where=language=es&where=gender=F")
	b.shows(".reference .size", "Spanish · 2 documents · 5 words")
	b.click("#reference")
	b.click(`dialog [data-field="genre"] a[href*="%22y"]`)
	b.shows(".reference :is(.chip, .size)", "Genre: y", "Spanish · 1 document · 3 words")
	b.click(`[name="any_language"]`)
	b.shows(".reference .size", "French, Spanish · 2 documents · 8 words")

	b.open("view=keywords&min_freq=1&where=language=es") // no other document is in Spanish
	b.shows(".reference .size", "French · 1 document · 5 words")
}

func TestFiguresAreOfWhatTheySay(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("view=statistics")
	const share = `document.querySelector(".tiles .note").textContent`
	whole := evaluate[string](b, share)
	b.open("view=statistics&where=gender=M")
	b.expects(share, strings.Replace(whole, "the text", "the whole collection’s text", 1))

	b.open("view=forms&match=cql&q=" + url.QueryEscape(`"el" []`))
	b.shows("td .word", "el mar", "el pazo")

	b.open("view=frequency&q=mar&by=gender&order=rate")
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.match(/^[FM]/gm))`, []string{"M", "F"})
}

func TestFieldsWithOneRoleAreOne(t *testing.T) {
	b := visitRecords(t, web.Options{}, append([]record{
		{"e", "mar", fields{"title": {"Doña Luz"}, "author": {"Alas"}, "date": {"1879"}}},
		{"f", "mar", fields{"title": {"Tormento"}, "author": {"Pereda"}, "date": {"1890"}}},
	}, novels[:3]...))
	b.open("")
	b.shows("#sort option", "Title ↑", "Author ↑", "Author ↓", "Title ↓", "Año de edición ↑", "Año de edición ↓", "Gender ↑", "Gender ↓")
	b.choose("#sort", "Año de edición")
	b.shows(".hits h3", "Doña Luz", "Sotileza", "Los pazos", "Insolación", "Tormento")
	b.shows(`[data-field="author-name"] a > *`, "Pardo Bazán", "2", "Pereda", "2", "Alas", "1")
	b.click(`[data-field="author-name"] a[href*="Pereda"]`)
	b.shows(".chip, .hits h3", "Author: Pereda", "Sotileza", "Tormento")

	b.open("view=documents&contains=DO%C3%91A")
	b.shows("td .title", "Doña Luz")
}

func TestAdviceLeadsSomewhere(t *testing.T) {
	b := visit(t, library)
	b.open("q=cancoin")
	b.shows(".correction a", "canción")
	b.open("q=cancoin+casa")
	b.shows(".notice h2, .correction", "Nothing found")
	b.open("q=" + url.QueryEscape(`en la casa"`))
	b.shows(".failure p", `This " closes nothing. Remove it, or add the opening quote.`)
}
