package browsertest

import (
	"net/url"
	"testing"
)

func TestTheLanguageIsTheBrowsersUntilOneIsChosen(t *testing.T) {
	b := visit(t, library)
	b.prefers("eu,es-ES,en")
	b.open("q=cancion")
	b.shows(".summary h2", "2 documentos")
	b.switchTo("fr")
	b.click("#tab-concordance")
	b.shows(".summary h2", "3 résultats")
	b.expects("location.search", "?view=concordance&q=cancion&hl=fr")
	b.open("q=cancion")
	b.shows(".summary h2", "2 documents")
	b.expects(`performance.getEntriesByType("resource").flatMap(({name}) => name.match(/messages.*/) ?? [])`, []string{"messages/fr.js"})
}

func TestErrorsInEveryLanguage(t *testing.T) {
	b := visit(t, library)
	for language, want := range map[string]string{
		"es": "Esta colección no está anotada", "pt": "Esta coleção não está anotada", "gl": "Esta colección non está anotada",
		"ca": "Aquesta col·lecció no està anotada", "fr": "Cette collection n’est pas annotée", "it": "Questa collezione non è annotata",
		"ro": "Această colecție nu este adnotată și nu are atributul pos. Folosiți word.", "en": "This collection is not annotated",
	} {
		b.open("match=cql&hl=" + language + "&q=" + url.QueryEscape(`[pos="VERB"]`))
		b.expects(`document.querySelector(".failure p").textContent.split(",")[0]`, want)
	}
	b.open("hl=ro")
	b.expects(`import("./language.js").then(({counted}) => [1, 2, 20].map((n) => counted(n, "word")))`, []string{"1 cuvânt", "2 cuvinte", "20 de cuvinte"})
}

func TestExamplesComeFromTheStore(t *testing.T) {
	b := visit(t, map[string]string{"a.txt": "Les enfants chantaient dans le jardin, et les oiseaux chantaient aussi.", "b.txt": "Ils chantaient."})
	b.open("")
	b.expects(`document.querySelectorAll(".help a").length > 15`, true)
	b.expects(`import("./state.js").then(({queryOf, queryString}) => Promise.all([...document.querySelectorAll(".help a")].map(async (link) => {
		const {total} = await fetch("api/search" + queryString(queryOf(Object.fromEntries(new URL(link.href).searchParams)))).then((r) => r.json());
		return total ? [] : link.textContent;
	}))).then((idle) => idle.flat())`, []string{})
	b.click("#tab-words")
	b.expects(`document.querySelector('[name="pattern"]')?.placeholder`, "All words, or chantaie*, *ent…")
}
