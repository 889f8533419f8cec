package markup

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// alto returns a page with one line in its margin.
func alto(margin string, lines ...string) string {
	block := func(lines ...string) string {
		return "<TextBlock><TextLine>" + strings.Join(lines, "</TextLine>\n<TextLine>") + "</TextLine></TextBlock>"
	}
	return "<Page><TopMargin>" + block(margin) + "</TopMargin><PrintSpace>" + block(lines...) + "</PrintSpace></Page>"
}

func word(content string) string { return `<String CONTENT="` + content + `"/>` }

func block(attributes, content string) string {
	return "<TextBlock " + attributes + "><TextLine>" + word(content) + "</TextLine></TextBlock>"
}

func raisedRun(text string) string {
	return `<r><rPr><vertAlign val="superscript"/></rPr><t>` + text + `</t></r>`
}

func part(n int, content, whole string) string {
	return fmt.Sprintf(`<String CONTENT="%s" SUBS_TYPE="HypPart%d" SUBS_CONTENT="%s"/>`, content, n, whole)
}

const hyp = `<HYP CONTENT="-"/>`

func equiv(text string) string { return "<TextEquiv><Unicode>" + text + "</Unicode></TextEquiv>" }

func region(attributes string, lines ...string) string {
	content := ""
	for _, line := range lines {
		content += "<TextLine>" + equiv(line) + "</TextLine>"
	}
	return "<TextRegion " + attributes + ">" + content + equiv(strings.Join(lines, "\n")) + "</TextRegion>"
}

func letters(text string) (markup string) {
	for _, r := range text {
		markup += "\n <charParams l='1'>" + string(r) + "</charParams>"
	}
	return "<line><formatting>" + markup + "\n</formatting></line>"
}

// printed are the examples of what scanned and printed books bring.
var printed = []example{
	{"ALTO words", ALTO, `<alto><Description><fileName>no</fileName></Description>` +
		alto(word("12"), word("R&amp;D")+"<SP/>"+word("a&#241;o"), `<String CONTENT="y"><ALTERNATIVE>no</ALTERNATIVE><Glyph CONTENT="y"/></String>`+word("un día")) + `</alto>`,
		"12\nR&D año\ny un día"},
	{"ALTO whole word", ALTO, alto("", part(1, "«l'aban", "abandon")+hyp, part(2, "don»,", "abandon")+word("dit")), "«l'abandon»,\ndit"},
	{"ALTO own hyphen", ALTO, alto("", part(1, "peut-", "peut-être"), part(2, "être", "peut-être")+word("pas")), "peut-être\npas"},
	{"ALTO parts only", ALTO, alto("", part(1, "ciu", ""), part(2, "dad", "")), "ciu-\ndad"},
	{"ALTO hyphen only", ALTO, alto("", word("disse")+`<SP/><HYP CONTENT="45"/>`, word("lhe-")+hyp, word("a")+`<HYP CONTENT="¬"/>`, word("b")), "disse-\nlhe-\na¬\nb"},
	{"ALTO halves alone", ALTO, alto("", part(2, "dad", "ciudad")+part(1, "ven", "ventana")+hyp), "dad ventana"},
	{"ALTO hyphen across pages", ALTO, alto("", word("ciu")+hyp) + alto(word("TÍTULO"), word("dad")), "ciu-\ndad\nTÍTULO"},
	{"ALTO word across pages", ALTO, alto("", part(1, "ciu", "ciudad")+hyp) + alto(word("2"), part(2, "dad", "ciudad")+word("vieja")), "ciudad\n2\nvieja"},
	{"ALTO parts across pages", ALTO, alto("", part(1, "ciu", "")+hyp) + alto(word("2"), part(2, "dad", "")), "ciu-\ndad\n2"},
	{"ALTO reading order", ALTO, `<alto><ReadingOrder><OrderedGroup><ElementRef REF="c l"/><UnorderedGroup><ElementRef REF="none"/><ElementRef REF="a"/></UnorderedGroup></OrderedGroup></ReadingOrder><Page>` +
		block(`ID="z"`, "fin") + block(`ID="a"`, "tres") + `<TextBlock><TextLine ID="l">` + word("vera") + `</TextLine></TextBlock><ComposedBlock ID="c">` + block("", "la") + block("", "prima-") + `</ComposedBlock></Page></alto>`,
		"la\nprima-\nvera\ntres\nfin"},
	{"ALTO next block", ALTO, `<Page>` + block(`ID="c"`, "tres") + block(`ID="a" IDNEXT="i"`, "uno") + block(`ID="z" IDNEXT="elsewhere"`, "fin") +
		`<Illustration ID="i" IDNEXT="b"/><ComposedBlock>` + block(`ID="b" IDNEXT="c"`, "dos") + `</ComposedBlock></Page>`, "uno\ndos\ntres\nfin"},
	{"ALTO circle of blocks", ALTO, `<Page>` + block(`ID="a" IDNEXT="c"`, "uno") + block(`ID="b" IDNEXT="a"`, "tres") + block(`ID="c" IDNEXT="b"`, "dos") + `</Page>`, "uno\ndos\ntres"},

	{"PAGE levels", PAGE, `<PcGts><Metadata><Creator>no</Creator></Metadata><Page><TextRegion><TextLine><Word><Glyph>` + equiv("x") + `</Glyph>` + equiv("x") +
		`</Word>` + equiv("uno") + `</TextLine><TextLine><Word>` + equiv("dos") + `</Word><Word><Glyph>` + equiv("y") + `</Glyph><Glyph>` + equiv("a") +
		`</Glyph></Word>` + equiv("") + `</TextLine>` + equiv("no") + `</TextRegion><TextRegion><TextLine/>` + equiv("tres\ncuatro") + `</TextRegion></Page></PcGts>`,
		"uno\ndos ya\ntres\ncuatro"},
	{"PAGE readings", PAGE, `<Page><TextRegion><TextEquiv index="2"><Unicode>no</Unicode></TextEquiv><TextEquiv index="1"><PlainText>si</PlainText><Unicode>sí</Unicode></TextEquiv>` +
		`</TextRegion><TextRegion><TextEquiv><PlainText>llano</PlainText><Unicode/></TextEquiv></TextRegion></Page>`, "sí\nllano"},
	{"PAGE order", PAGE, `<Page><ReadingOrder><OrderedGroup><UnorderedGroupIndexed index="2"><RegionRef regionRef="a"/></UnorderedGroupIndexed>` +
		`<RegionRefIndexed index="1" regionRef="n"/><RegionRefIndexed index="0" regionRef="b"/></OrderedGroup></ReadingOrder>` +
		region(`id="z"`, "fin") + region(`id="a"`, "dad") + region(`id="n" type="marginalia"`, "nota") + region(`id="b"`, "la", "ciu-") + `</Page>`,
		"la\nciu-\ndad\nnota\nfin"},
	{"PAGE custom", PAGE, `<Page>` + region(`custom="readingOrder {index:2;}"`, "dad") + region("", "vieja") + region(`custom="readingOrder {index:0;}"`, "ciu¬") +
		region(`custom="readingOrder {index:1;} structure {id:a; type:page-number;}"`, "7") + `</Page>`, "ciu¬\ndad\n7\nvieja"},
	{"PAGE drop cap", PAGE, `<Page>` + region("", "I") + region(`type="drop-capital"`, "C") + region("", "uando") + `</Page>`, "I\nCuando"},
	{"PAGE nested regions", PAGE, `<Page><TextRegion>` + region("", "uno") + equiv("uno") + `</TextRegion></Page>`, "uno"},
	{"PAGE table", PAGE, `<Page><TableRegion><TableCell row="1" col="0">` + equiv("c") + `</TableCell><TableCell row="0" col="1">` + equiv("b") +
		`</TableCell><TableCell row="0" col="0">` + equiv("a") + `</TableCell></TableRegion></Page>`, "a\tb\nc"},

	{"FineReader letters", FineReader, "<page><block><text><par>" + letters("la ciu¬") + "</par></text></block></page><page><par>" + letters("dad") + "</par></page>", "la ciu¬\ndad"},
	{"FineReader runs", FineReader, "<par><line><formatting>un </formatting><formatting>dí</formatting>\n<formatting>a</formatting></line><line><formatting>más</formatting></line></par>", "un día\nmás"},
	{"FineReader variants", FineReader, "<line><formatting><charParams>a</charParams></formatting><formatting>\n<wordRecVariants><wordRecVariant><variantText>no<charParams>n</charParams></variantText>" +
		"</wordRecVariant></wordRecVariants>\n<charParams>\n<charRecVariants><charRecVariant>x</charRecVariant></charRecVariants>l</charParams><charParams/><charParams>y</charParams></formatting></line>", "al y"},
	{"FineReader running head", FineReader, `<paragraphStyle id="h" role="rt"/><par>` + letters("ciu-") + `</par><page><par style="h">` + letters("12") + "</par><par>" + letters("dad") + "</par></page>", "ciu-\ndad\n12"},
	{"FineReader table", FineReader, "<block><row><cell><text><par>" + letters("a") + "</par></text></cell><cell><text><par>" + letters("b") + "</par></text></cell></row></block>", "a\tb"},

	{"hOCR words", HOCR, `<span class=ocr_line><span class=ocrx_word>la</span><span class=ocrx_word><em>ciu-</em></span> </span> <span class=ocr_line>dad</span>`, "la ciu-\ndad"},
	{"hOCR letters", HOCR, "<span class=ocrx_word>\n <span class=ocrx_cinfo>s</span>\n <span class=ocrx_cinfo id=lstm_choices_1><span class=ocrx_cinfo id=choice_1>5</span></span>\n <span class=ocrx_cinfo>í</span>\n</span>", "sí"},
	{"hOCR alternatives", HOCR, `<span class=ocrx_word><span class=alternatives><ins class=alt>sí</ins><del class=alt>no</del></span></span>`, "sí"},
	{"hOCR heading", HOCR, `<p class=ocr_par><span class=ocr_header>Intro-</span><span class=ocr_header>ducción</span></p><p>fin`, "Intro-\nducción\nfin"},
	{"hOCR running head", HOCR, `<div class=ocr_page><span class=ocr_line>ciu-</span><div class=ocr_pageno>1</div></div><div class=ocr_page><p><span class=ocr_header>TÍTULO</span></p><p>dad</p></div>`, "ciu-\ndad\n1\nTÍTULO"},

	{"TEI word across a page", TEI, "<p>prima<lb break='no'/>\n<pb n='2'/><fw>no</fw>\n<cb/><lb/>vera y golon-\n<fw>no</fw><pb break='no'/><figure><head>lámina</head></figure> <lb/>drina</p>", "primavera y golon-\ndrina\nlámina"},
	{"TEI hyphen across a page", TEI, "<p>ciu-\n<note>nota</note><pb/><fw>no</fw>\n<lb/>dad, disse-<cb/>lhe</p>", "ciu-\ndad, disse-\nlhe\nnota"},
	{"TEI hyphen across paragraphs", TEI, "<body><p>ciu-</p><note>nota</note><pb/><p>dad</p></body>", "ciu-\ndad\nnota"},
	{"TEI cuts without lb", TEI, "<p>ven¬\n tana, ca\u00ad\nsa, -dijo-\ny</p>", "ven¬\ntana, ca\u00ad\nsa, -dijo- y"},
	{"TEI inside words", TEI, `<p><num>XIX</num><hi>e</hi> <w>mou<lb/>lin</w> c<unclear>a</unclear><supplied>s</supplied><g>a</g> q<ex>ue</ex> <name>Ana</name><name>Paz</name></p>`, "XIXe moulin casa que Ana Paz"},

	{"page numbers", HTML, `<p>la casa <span class="pagenum"><a id="p5">[Pg 5]</a></span> blanca, vie<span role="doc-pagebreak">vi</span>jo<span class=pagenum>7</span> faro`, "la casa blanca, viejo faro"},
	{"hyphen before a page number", XHTML, `<p>ciu-<span epub:type="pagebreak" title="8"/>dad, ven- <span class="pageno">9</span> tana</p>`, "ciu-\ndad, ven-\ntana"},
	{"words in a page break", HTML, `<p>fin<span class=pagebreak>Otra parte</span>sigue<h2 role=doc-pagebreak>II</h2>`, "fin Otra parte sigue\nII"},
	{"declared calls", HTML, `<p>el faro<a class=fnanchor href=#a>[2]</a> de <a role=doc-noteref>b</a> noche<p><a class=fnanchor>2</a>Nota`, "el faro de noche\n2 Nota"},
	{"likely calls", HTML, `<p>puerto<sup>1</sup> y faro&nbsp;<sup>2</sup> en 1808<sup>3</sup> era,<a href=#n>4</a> ya<sup>(a)</sup> no<p>fin`, "puerto y faro en 1808 era, ya no\n1 2 3 4 (a)\nfin"},
	{"no calls", HTML, `XIX<sup>e</sup>, km<sup>2</sup>, 10<sup>3</sup>, un <sup>1</sup>/2, el <sup>14</sup>C, ver <a href=#s>3</a> y`, "XIXe, km2, 10 3, un 1/2, el 14 C, ver 3 y"},
	{"paragraphs in cells", HTML, `<table><tr><td><p>a</p><td><p>b</p><tr><td><p>c</table>d`, "a\tb\nc\nd"},

	{"drop cap", Word, `<body><p><t>a</t></p><p><pPr><framePr dropCap="drop"/></pPr><t>C</t></p><p><t>uando</t></p><p><pPr><framePr dropCap="none"/></pPr><t>b</t></p><p><t>c</t></p></body>`, "a\nCuando\nb\nc"},
	{"Word calls", Word, `<p><r><t>casa</t></r>` + raisedRun("1") + `<r><t> del XIX</t></r>` + raisedRun("e") + `<r><t> km</t></r>` + raisedRun("2") +
		`<r><t> CO</t></r><r><rPr><vertAlign val="subscript"/></rPr><t>2</t></r><r><rPr><position val="6"/></rPr><t>[a]</t></r></p>`, "casa del XIXe km2 CO2\n1 [a]"},
	{"OpenDocument calls", OpenDocument, `<d><automatic-styles><style name="T1"><text-properties text-position="super 58%"/></style><style name="T2" parent-style-name="T1"/>` +
		`<style name="T3"><text-properties text-position="-33% 58%"/></style></automatic-styles><p>casa<span style-name="T2">12</span> de CO<span style-name="T3">2</span></p></d>`, "casa de CO2\n12"},
	{"Word cells", Word, `<body><tbl><tr><tc><p><t>a</t></p></tc><tc><p/></tc><tc><p><t>b</t></p></tc></tr><tr><tc><p><t>c</t></p></tc><tc><p/></tc></tr></tbl><p><t>d</t></p></body>`, "a\tb\nc\nd"},
	{"OpenDocument cells", OpenDocument, `<text><table-row><table-cell><p>a<note><p>nota</p></note></p></table-cell><table-cell><p>b<soft-page-break/>c</p></table-cell></table-row><p>d</p></text>`, "a\tbc\nnota\nd"},
}

func TestSniff(t *testing.T) {
	for head, want := range map[string]Dialect{
		`<alto xmlns="http://schema.ccs-gmbh.com/ALTO">`:                                       ALTO,
		`<!-- x --><?xml-stylesheet href="a"?><a:alto xmlns:a="http://bibnum.bnf.fr/ns/alto">`: ALTO,
		`<pc:PcGts>`: PAGE,
		`<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader6-schema-v1.xml">`: FineReader,
		`<text xmlns="http://www.tei-c.org/ns/1.0">`:                                       TEI,
		"<text>\n<body>":                             TEI,
		`<text>hola`:                                 XML,
		`<document>`:                                 XML,
		`<document><page><line><charParams>`:         FineReader,
		`<page><line><charParams>`:                   FineReader,
		`<page><block blockType="Text"><formatting>`: FineReader,
		`<page><title>`:                              XML,
	} {
		if got, _ := Sniff([]byte(head)); got != want {
			t.Errorf("%s: got %d, want %d", head, got, want)
		}
	}
}

func TestLongMarginsDoNotWait(t *testing.T) {
	const count = maxNotes / 4
	margin := strings.NewReader("<TopMargin>" + strings.Repeat(word("añadido"), count))
	cut := errors.New("cut")
	var text strings.Builder
	if err := Extract(flow.NewWriter(&text), io.MultiReader(margin, iotest.ErrReader(cut)), ALTO); !errors.Is(err, cut) {
		t.Fatal(err)
	}
	if lines := strings.Count(text.String(), "\n"); lines == 0 || strings.Count(text.String(), "añadido") < count-100 {
		t.Errorf("got %d lines and %d words", lines, strings.Count(text.String(), "añadido"))
	}
}

func TestLongString(t *testing.T) {
	text := strings.Repeat("un año\n", maxValue) + "fin"
	if got, err := extract(strings.NewReader(word(text)), ALTO); got != text || err != nil {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
	if _, err := extract(strings.NewReader(word(strings.Repeat("a", maxString+1))), ALTO); !errors.Is(err, errStringSize) {
		t.Errorf("got %v", err)
	}
}

// FuzzALTOOrder checks that any links between blocks give each word once.
func FuzzALTOOrder(f *testing.F) {
	f.Add([]byte{1, 2, 0, 130, 4}, []byte{3, 3, 1})
	f.Fuzz(func(t *testing.T, links, order []byte) {
		page := "<alto>"
		for _, id := range order {
			page += fmt.Sprintf(`<ElementRef REF="b%d"/>`, id%16)
		}
		page += "<Page>"
		for i, link := range links {
			if attributes := fmt.Sprintf(`ID="b%d" IDNEXT="b%d"`, i%16, link%16); link < 128 {
				page += block(attributes, "x")
			} else {
				page += "<ComposedBlock " + attributes + ">" + block(fmt.Sprintf(`IDNEXT="b%d"`, link/8%16), "x") + "</ComposedBlock>"
			}
		}
		if text, err := extract(strings.NewReader(page+"</Page></alto>"), ALTO); err != nil || strings.Count(text, "x") != len(links) {
			t.Errorf("got %q, %v", text, err)
		}
	})
}

func TestOversizePage(t *testing.T) {
	page := "<Page>" + strings.Repeat("<Word/>", maxPage/zoneCost+1) + "</Page>"
	if _, err := extract(strings.NewReader(page), PAGE); !errors.Is(err, errPageSize) {
		t.Errorf("got %v", err)
	}
}
