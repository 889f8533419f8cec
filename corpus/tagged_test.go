package corpus_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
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
			if token.Start < end || token.End <= token.Start || token.End > text.Len() || token.Word == "" {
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
		text:   "Sí\n|Va al mar. _\nFin\n|Otro\n",
		tokens: "Sí/lemma=sí/pos=INTJ¶ Va/lemma=ir/pos=VERB/xpos=v/feats=Mood=Ind al/lemma=a/pos=ADP/lemma=el/pos=DET mar/lemma=mar/pos=NOUN ./lemma=./pos=PUNCT¶ _¶ Fin¶ Otro¶",
		about:  "map[]|#amap[author:[Ana] id:[a]]|:21map[id:[a]]",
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
			"<\tS\t<\n</doc>\n<doc>\nb\tN\tb\nshort\n</doc>\n</text>\n",
		text: "AT&T, < !\n<\n|b\n", tokens: "AT&T/pos=N ,/pos=F/lemma=, </pos=S¶ !/pos=F/lemma=!¶ </pos=S/lemma=<° b/pos=N/lemma=b°",
		about: "#1map[id:[1] title:[A & B] year:[1900]]|:18: the columns are word,pos,lemma, but the line has 1|#tmap[id:[t] year:[1900]]",
	},
	{name: "vertical.xml", content: "<doc>\n<s>\nYa\tR\n.\tF\n</s>\n</doc>\n", text: "Ya.\n", tokens: "Ya/pos=R ./pos=F¶"},
	{name: "named.vert", content: "1\tYa\tR\tx\n", columns: "_,word,tag,sense", text: "Ya\n", tokens: "Ya/tag=R/sense=x°"},
	{name: "wide.vert", content: "<s>\na\tb\tc\td\n", about: ":2: it has 4 columns: name them with --columns, as in word,pos,lemma,_"},
	{
		name: "narrow.vert", content: "a\tb\n", columns: "word,pos,lemma",
		about: ":1: the columns are word,pos,lemma, but the line has 2: name them with --columns, with _ for one to leave out",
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
		text:   "Uno\ndel al do mar.\nnota\n",
		tokens: "del/lemma=de/lemma=el al/pos=P/pos=D do/lemma=de/lemma=o mar/lemma=mar¶ .° nota/feats=x¶",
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
