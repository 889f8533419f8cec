package browsertest

import "testing"

func visitAnnotated(t *testing.T) *tab {
	return visitFile(t, "a.vert", "<s>\nÉl\tPRON\tél\nquiso\tVERB\tquerer\nsalir\tVERB\tsalir\ny\tCONJ\t&lt;b>(y\nquiere\tVERB\tquerer\n</s>\n")
}

func TestCQLAndTheAttributesOfTokens(t *testing.T) {
	b := visitAnnotated(t)
	b.open("view=concordance")
	b.enter("#query", `[lemma="querer"] [pos="VERB"]`)
	b.click("#hints .correction a")
	b.shows("td.node", "quiso salir")
	b.expects(`document.getElementById("match").value`, "cql")
	b.click("td .annotation")
	b.shows("dialog mark", "quiso", "salir")
	b.shows("dialog td:nth-child(2)", "él", "querer", "salir", "<b>(y", "querer")
	b.click("dialog button")

	b.click("td.node a")
	b.click(".text mark")
	b.shows("dialog th", "Word", "lemma", "pos")
	b.shows("dialog td:nth-child(3)", "PRON", "VERB", "VERB", "CONJ", "VERB")
}

func TestMatchesAndWordsByAnAttribute(t *testing.T) {
	b := visitAnnotated(t)
	b.open(`view=frequency&match=cql&q=[pos="VERB"]`)
	b.shows("td.value", "querer", "salir")
	b.choose(`[name="by"]`, "match.pos")
	b.shows("td.value", "VERB")

	b.click("#tab-words")
	b.choose(`[name="attribute"]`, "lemma")
	b.shows("td .word", "querer", "<b>(y", "salir", "él")
	b.click("tr:nth-child(2) .word")
	b.shows("td.node", "y")
}
