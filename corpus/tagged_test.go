package corpus_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus"
)

// readAnnotated describes the documents and skips of one file, and checks that their
// tokens are in order and come no later than their text.
func readAnnotated(t *testing.T, path string, options corpus.Options) (texts, tokens, about []string) {
	t.Helper()
	options.Tokens = true
	options.Skipped = func(s corpus.Skip) error {
		about = append(about, strings.TrimPrefix(s.String(), path))
		return nil
	}
	options.Warned = func(w corpus.Warning) { about = append(about, strings.TrimPrefix(w.String(), path)) }
	err := corpus.Walk(context.Background(), []string{path}, options, func(d *corpus.Document) error {
		if d.Tokens == nil {
			return nil
		}
		text, all := bytes.NewBuffer(bytes.Clone(d.Text)), d.Tokens()
		for more := d.Rest != nil; more; {
			before := text.Len()
			_, err := io.CopyN(text, d.Rest, 5000)
			late := d.Tokens()
			if len(late) > 0 && late[0].Start < before {
				t.Fatalf("the token at %d came after %d bytes", late[0].Start, before)
			}
			all, more = append(all, late...), err == nil
		}
		end := 0
		for _, token := range all {
			if token.Start < end || token.End < token.Start || token.End == token.Start && token.Start != end || token.End > text.Len() || token.Word == "" {
				t.Fatalf("%+v follows a token that ends at %d, in %d bytes", token, end, text.Len())
			}
			shown := token.Word + strings.ReplaceAll(strings.TrimSuffix("\n"+token.Attributes, "\n"), "\n", "/")
			if token.EndsSentence {
				shown += "¶"
			} else if !token.InSentence {
				shown += "°"
			}
			tokens, end = append(tokens, shown), token.End
		}
		for _, r := range d.Regions() {
			if r.Name == "" || r.Start < 0 || r.End <= r.Start || r.End > text.Len() {
				t.Fatalf("%+v is no region of %d bytes", r, text.Len())
			}
		}
		texts, about = append(texts, text.String()), append(about, fmt.Sprint(strings.TrimPrefix(d.ID, path), d.Fields))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts, tokens, about
}

// conllu fills in the last columns of lines that have spaces between the first ones.
func conllu(lines ...string) string {
	for i, line := range lines {
		if columns := strings.Fields(line); len(columns) > 1 && line[0] != '#' {
			misc := "_"
			if last := len(columns) - 1; columns[last] == "+" {
				columns, misc = columns[:last], "SpaceAfter=No"
			}
			lines[i] = strings.Join(append(append(columns, slices.Repeat([]string{"_"}, 9-len(columns))...), misc), "\t")
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

func teiBody(body string) string { return "<TEI><text><body>" + body + "</body></text></TEI>" }

func prettyPrinted(words string) string {
	return teiBody("<p>\n<w>\n  " + strings.Join(strings.Fields(words), "\n </w>\n <w>\n  ") + "\n </w>\n</p>")
}

var annotatedFiles = []struct {
	name, content, columns string
	text, tokens, about    string // the last two are not compared if empty
}{
	{
		name: "documents.conllu",
		content: conllu("1 Sí sí INTJ", "", "# newdoc id = a", "# meta::author = Ana", "# sent_id = 1", "# newpar", "1 Va ir VERB v Mood=Ind", "2-3 al",
			"2 a a ADP", "3 el el DET", "3.1 va ir VERB", "4 mar mar NOUN +", "5 . . PUNCT", "", "# note = none", "1 _", "", "# newpar", "1 Fin", "",
			"# newdoc id = a", "1 Otro"),
		text: "Sí\n|Va al mar. _\nFin\n|Otro\n",
		tokens: "Sí/lemma=sí/pos=INTJ¶ Va/lemma=ir/pos=VERB/xpos=v/feats=Mood=Ind/Mood=Ind a/lemma=a/pos=ADP/contraction=al el/lemma=el/pos=DET/contraction=al " +
			"mar/lemma=mar/pos=NOUN ./lemma=./pos=PUNCT¶ _¶ Fin¶ Otro¶",
		about: "map[]|#amap[author:[Ana] id:[a]]|:21map[id:[a]]",
	},
	{name: "by content", content: conllu("# text = Oui , l'an!", "1 Oui", "2 ,", "3 l'", "4 an", "5 !"), text: "Oui , l'an!\n"},
	{name: "unspaced.conllu", content: conllu("1 ¿", "2 Ya", "3 ?", "1 No"), text: "¿Ya?\nNo\n", tokens: "¿ Ya ?¶ No¶"},
	{
		name: "malformed.conllu", content: conllu("1 a", "broken", "x b", "2 c"), text: "a c\n",
		about: ":2: a line of CoNLL-U has 10 columns with tabs between them, and this has 1|:3: the first column is not a number such as 3, 3-4 or 3.1|map[]",
	},
	{name: "long.conllu", content: conllu("1 a", "2 "+strings.Repeat("b", 70_000), "3 c"), text: "a c\n", about: ":2: the line is longer than 64 KiB|map[]"},
	{
		name: "structure.vrt",
		content: "<text year='1900' id=\"t\">\n<doc id=\"1\" title=\"A &amp; B\">\n<p>\n<s>\nAT&T\tN\t<unknown>\n<g/>\n,\tF\t,\n&lt;\tS\t_\n</s>\n<s>\n!\tF\t!\n</s>\n</p>\n" +
			"<\tS\t<\n</doc>\n<doc>\nb\tN\tb\nshort\n1\t2\t3\t4\n</doc>\n</text>\n",
		text: "AT&T, < !\n<\n|b short\n", tokens: "AT&T/pos=N ,/pos=F/lemma=, </pos=S¶ !/pos=F/lemma=!¶ </pos=S/lemma=<° b/pos=N/lemma=b° short°",
		about: "#1map[id:[1] title:[A & B] year:[1900]]|:19: the columns are word,pos,lemma, but the line has 4|#tmap[id:[t] year:[1900]]",
	},
	{name: "vertical.xml", content: "<doc>\n<s>\nYa\tR\n.\tF\n</s>\n</doc>\n", text: "Ya.\n", tokens: "Ya/pos=R ./pos=F¶"},
	{name: "named.vert", content: "1\tYa\tR\tx\n", columns: "_,word,tag,sense", text: "Ya\n", tokens: "Ya/tag=R/sense=x°"},
	{name: "wide.vert", content: "<s>\na\tb\tc\td\n", about: ":2: it has 4 columns: name them with --columns, as in word,pos,lemma,_"},
	{name: "narrow.xml", content: "<s>\nLos\tD\nbarcos\tN\tbarco\nvan\tV\tir\t\nya\t\tya\n</s>\n", text: "Los barcos van ya\n", tokens: "Los/pos=D barcos/pos=N/lemma=barco van/pos=V/lemma=ir ya/lemma=ya¶"},
	{
		name: "korp",
		content: "<!-- #vrt positional-attributes: word ref lemma upos msd lex/ spaces -->\n<text id=\"t\" genre=\"|a|b|\">\n<paragraph>\n<sentence>\n" +
			"Ya\t1\tya\tADV\tDeg=Pos|X=1\t|ya..1|ya..2|\tSpaceAfter=No\n-\t2\t-\tPUNCT\t_\t|\t_\n</sentence>\n<sentence>\n!\t1\t__UNDEF__\tPUNCT\t_\t|\t_\n</sentence>\n</paragraph>\n</text>\n",
		text:   "Ya- !\n",
		tokens: "Ya/lemma=ya/upos=ADV/msd=Deg=Pos/msd=X=1/lex=ya..1/lex=ya..2/spaces=SpaceAfter=No/pos=ADV/Deg=Pos/X=1 -/lemma=-/upos=PUNCT/pos=PUNCT¶ !/upos=PUNCT/pos=PUNCT¶",
		about:  "#tmap[genre:[a b] id:[t]]",
	},
	{name: "overruled.vrt", content: "<!-- #vrt positional-attributes: word lemma -->\na\tb\n", columns: "_,word", text: "b\n", tokens: "b°"},
	{name: "lempos.vert", content: "ex-wives\tNNS\tex-wife-n\n.\tSENT\t.-x\n", text: "ex-wives.\n", tokens: "ex-wives/pos=NNS/lempos=ex-wife-n/lemma=ex-wife° ./pos=SENT/lempos=.-x/lemma=.°"},
	{name: "bars.vert", content: "do\tP|D\tde|o\n|\tF\t|\n", text: "do |\n", tokens: "do/pos=P/pos=D/lemma=de/lemma=o° |/pos=F/lemma=|°", about: "map[]"},
	{
		name: "swapped.vert", content: "Los\tel\tDET\nbarcos\tbarco\tNOUN\nsalieron\tsalir\tVERB\n", text: "Los barcos salieron\n",
		about: "map[]|: its columns look swapped, with lemmas in that of pos: give --columns word,lemma,pos",
	},
	{
		name: "numbered.vert", content: "1\ta\tX\n2\tb\tX\n3\tc\tX\n", text: "1 2 3\n",
		about: "map[]|: its words are all numbers: --columns names the columns, with _ for one to leave out",
	},
	{
		name: "speeches.vert", content: "<all>\n<speech id=\"a\" party=\"V\">\n<s n=\"1\">\nuno\n</s>\n<s n=\"2\">\ndos\n</s>\n</speech>\n<speech party=\"A\">\ntres\n</speech>\n</all>\n",
		text: "uno\ndos\n|tres\n", about: "#amap[id:[a] party:[V]]|:10map[party:[A]]",
	},
	{name: "names.vert", content: "con\n<ne type=\"x\">\nAna\n</ne>\nya\n", text: "con Ana ya\n", about: "map[]"},
	{
		name: "plus", content: "# global.columns = ID UPOS FORM FEATS DEPREL PARSEME:MWE\n1\tV\tDa\tNumber[psor]=Sing\troot\t1:LVC\n2\tN\tfe\t_\tobj\t*\n3\tF\t.\n",
		text: "Da fe.\n", tokens: "Da/pos=V/feats=Number[psor]=Sing/deprel=root/parseme_mwe=1:LVC/Number_psor=Sing fe/pos=N/deprel=obj ./pos=F¶",
	},
	{name: "unnumbered.conllup", content: "# global.columns = FORM UPOS\na\tX\n#\tSYM\n\nb\tX\n", text: "a #\nb\n", tokens: "a/pos=X #/pos=SYM¶ b/pos=X¶"},
	{name: "formless.conllup", content: "# global.columns = ID UPOS\n1\tX\n", about: ":2: its global.columns has no FORM, so there is no text"},
	{
		name: "txm.xml", content: teiBody("<w id='w1' n='1'>\n<txm:form>Les</txm:form>\n<txm:ana type='#frpos'>DET</txm:ana><txm:ana type='#frlemma'>le</txm:ana></w><w><txm:form>ans</txm:form></w>"),
		text: "Les ans\n", tokens: "Les/frpos=DET/pos=DET/frlemma=le/lemma=le° ans°",
	},
	{
		name: "attributes.xml", content: teiBody(`<w xml:id="a" xmlns:x="u" norm="A" lemmaRef="r" msd="UPosTag=N|NOMB.=s">a</w><w x:upos="V" word="no">b</w><w ana="mte:Nc">c</w><w pos="P" ttpos="Q">d</w>`),
		text:   "a b c d\n",
		tokens: "a/norm=A/lemmaRef=r/msd=UPosTag=N|NOMB.=s/feats=UPosTag=N|NOMB.=s/UPosTag=N/pos=N/NOMB=s° b/upos=V/pos=V° c/ana=mte:Nc/pos=Nc° d/pos=P/ttpos=Q°",
	},
	{
		name: "fragments.xml",
		content: teiBody(`<l><w part="I" lemma="a">su</w> <lb/><w part="M">pe</w></l><l><w part="F" lemma="a" pos="A">rior</w> <w part="I">ca</w><pc>-</pc><lb/><w part="F">sa</w> ` +
			`<w part="I">no</w> <w>hay</w> <w part="F">fin</w></l>`),
		text: "superior ca-\nsa no hay fin\n", tokens: "superior/lemma=a/pos=A° ca-\nsa° no° hay° fin°",
	},
	{
		name: "lent.xml",
		content: teiBody(`<s><choice><orig><w lemma="il">Il</w><w lemma="être">eſtoit</w><w lemma="de">d'</w><w lemma="y">icy</w><pc pos="F">,</pc><w lemma="x">ores</w><pc>.</pc></orig>` +
			`<reg>Il <hi>é</hi>tait d'ici, à présent.</reg></choice> <choice><abbr><w lemma="z">M</w></abbr><expan><w>Monsieur</w></expan></choice></s>`),
		text: "Il était d'ici, à présent. Monsieur\n", tokens: "Il/lemma=il était/lemma=être d'/lemma=de ici/lemma=y ,/pos=F à présent . Monsieur/lemma=z¶",
	},
	{
		name: "noted.xml", content: teiBody(`<p>a<note><s><w>al<w norm="a"/><w norm="el"/></w></s> b</note></p>`),
		text: "a\nal b\n", tokens: "a/norm=a/contraction=al el/norm=el/contraction=al¶",
	},
	{name: "speech.xml", content: prettyPrinted(`— ¿ Vienes ? — dijo — . Es " tarde " ( muy tarde ) , « sí » ...`), text: "—¿Vienes? —dijo—. Es \"tarde\" (muy tarde), «sí»...\n"},
	{name: "elisions.xml", content: prettyPrinted(`l' home d ' ahir un po' di John 's disse -lhe într- o`), text: "l'home d'ahir un po' di John's disse-lhe într-o\n"},
	{name: "spaced.xml", content: teiBody("<w>a</w> <w>b</w> <pc>,</pc> <w>c</w>"), text: "a b, c\n"},
	{name: "recorded.xml", content: teiBody("<w>Oui</w> <pc>!</pc> <w>a</w> <w>b</w> <w>da</w><w>me</w><pc>,</pc> <w>c</w>"), text: "Oui ! a b dame, c\n"},
	{name: "join.xml", content: teiBody("<w>Oui</w>\n<pc>!</pc>\n<w join='right'>a</w>\n<pc>,</pc>\n<w>da</w>\n<w join='left'>me</w>"), text: "Oui ! a, dame\n"},
	{name: "marked.xml", content: teiBody("<w>Oui</w>\n<c> </c>\n<pc>!</pc>\n<c> </c>\n<w>a</w>\n<pc>/</pc>\n<w>b</w>"), text: "Oui ! a/b\n"},
	{
		name: "parts.xml",
		content: teiBody(`<head>Uno</head><p><s><w>del<w lemma="de"/><w lemma="el"/></w><note><s><w msd="x">nota</w></s></note>` +
			"<w>\n<w pos='P'>\na\n</w>\n<w pos='D'>\nl\n</w>\n</w><w>do<w lemma='de'>de</w><w lemma='o'>o</w></w>" +
			`<choice><sic><w lemma="no">mra</w></sic><corr><w lemma="mar">mar</w></corr></choice></s><pc>.</pc></p>`),
		text: "Uno\ndel al do mar.\nnota\n",
		tokens: "de/lemma=de/contraction=del el/lemma=el/contraction=del a/pos=P/contraction=al l/pos=D/contraction=al " +
			"de/lemma=de/contraction=do o/lemma=o/contraction=do mar/lemma=mar¶ .° nota/msd=x/feats=x/pos=x¶",
	},
}

func TestAnnotatedFiles(t *testing.T) {
	for _, c := range annotatedFiles {
		var zipped bytes.Buffer
		z := gzip.NewWriter(&zipped)
		if _, err := io.WriteString(z, "\ufeff"+strings.ReplaceAll(c.content, "\n", "\r\n")); err != nil || z.Close() != nil {
			t.Fatal("cannot compress")
		}
		for name, content := range map[string]string{c.name: c.content, c.name + ".gz": zipped.String()} {
			path := filepath.Join(t.TempDir(), name)
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			texts, tokens, about := readAnnotated(t, path, corpus.Options{Columns: strings.FieldsFunc(c.columns, func(r rune) bool { return r == ',' })})
			if got := strings.Join(texts, "|"); got != c.text {
				t.Errorf("%s: text %q, want %q", name, got, c.text)
			}
			if got := strings.Join(tokens, " "); got != c.tokens && c.tokens != "" {
				t.Errorf("%s: tokens\n%s, want\n%s", name, got, c.tokens)
			}
			if got := strings.Join(about, "|"); got != c.about && c.about != "" {
				t.Errorf("%s: documents\n%s, want\n%s", name, got, c.about)
			}
		}
	}
}

func TestTokensKeepUpWithLongText(t *testing.T) {
	const sentences = 3000
	word := strings.Repeat("a", 500)
	content := teiBody(strings.Repeat("<p><s><w>"+word+"</w><note><w>n</w></note><pc>.</pc></s></p>", sentences) + "<s><w>z</w>" + strings.Repeat(" b", 50_000) + "</s>")
	_, tokens, _ := readAnnotated(t, "-", corpus.Options{Stdin: strings.NewReader(content), Format: "xml"})
	if want := append(slices.Repeat([]string{word, ".¶", "n°"}, sentences), "z¶"); !slices.Equal(tokens, want) {
		t.Errorf("got %d tokens, which differ from the %d written", len(tokens), len(want))
	}
}

func TestBadColumnNames(t *testing.T) {
	for _, names := range []string{"pos,lemma", "word,word", "word,", "word,a=b", "word,1st"} {
		if err := corpus.Walk(context.Background(), nil, corpus.Options{Columns: strings.Split(names, ",")}, nil); err == nil {
			t.Errorf("%q was accepted", names)
		}
	}
}

func FuzzAnnotated(f *testing.F) {
	formats := []string{"conllu", "vertical", "xml"}
	for _, c := range annotatedFiles {
		for format := range formats {
			f.Add(c.content[:min(len(c.content), 2000)], uint8(format))
		}
	}
	f.Fuzz(func(t *testing.T, content string, format uint8) {
		readAnnotated(t, "-", corpus.Options{Stdin: strings.NewReader(content), Format: formats[int(format)%len(formats)]})
	})
}

// A line that has come before is not read again, however many others lie between.
func TestRepeatedLinesGiveTheSameTokens(t *testing.T) {
	const kinds = 50_000
	var file strings.Builder
	var want []corpus.Token
	r := rand.New(rand.NewPCG(5, 6))
	file.WriteString("<s>\n")
	for i := range 3 * kinds {
		n := r.IntN(1 + r.IntN(kinds))
		word, lemma, second := fmt.Sprint("w", n/2), fmt.Sprint("l", n, strings.Repeat("o", n%300/290*n%300)), "pos"
		if i == 2*kinds {
			file.WriteString("<!-- #vrt positional-attributes: word tag lemma -->\n")
		}
		if i >= 2*kinds {
			second = "tag"
		}
		fmt.Fprintf(&file, "%s\tA|B&amp;\t%s\n", word, lemma)
		want = append(want, corpus.Token{Word: word, Attributes: fmt.Sprintf("%s=A\n%[1]s=B&\nlemma=%s\n", second, lemma)})
	}
	var got []corpus.Token
	o := corpus.Options{Format: "vertical", Tokens: true, Stdin: strings.NewReader(file.String())}
	err := corpus.Walk(t.Context(), []string{"-"}, o, func(d *corpus.Document) error {
		got = d.Tokens()
		_, err := io.Copy(io.Discard, cmp.Or[io.Reader](d.Rest, strings.NewReader("")))
		got = append(got, d.Tokens()...)
		return err
	})
	if err != nil || len(got) != len(want) {
		t.Fatalf("%d tokens, want %d: %v", len(got), len(want), err)
	}
	for i := range want {
		if got[i].Word != want[i].Word || got[i].Attributes != want[i].Attributes {
			t.Fatalf("token %d is %+v, want %+v", i, got[i], want[i])
		}
	}
}
