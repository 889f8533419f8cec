package corpus

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

// only returns the one document of a file, and its text.
func only(t *testing.T, name, content string) (Document, string) {
	t.Helper()
	inTree(t, map[string]string{name: content})
	r := walk(t, Options{}, name)
	if len(r.documents) != 1 || len(r.skips) > 0 {
		t.Fatalf("%d documents, skipping %q", len(r.documents), r.skips)
	}
	return r.documents[0], r.texts[0]
}

func inTEI(body string) string { return "<TEI><text><body>" + body + "</body></text></TEI>" }

// epub returns a book of two chapters, with more in its package and more members.
func epub(t *testing.T, inPackage string, more ...string) string {
	return zipped(t, append([]string{
		epubContainer, `<container><rootfile full-path="O/a.opf"/></container>`,
		"O/a.opf", `<package>` + inPackage + `<item id="a" href="a.xhtml"/><item id="b" href="b.xhtml"/><itemref idref="a"/><itemref idref="b"/></package>`,
		"O/a.xhtml", `<html><body><p>uno <a id="x"/>dos</p></body></html>`,
		"O/b.xhtml", `<html><body><p>tres <span id="y" epub:type="pagebreak">99</span>cuatro</p></body></html>`,
	}, more...)...)
}

func TestPages(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"plain.xml", inTEI(`<p>a <pb n="xii"/>b</p><pb n="13"/><pb n="14"/><p>c <pb/>d</p>`), "a {xii}b\n{14}c {}d"},
		{"counted.xml", inTEI(`<pb/><p>a<pb/>b</p>`), "{1}a {2}b"},
		{"cut.xml", inTEI(`<pb n="1"/><p>pa<pb n="2" break="no"/>la</p>`), "{1}pa{2}la"},
		{"note.xml", inTEI(`<pb n="1"/><p>a<note>n</note> b <pb n="2"/>c<note>m</note></p><p>d</p>`), "{1}a b {2}c\n{1}n\n{2}m\nd"},
		{"long-note.xml", inTEI(`<pb n="1"/><p>a<note>n <pb n="2"/>m</note> b<note>o</note></p><pb n="2"/><p>c</p>`), "{1}a b\nn {2}m\n{1}o\n{2}c"},
		{"endnotes.xml", inTEI(`<pb n="1"/><div><note>n <pb n="2"/>m</note><note>o</note></div>`), "{1}n {2}m\no"},
		{"editions.xml", inTEI(`<pb ed="A" n="1"/><pb ed="B" n="7"/><p>a <pb ed="B" n="8"/>b <del>x<pb ed="A" n="2"/></del>c</p>`), "{1}a b {2}c"},
		{"label.xml", inTEI(`<pb n=" x` + strings.Repeat("é", 40) + `"/>a`), "{x" + strings.Repeat("é", 31) + "}a"},
		{"gutenberg.html", `<title>T</title><p>a <span class="pagenum"><a id="Page_5"></a>[Pg v]</span>b <span class="pagenum"><a id="Page_6"></a></span>c`, "T\na {v}b {6}c"},
		{"plate.html", `<span class="pagenum">[pl. 3]</span>a <span class="pagenum">p.4</span>b`, "{pl. 3}a {4}b"},
		{"named.html", `<p><span role="doc-pagebreak" aria-label="Page 3">3</span>a<h2 epub:type="pagebreak" title="iv">b</h2><span class="pagenum" hidden>5</span>c`, "{3}a\n{iv}b\n{5}c"},
		{"furniture.html", `<p><span class="pagenum">1</span>a</p><nav><span class="page-number">9</span> zzz</nav><p>b<sup>2</sup> c<sup>[3]</sup> <span class="pagenum">2</span>d</p>`, "{1}a\nb2 c {2}d\n{1}[3]"},
		{"alto.xml", `<alto><Page PHYSICAL_IMG_NR="7" PRINTED_IMG_NR="iii"><String CONTENT="a"/></Page><Page PHYSICAL_IMG_NR="8"><String CONTENT="b"/></Page></alto>`, "{iii}a\n{[8]}b"},
		{"page.xml", `<PcGts><Page><TextRegion><TextEquiv><Unicode>a</Unicode></TextEquiv></TextRegion><TextRegion type="page-number"><TextEquiv><Unicode>- 9 -</Unicode></TextEquiv></TextRegion></Page></PcGts>`, "{9}a\n- 9 -"},
		{"a.hocr", `<div class="ocr_page" title="bbox 0 0 1 1; ppageno 4">a</div><div class="ocr_page" title="ppageno 5; lpageno vi">b</div>`, "{[5]}a\n{vi}b"},
		{"abbyy.xml", `<document producer="FineReader"><page><line><formatting>a</formatting></line></page><page/><page><line><formatting>b</formatting></line></page></document>`, "{[1]}a\n{[3]}b"},
		{"marked.epub", epub(t, ""), "uno dos\ntres {99}cuatro"},
		{"nav.epub", epub(t, `<item id="n" href="N/n.xhtml" properties="nav"/>`, "O/N/n.xhtml",
			`<html><nav epub:type="toc"><a href="../b.xhtml">9</a></nav><nav epub:type="page-list"><a href="../a.xhtml">i</a><a href="../a.xhtml#x">ii</a><a href="../b.xhtml#y">1</a></nav></html>`),
			"{i}uno {ii}dos\ntres {1}cuatro"},
		{"ncx.epub", epub(t, `<item id="n" href="n.ncx" media-type="application/x-dtbncx+xml"/>`, "O/n.ncx",
			`<ncx><pageList><pageTarget value="2"><navLabel><text>ii</text></navLabel><content src="a.xhtml#x"/></pageTarget></pageList></ncx>`),
			"uno {ii}dos\ntres {99}cuatro"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, text := only(t, c.name, c.content)
			pages := d.Pages()
			for i := len(pages) - 1; i >= 0; i-- {
				text = text[:pages[i].Offset] + "{" + pages[i].Label + "}" + text[pages[i].Offset:]
			}
			if text != c.want+"\n" {
				t.Errorf("got %q, want %q", text, c.want)
			}
		})
	}
}

func TestTooManyPages(t *testing.T) {
	inTree(t, map[string]string{"a.xml": inTEI(strings.Repeat("<pb/>abcd", 250_002))})
	r := walk(t, Options{}, "a.xml")
	expect(t, r.warnings, "a.xml: "+errManyPages.Error())
	if pages := r.documents[0].Pages(); len(pages) != 250_001 || pages[249_999].Label != "250000" || pages[250_000] != (Page{5 * 250_000, ""}) {
		t.Errorf("%d pages, ending in %v", len(pages), pages[len(pages)-2:])
	}
}

func TestFieldsOfFiles(t *testing.T) {
	const office = `<x:meta><dc:title>T</dc:title><dc:creator>Z</dc:creator><m:initial-creator>A</m:initial-creator><m:creation-date>2001-02-03T04:05:06</m:creation-date></x:meta>`
	for _, c := range []struct{ name, content, want string }{
		{"a.xml", `<TEI><teiHeader><titleStmt><title type="sub">S</title><title type="main">La
			<hi>mar</hi></title><author><forename>A</forename><surname>B</surname><idno>1</idno></author><author>C</author></titleStmt>
			<publicationStmt><date>2021</date></publicationStmt><sourceDesc><bibl type="digitalSource"><date when="1700"/></bibl>
			<bibl type="printSource"><date>1883</date></bibl><bibl type="firstEdition"><date>1884-1885</date></bibl></sourceDesc></teiHeader><text>x</text></TEI>`,
			`["La mar"] ["A B" "C"] ["1884-1885"]`},
		{"digital.xml", `<TEI><teiHeader><publicationStmt><date>2021</date></publicationStmt></teiHeader><text>x</text></TEI>`, `[] [] []`},
		{"a.html", `<title>A &amp; B</title><meta name="Author" content="C"><meta name="DC.date" content="3 de mayo de 1808">x`, `["A & B"] ["C"] ["1808-05-03"]`},
		{"a.epub", epub(t, `<metadata><dc:title>T</dc:title><dc:creator id="t">Z</dc:creator><meta refines="#t" property="role">trl</meta><dc:creator>A</dc:creator>
			<dc:date opf:event="modification">2020</dc:date><dc:date>1605</dc:date></metadata>`), `["T"] ["A"] ["1605"]`},
		{"a.docx", zipped(t, "word/document.xml", `<w:p><w:t>x</w:t></w:p>`, "docProps/core.xml",
			`<cp:coreProperties><dc:title/><dc:creator>A; B</dc:creator><d:created>2001-02-03T04:05:06Z</d:created></cp:coreProperties>`), `[] ["A" "B"] ["2001-02-03"]`},
		{"a.odt", zipped(t, "mimetype", "", "content.xml", `<p>x</p>`, "meta.xml", office), `["T"] ["A"] ["2001-02-03"]`},
		{"a.eml", "From: =?utf-8?q?P=C3=A9rez=2C_Ana?= <a@example.org>\nSubject: T\nDate: Sat, 3 Feb 2001 23:05:06 -0800\n\nx", `["T"] ["Pérez, Ana"] ["2001-02-03"]`},
		{"a.rtf", `{\rtf1{\info{\upr{\title ?}{\*\ud{\title a\u241?o}}}{\author Jos\'e9}{\operator Z}{\creatim\yr2001\mo2\dy3}{\revtim\yr2020}}x}`, `["año"] ["José"] ["2001-02-03"]`},
		{"a.pdf", strings.Replace(pdfFile("x"), "/Root", "/Info<</Title(A & <B>)/Author(C)/CreationDate(D:20010203120000Z)>>/Root", 1), `["A & <B>"] ["C"] ["2001-02-03"]`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := exec.LookPath("pdftotext"); err != nil && c.name == "a.pdf" {
				t.Skip(err)
			}
			d, text := only(t, c.name, c.content)
			if got := fmt.Sprintf("%q %q %q", d.Fields["title"], d.Fields["author"], d.Fields["date"]); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if c.name == "a.rtf" && text != "x\n" {
				t.Errorf("its text is %q", text)
			}
		})
	}
}

// TestPagesInTagSoup checks, for markup at random, that pages ascend inside the text.
func TestPagesInTagSoup(t *testing.T) {
	pieces := []string{
		"<p>", "</p>", "a ", "pala-", "12", "<nav>", "</nav>", "<sup>", "</sup>", "[3]", `<span class="pagenum">`, "</span>", "<title>t</title>",
		`<pb/>`, `<pb n="4"/>`, "<note>", "</note>", `<hr role="doc-pagebreak" title="v">`, `<span class="pagenum">7</span>`, "<table><td>",
	}
	random, files := rand.New(rand.NewPCG(1, 2)), map[string]string{}
	for i := range 300 {
		soup := "x "
		for range 60 {
			soup += pieces[random.IntN(len(pieces))]
		}
		files[fmt.Sprint(i, ".html")], files[fmt.Sprint(i, ".xml")] = soup, inTEI(soup)
	}
	inTree(t, files)
	r, count := walk(t, Options{}, "."), 0
	for i, d := range r.documents {
		least := 0
		for _, page := range d.Pages() {
			if page.Offset < least || page.Offset >= len(r.texts[i]) || r.texts[i][page.Offset] <= ' ' {
				t.Fatalf("%s: %v in %q", files[d.ID], d.Pages(), r.texts[i])
			}
			least, count = page.Offset+1, count+1
		}
	}
	if len(r.documents) != len(files) || count < len(files) {
		t.Errorf("%d pages in %d documents", count, len(r.documents))
	}
}
