package markup

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func extract(r io.Reader, dialect Dialect) (string, error) {
	var text strings.Builder
	out := flow.NewWriter(&text)
	err := errors.Join(Extract(out, r, dialect), out.Close())
	return strings.TrimSuffix(text.String(), "\n"), err
}

type example struct {
	name       string
	dialect    Dialect
	input, out string
}

var examples = []example{
	{"head and scripts", HTML, `<!DOCTYPE html><head><title>t</title><style>a>b{}</style></head><script>if(a<b)"</p>"</SCRIPT >sí`, "sí"},
	{"empty script", HTML, `<script src="a.js"/><title/><p>sí`, "sí"},
	{"blocks and inlines", HTML, "<h1>Un\n  <i>ti</i>tular </h1><p>a<br>b<p>&nbsp;<ul><li>c<li>d</ul>e</br>f", "Un titular\na\nb\nc\nd\ne\nf"},
	{"cells", HTML, `<table><tr><th>a<td>b<tr><td>c</table>`, "a\tb\nc"},
	{"references", HTML, `ni&ntilde;o &#233;&#xE9; &#128; &aacute R&D &amp;lt; &nada; 1 < 2 <3`, "niño éé € á R&D &lt; &nada; 1 < 2 <3"},
	{"hidden", HTML, `<p hidden>no<p>a<span style="DISPLAY : none">no<b>no</b></span>b<template><p>no</template><!-- <p>no --><img hidden>c`, "abc"},
	{"hidden items", HTML, `<ul><li hidden>no<ul><li>no</ul><li>a</ul><input type=text hidden>b`, "a\nb"},
	{"attributes", HTML, `<a title="a>b" href=/x/ onclick='"'>uno</a><b <i>dos`, "unodos"},
	{"preformatted", HTML, "<pre>a  b\r\n\r\n c</pre>d\ne", "a b\nc\nd e"},
	{"footnote call", HTML, `casa<sup><a href="#n">1</a></sup>, 1<sup>er</sup>`, "casa, 1er"},
	{"scripted wording", HTML, `<span class="switchinline"><span hidden id="MAC1">Cmd</span><span hidden id="default1">Ctrl</span></span>+C<div id="DEBUG" class="debug">no</div>`, "Ctrl+C"},
	{"navigation", HTML, `<div id=banner><a href=/>no</a><h1>a</h1></div><nav>no</nav><ul class="docnav top"><li>no</ul><p role=navigation>no<header>b</header><aside>c</aside>`, "a\nb\nc"},
	{"records", XML, `<r><a>uno</a><c>x (<cmd>ls</cmd>) <b>ne</b>grita<n>y</n></c></r>`, "uno\nx (ls) negrita y"},
	{"fields", XML, `<r><nombre>Ana</nombre><año>1990</año></r>`, "Ana\n1990"},
	{"character data", XML, `<?xml version="1.0"?><?pi a>b?><r><![CDATA[a <é> &amp;]]> b&eacute;&ajena;c & d</r>`, "a <é> &amp; bé c & d"},
	{"own entities", XML, `<!DOCTYPE r [ <!-- ] --> <!ENTITY a "Espa&#241;a"> %p; <!ENTITY b '<hi>en</hi> &a;'> <!ENTITY c SYSTEM "c.txt">]><r>&b;&c;</r>`, "en España"},
	{"drawing", XML, `<svg>no<g>no<text>a <tspan>b</tspan></text></g></svg>`, "a b"},
	{"bad nesting", XML, `<r><p>a<b>b</p></i><p>c</r>`, "ab\nc"},
	{"header", TEI, `<TEI><teiHeader><title>no</title></teiHeader><text><l>a</l><l>b<hi>c</hi></l></text></TEI>`, "a\nbc"},
	{"broken words", TEI, "<p>pala-\n <lb break=\"no\"/> bra<lb/>o<pb break='no'/><fw>12</fw>\n<lb break='no'/>tra<pb/>más</p>", "pala-\nbra\notra más"},
	{"choices", TEI, "<p>di<choice>\n<orig>x</orig>\n<reg>j</reg>\n</choice>o <choice><corr>a</corr><sic>no</sic></choice> <app><lem>b</lem><rdg>no</rdg></app><del>no</del></p>", "dijo a b"},
	{"notes", TEI, `<body><p>café<note>nota</note> con<lb/>leche</p><p><w>a</w><w>b</w><pc>.</pc></p></body>`, "café con\nleche\nnota\na b."},
	{"runs", Word, `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr> <w:r><w:t>ca</w:t></w:r> <w:r><w:t>sa</w:t><w:tab/><w:t>e</w:t><w:noBreakHyphen/><w:t>f</w:t></w:r></w:p>`, "casa e-f"},
	{"changes", Word, `<p><del><r><delText>no</delText><br/></r></del><ins><r><t>a</t></r></ins><moveFrom><r><t>no</t></r></moveFrom><r><rPr><vanish/></rPr><t>no</t></r><r><rPr><vanish val="0"/></rPr><t>b</t></r></p>`, "ab"},
	{"field codes", Word, `<p><fldChar fldCharType="begin"/><instrText>IF</instrText><t>no</t><fldChar fldCharType="separate"/><t>7</t><fldChar fldCharType="end"/></p>`, "7"},
	{"text box", Word, `<p><t>a</t><Choice><txbxContent><p><t>caja</t></p></txbxContent></Choice><Fallback><p><t>caja</t></p></Fallback><t>b</t></p>`, "ab\ncaja"},
	{"open document", OpenDocument, `<text><tracked-changes><p>no</p></tracked-changes><h>a<s/>b</h><p>c<span>d</span><note><note-citation>1</note-citation><p>nota</p></note> e<annotation><p>no</p></annotation></p></text>`, "a b\ncd e\nnota"},
}

func TestExtract(t *testing.T) {
	for _, c := range slices.Concat(examples, printed) {
		for _, r := range []io.Reader{strings.NewReader(c.input), iotest.OneByteReader(strings.NewReader(c.input))} {
			if got, err := extract(r, c.dialect); got != c.out || err != nil {
				t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.out)
			}
		}
	}
}

func TestPiecesLongerThanTheBuffer(t *testing.T) {
	long := strings.Repeat("añ\u2003", bufferSize)
	words := strings.Repeat("añ ", bufferSize)
	input := `<r a="` + long + `"><!--` + long + `-->` + long + `<![CDATA[` + long + `]]>` +
		strings.Repeat("<d>", 2*maxDepth) + "fin" + strings.Repeat("</d>", 2*maxDepth) + `</r>`
	if got, err := extract(strings.NewReader(input), XML); got != strings.TrimSpace(words+words)+"\nfin" || err != nil {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestRefusals(t *testing.T) {
	laughs := `<!DOCTYPE r [<!ENTITY a "ja">`
	for name := 'b'; name < 'k'; name++ {
		laughs += `<!ENTITY ` + string(name) + ` "` + strings.Repeat("&"+string(name-1)+";", 10) + `">`
	}
	for input, want := range map[string]string{`<r><p>cort`: "truncated", laughs + `]><r>&j;</r>`: "entity expands"} {
		if _, err := extract(strings.NewReader(input), XML); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", input, err, want)
		}
	}
}

func TestCharset(t *testing.T) {
	for head, want := range map[string]string{
		`<?xml version="1.0" encoding='ISO-8859-2'?><r/>`:                          "iso-8859-2",
		`<!-- <meta charset=no> --><meta charset=koi8-r>`:                          "koi8-r",
		`<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=Shift_JIS"/>`: "shift_jis",
		`<meta name="about" content="charset=no"><p>charset=no`:                    "",
	} {
		if got := Charset([]byte(head)); got != want {
			t.Errorf("%s: got %q, want %q", head, got, want)
		}
	}
}

func TestTitle(t *testing.T) {
	for head, want := range map[string]string{
		`<head><script>"<title>no"</script><TITLE>A&ntilde;o 1</TITLE>b`: "Año 1",
		`<html xmlns=x><title><![CDATA[a]]></title>`:                     "a",
		`<title>a<p>no`:             "a",
		`<title/>no`:                "",
		`<p><svg><title>no</title>`: "",
	} {
		if got := Title([]byte(head), HTML); string(got) != want {
			t.Errorf("%s: got %q, want %q", head, got, want)
		}
	}
}

func FuzzExtract(f *testing.F) {
	for _, c := range slices.Concat(examples, printed) {
		f.Add(c.input, uint8(c.dialect))
	}
	f.Fuzz(func(t *testing.T, input string, number uint8) {
		dialect := Dialect(number) % (HOCR + 1)
		text, err := extract(strings.NewReader(input), dialect)
		if err != nil {
			return
		}
		if strings.Contains(text, "  ") || strings.Contains(text, "\n\n") {
			t.Errorf("stray white space in %q", text)
		}
		if utf8.ValidString(input) && !utf8.ValidString(text) {
			t.Errorf("a character was cut in %q", text)
		}
		if again, _ := extract(iotest.OneByteReader(strings.NewReader(input)), dialect); again != text && utf8.ValidString(input) {
			t.Errorf("read in pieces, %q became %q", text, again)
		}
	})
}
