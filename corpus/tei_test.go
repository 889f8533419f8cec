package corpus

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var teiLayers = []struct{ name, body, edited, original string }{
	{"choice", "<p>di<choice><reg>j</reg><orig>x</orig></choice>o <choice>\n<sic>qeu</sic>\n<corr>que</corr></choice></p>", "dijo que", "dixo qeu"},
	{"choice of one layer", "<p><choice><orig>a</orig><abbr>b</abbr></choice> <choice><corr>c</corr><reg>d</reg></choice></p>", "a c", "a c"},
	{"pair in a word", "<p><w>\n<orig>eſt</orig>\n<reg>est</reg>\n</w><w><orig>ſeul</orig></w></p>", "est ſeul", "eſt ſeul"},
	{"pair in text", "<p>la <orig>muger</orig><reg>mujer</reg> del <expan>doctor</expan><abbr>Dr</abbr></p>", "la mujer del doctor", "la muger del Dr"},
	{"pair alone", "<p><seg> <sic>a</sic> <corr>b</corr> </seg></p>", "b", "a"},
	{"no pair", "<p>es <orig>vn</orig> <reg>hombre</reg> b<orig>v</orig>eno</p>", "es vn hombre bveno", "es vn hombre bveno"},
	{"marks", "<p><expan>d<am>~</am><ex>ic</ex>ho</expan> <expan><abbr>q<am>;</am></abbr><ex>ue</ex></expan></p>", "dicho que", "d~ho q;"},
	{"cut words", `<p>su<lb type="hyphenInWord"/>pe <lb rend="hyphen"/>rior<lb break="yes" type="inWord"/>y</p>`, "superior\ny", "superior\ny"},
	{"descriptions", "<u>a<vocal><desc>Risas</desc></vocal>b <gap><desc>ilegible</desc></gap> c</u>", "a b c\nRisas", "a b c\nRisas"},
	{"note calls", `<p>mar<hi rend="sup">1</hi> azul<ref target="#n">2</ref> de 3 km<hi rend="sup">2</hi></p>`, "mar azul de 3 km2\n1 2", "mar azul de 3 km2\n1 2"},
	{"too long to see whole", "<choice><orig>" + strings.Repeat("<hi/>", 20_000) + "a</orig><reg>b</reg></choice>", "b", "a"},
}

func TestTEIReadings(t *testing.T) {
	for _, c := range teiLayers {
		for reading, want := range map[string]string{"": c.edited, "original": c.original} {
			r := walk(t, Options{Reading: reading, Stdin: strings.NewReader(inTEI(c.body))}, "-")
			if !slices.Equal(r.texts, []string{want + "\n"}) {
				t.Errorf("%s, reading %q: got %q, want %q", c.name, reading, r.texts, want)
			}
		}
	}
	if err := Walk(t.Context(), nil, Options{Reading: "old"}, nil); err == nil {
		t.Error("an unknown reading was accepted")
	}
}

func teiHeader(title, source string) string {
	return "<teiHeader><fileDesc><titleStmt>" + title + "</titleStmt><sourceDesc>" + source + "</sourceDesc></fileDesc></teiHeader>"
}

const transcript = "<sourceDoc><surface><line>el molino</line><line>viejo</line></surface></sourceDoc>"

var teiFiles = []struct{ name, content, want string }{
	{"transcript first", "<TEI>" + transcript + "<text>El molino viejo</text></TEI>", "-: El molino viejo map[]"},
	{"transcript last", "<TEI><text>El molino viejo</text>" + transcript + "</TEI>", "-: El molino viejo map[]"},
	{"transcript alone", "<TEI><teiHeader/>" + transcript + "<text><body><p/></body></text></TEI>", "-: el molino\nviejo map[]"},
	{
		"corpus", "<teiCorpus>" + teiHeader("<title>C</title><author>A</author>", "") +
			"<TEI xml:id='a'>" + teiHeader("<title>T</title>", "<date>1850</date>") + "<text>uno</text></TEI>" +
			"<teiCorpus><TEI>" + teiHeader("<author>B</author>", "") + "<text>dos</TEI></teiCorpus><TEI><text/></TEI><TEI xml:id='a'><text>tres</text></TEI></teiCorpus>",
		"-#a: uno map[author:[A] date:[1850] title:[T]]|-:2: dos map[author:[B] title:[C]]|-:4: tres map[author:[A] title:[C]]|-:3: no text",
	},
	{"cut corpus", "<teiCorpus><TEI><text>a</text></TEI><TEI><text>b", "-:1: a map[]|-:2: truncated: the XML ends before its root element does"},
	{"cut header", "<TEI><teiHeader><a>", "-: truncated: the XML ends before its root element does"},
	{"quoted TEI", "<TEI><text>a <egXML><TEI><text>b</text></TEI></egXML> c</text></TEI>", "-: a\nb\nc map[]"},
	{
		"play", "<TEI>" + teiHeader("", "<date>1960</date>") +
			`<standOff><listEvent><event type="print" when="1540"/><event type="premiere" when="1531"><desc/></event><event type="birth" when="1490"/></listEvent></standOff><text>a</text></TEI>`,
		"-: a map[date:[1531]]",
	},
	{"century", "<TEI><teiHeader><creation><date>500</date></creation></teiHeader><text>a</text></TEI>", "-: a map[]"},
	{
		"source of a source", "<TEI>" + teiHeader("", `<bibl type="digitalSource"><date>2001</date><bibl type="originalSource"><date>1669</date></bibl></bibl>`) + "<text>a</text></TEI>",
		"-: a map[date:[1669]]",
	},
	{
		"names", "<TEI>" + teiHeader(`<author><name type="short">R</name><name type="full">R, C</name></author><author><persName type="pen">M</persName><persName>P</persName></author>`+
			`<author><persName>X</persName> y <persName>Y</persName></author><author><name type="forename">J</name><name type="surname">K</name></author>`, "") + "<text>a</text></TEI>",
		"-: a map[author:[R, C M X Y J K]]",
	},
}

func TestTEIDocuments(t *testing.T) {
	for _, c := range teiFiles {
		r := walk(t, Options{Stdin: strings.NewReader(c.content)}, "-")
		var got []string
		for i, d := range r.documents {
			got = append(got, fmt.Sprint(d.ID, ": ", strings.TrimSpace(r.texts[i]), " ", d.Fields))
		}
		if got := strings.Join(append(got, r.skips...), "|"); got != c.want {
			t.Errorf("%s:\ngot  %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestTEITextLeftUnread(t *testing.T) {
	content := "<teiCorpus><TEI><text>" + strings.Repeat("<p>abcdefghijklmno</p>", 100_000) + "</text></TEI><TEI><text>z</text></TEI></teiCorpus>"
	var starts []string
	must(t, Walk(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(content)}, func(d *Document) error {
		starts = append(starts, string(d.Text[:1]))
		return nil
	}))
	expect(t, starts, "a", "z")
}

const speakers = `<teiHeader><listPerson><person xml:id="ana" sex="F"><persName type="variant">Anita</persName><persName>Ana</persName></person>
	<person xml:id="gil"><persName><forename>Gil</forename><surname>Paz</surname></persName><sex value="M">varón</sex><birth when="1950"/>
	<affiliation ref="#old" to="2010"/><affiliation ref="#new" from="2011-01-01"/></person></listPerson></teiHeader>`

var regionFiles = []struct{ format, content, want string }{
	{
		"xml", "<TEI>" + speakers + `<sp who="#ana"><speaker>A</speaker><l n="1"><w>b</w><lb/><persName ref="#x #y">c</persName><del>no</del></l></sp></TEI>`,
		`sp{name:[Ana] sex:[F] who:[ana]}"A\nb\nc" speaker"A" l{n:[1]}"b\nc" persName{ref:[x y]}"c"`,
	},
	{
		"xml", "<teiCorpus>" + speakers + "<TEI>" + teiHeader("", `<date when="2015-10-26"/>`) + `<u who="#ana #gil" name="own">a</u><u who="#gil">b</u></TEI></teiCorpus>`,
		`u{affiliation:[new] birth:[1950] name:[own] sex:[F M] who:[ana gil]}"a" u{affiliation:[new] birth:[1950] name:[Gil Paz] sex:[M] who:[gil]}"b"`,
	},
	{
		"xml", `<TEI><sp><note>m</note><p><q>a<note>n <hi>o</hi></note></q> b</p></sp><sp>c</sp></TEI>`,
		`sp"m\na b\nn o" note"m" p"a b\nn o" q"a" note"n o" q"n o" hi"o" sp"c"`,
	},
	{"xml", `<TEI><p>mar<hi rend="sup">1</hi> azul</p></TEI>`, `p"mar azul\n1" hi{rend:[sup]}"1"`},
	{"xml", "<TEI>" + transcript + "</TEI>", `sourceDoc"el molino\nviejo" surface"el molino\nviejo" line"el molino" line"viejo"`},
	{
		"vertical", "<doc id=\"1\">\n<sentence n=\"1\">\na\n<Q>\nb\n</sentence>\n<sentence>\nc\n</Q>\n<pb n=\"1\">\nd\n<pb n=\"2\">\ne\n</doc>\n<doc>\nf\n</doc>\n",
		`doc{id:[1]}"a b\nc d e" s"a b" sentence{n:[1]}"a b" Q"b\nc" s"c d e" sentence"c d e" pb{n:[1]}"d" pb{n:[2]}"e" doc"f"`,
	},
	{
		"conllu", "# newdoc id = d\n# meta::a = b\n# newpar id = p1\n# sent_id = 1\n# text = a\n# speaker = Ana\n1\ta\n\n1\tb\n\n# newpar\n# text_en = C\n1\tc\n",
		`p{id:[p1]}"a b" s{sent_id:[1] speaker:[Ana]}"a" s"b" p"c" s{text_en:[C]}"c"`,
	},
}

func TestRegions(t *testing.T) {
	for _, c := range regionFiles {
		r := walk(t, Options{Format: c.format, Stdin: strings.NewReader(c.content)}, "-")
		var got []string
		for i, d := range r.documents {
			regions := d.Regions()
			slices.SortFunc(regions, func(a, b Region) int { return cmp.Or(a.Start-b.Start, b.End-a.End, strings.Compare(a.Name, b.Name)) })
			for _, region := range regions {
				attributes := ""
				if all := fmt.Sprint(region.Attributes); len(region.Attributes) > 0 {
					attributes = "{" + all[len("map["):len(all)-1] + "}"
				}
				got = append(got, fmt.Sprintf("%s%s%q", region.Name, attributes, r.texts[i][region.Start:region.End]))
			}
		}
		if got := strings.Join(got, " "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func FuzzTEI(f *testing.F) {
	for _, c := range teiLayers[:len(teiLayers)-1] {
		f.Add(inTEI(c.body), true)
	}
	for _, c := range teiFiles {
		f.Add(c.content, false)
	}
	for _, c := range regionFiles {
		f.Add(c.content, false)
	}
	f.Fuzz(checkTEI)
}

// checkTEI checks that regions and tokens lie in the text, and that asking for tokens does not change it.
func checkTEI(t *testing.T, content string, original bool) {
	o := Options{Format: "xml", Stdin: strings.NewReader(content)}
	if original {
		o.Reading = "original"
	}
	plain := walk(t, o, "-")
	o.Stdin, o.Tokens = strings.NewReader(content), true
	r := walk(t, o, "-")
	expect(t, r.texts, plain.texts...)
	for i, d := range r.documents {
		if d.Format != formatTEI {
			continue
		}
		for _, region := range d.Regions() {
			if region.Start < 0 || region.End <= region.Start || region.End > len(r.texts[i]) {
				t.Errorf("%+v is no region of %q", region, r.texts[i])
			}
		}
		end := 0
		for _, token := range d.Tokens() {
			if token.Start < end || token.End < token.Start || token.End > len(r.texts[i]) {
				t.Errorf("%+v is no token of %q", token, r.texts[i])
			}
			end = token.End
		}
	}
}

func TestRandomTEI(t *testing.T) {
	tags := strings.Split(`w|w lemma="a"|w part="I"|w part="F"|pc|s|p|l|note|desc|choice|orig|reg|am|ex|expan|hi rend="sup"|ref|sp who="#a"|ana|cell|del|sourceDoc|TEI|teiHeader`, "|")
	texts := []string{"mar", "é", " ", "-", "1", "d'", "&amp;", "<lb/>", "<pb/>", "<w/>", "</p>", "<reg>", `<lb break="no"/>`}
	r := rand.New(rand.NewPCG(21, 22))
	var soup func(depth int) string
	soup = func(depth int) (xml string) {
		for range 1 + r.IntN(4) {
			if tag := tags[r.IntN(len(tags))]; depth > 0 && r.IntN(3) > 0 {
				xml += "<" + tag + ">" + soup(depth-1) + "</" + strings.Fields(tag)[0] + ">"
			} else {
				xml += texts[r.IntN(len(texts))]
			}
		}
		return xml
	}
	for i := range 200 {
		content := "<TEI>" + soup(5) + "<choice><orig><w pos='a'>b</w>" + soup(2) + "</orig><reg>" + soup(3) + "</reg></choice></TEI>"
		if checkTEI(t, content, i%2 == 0); t.Failed() {
			t.Fatal(content)
		}
	}
}
