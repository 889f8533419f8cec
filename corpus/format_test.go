package corpus

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// described gives each document as "format encoding extracted text".
func (r result) described() (list []string) {
	for i, d := range r.documents {
		list = append(list, fmt.Sprintf("%s %s %t %s", d.Format, d.Encoding, d.Extracted, strings.TrimSuffix(r.texts[i], "\n")))
	}
	return list
}

func TestFormats(t *testing.T) {
	const page = "<!DOCTYPE html><p>año"
	for _, c := range []struct{ name, content, want string }{
		{"a.HTM", "<p>en el a\xf1o", "html windows-1252 true en el año"},
		{"unnamed-page", page, "html utf-8 true año"},
		{"titled.html", "<title> Un\n día</title>año", "html utf-8 true Un día\naño"},
		{"headed.html", "<title>Un día</title><h1>1. Un día</h1>", "html utf-8 true 1. Un día"},
		{"empty.html", "", "html utf-8 false "},
		{"source.txt", page, "text utf-8 false " + page},
		{"fragment", "<p>año", "text utf-8 false <p>año"},
		{"wide", restore(t, page, "utf-16le-bom"), "html utf-16le-bom true año"},
		{"declared.html", "<meta charset=windows-1251>\xec\xe8\xf0", "html windows-1251 true мир"},
		{"japanese.html", "<meta charset=Shift_JIS>\x93\x8c\x8b\x9e", "html shift_jis true 東京"},
		{"a.srt", "1\n00:00:01,000 --> 00:00:02,000\n<i>el a\xf1o de la casa</i>", "subtitles windows-1252 true el año de la casa"},
		{"captions", restore(t, "WEBVTT\n\n00:01.000 --> 00:02.000\naño", "utf-16le-bom"), "subtitles utf-16le-bom true año"},
		{"7.emlx", "12\nSubject: mar<?xml?><plist/>", "mail utf-8 true mar"},
		{"styled.docx", zipped(t, "word/styles.xml", `<styles><style styleId="Llamada"><rPr><vertAlign val="superscript"/></rPr></style></styles>`,
			"word/document.xml", `<p><r><t>casa</t></r><r><rPr><rStyle val="Llamada"/></rPr><t>1</t></r><r><t> blanca</t></r></p>`), "docx utf-8 true casa blanca\n1"},
		{"converted.html", "<meta charset=iso-8859-1>año", "html utf-8 true año"},
		{"misdeclared.html", "<meta charset=utf-8>a\xf1o", "html windows-1252 true año"},
		{"quotes.html", "<meta charset=latin1>\x93a\x94", "html windows-1252 true “a”"},
		{"a.xml", "<?xml version='1.0' encoding='ISO-8859-2'?><r>\xb3\xf3d\xbc</r>", "xml iso-8859-2 true łódź"},
		{"novel", "<TEI><teiHeader>no</teiHeader><text>año</text></TEI>", "tei utf-8 true año"},
		{"ver.1.gz", gzipped(t, ".TH VER 1\n\\fBa\\(~no"), "man utf-8 true VER(1)\naño"},
		{"a.txt.gz", gzipped(t, "el a\xf1o ") + gzipped(t, "nuevo") + "\x00\x00", "text windows-1252 true el año nuevo"},
		{"a.md.zst", zstded(t, "# año"), "markdown utf-8 true # año"},
		{"a.html.gz", gzipped(t, "<b>año"), "html utf-8 true año"},
		{"unnamed-bzip2", bzipped, "text utf-8 true una araña"},
		{"a.md.xz", xzed + "\x00\x00\x00\x00" + xzed, "markdown utf-8 true la vieja fábrica\nla vieja fábrica"},
		{"a.doc", `{\rtf1 a\'f1o}`, "rtf utf-8 true año"},
		{"plain.rtf", "año", "text utf-8 false año"},
		{"page.rtf", page, "html utf-8 true año"},
		{"wide.rtf", restore(t, `{\rtf1 año}`, "utf-16le-bom"), "rtf utf-8 true año"},
		{"already-unpacked.gz", "año", "text utf-8 false año"},
		{"BZh", "BZh9 no es bzip2", "text utf-8 false BZh9 no es bzip2"},
		{"a.epub", book(t, "z.xhtml", "<p>antes"), "epub utf-8 true antes\ndespués"},
		{"unnamed-docx", wordFile(t), "docx utf-8 true cuerpo\nnota"},
		{"a.odt", zipped(t, "mimetype", "", "content.xml", "<text:p>año</text:p>"), "odt utf-8 true año"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inTree(t, map[string]string{c.name: c.content})
			r := walk(t, Options{}, c.name)
			expect(t, r.ids, c.name)
			expect(t, r.described(), c.want)
			expect(t, r.skips)
		})
	}
}

func TestEncodingOptionOverridesDeclarationsButNotBundles(t *testing.T) {
	inTree(t, map[string]string{"a.html": "<meta charset=koi8-r>a\xf1o", "b.epub": book(t, "z.xhtml", "él")})
	expect(t, walk(t, Options{Encoding: "latin1"}, ".").texts, "año\n", "él\ndespués\n")
}

func TestUnreadableFormatsAreSkipped(t *testing.T) {
	packed := gzipped(t, "una frase cualquiera")
	for _, c := range []struct{ name, content, want string }{
		{"a.gz", packed[:len(packed)-3], "truncated gzip data"},
		{"b.gz", packed[:len(packed)-8] + "12345678", "damaged gzip data: gzip: invalid checksum"},
		{"a.bz2", bzipped[:20], "truncated bzip2 data"},
		{"a.zst", zstded(t, "una frase")[:12], "truncated zstd data"},
		{"a.xz", xzed[:len(xzed)-12], "truncated xz data"},
		{"b.xz", strings.Replace(xzed, "vieja", "nueva", 1), "damaged xz data: xz: data is corrupt"},
		{"a.docx", wordFile(t)[:100], errNotZip.Error()},
		{"b.docx", zipped(t, "other", "x"), `its part "word/document.xml": missing`},
		{"a.odt", zipped(t, "content.xml", "?", odfManifest, "<m:encryption-data/>"), "encrypted"},
		{"a.epub", book(t, epubEncryption, `<CipherReference URI="z.xhtml"/>`), "encrypted (DRM)"},
		{"a.html", "<script>x</script>", "no text"},
		{"a.xml", "<r><p>cor", "truncated: the XML ends before its root element does"},
		{"a.pdf", "Not found", errNotPDF.Error()},
	} {
		t.Run(c.name, func(t *testing.T) {
			inTree(t, map[string]string{c.name: c.content, "z.txt": "sigue"})
			r := walk(t, Options{}, ".")
			expect(t, r.skips, c.name+": "+c.want)
			expect(t, r.ids, "z.txt")
		})
	}
}

func TestBookWithoutAChapterKeepsTheRest(t *testing.T) {
	inTree(t, map[string]string{"a.epub": book(t)})
	r := walk(t, Options{}, ".")
	expect(t, r.skips, "a.epub/z.xhtml: missing")
	expect(t, r.texts, "después\n")
}

func TestLargeDocumentsStream(t *testing.T) {
	const count = headSize / 8
	inTree(t, map[string]string{"a.xml.gz": gzipped(t, "<r>"+strings.Repeat("<p>otro año</p>", count)+"</r>"), "b.txt": "sigue"})
	expect(t, walk(t, Options{}, ".").texts, strings.Repeat("otro año\n", count), "sigue")

	var streamed []string
	must(t, Walk(t.Context(), []string{"."}, Options{}, func(d *Document) error {
		streamed = append(streamed, fmt.Sprint(d.Rest != nil)) // and left unread
		return nil
	}))
	expect(t, streamed, "true", "false")
}

func TestPDF(t *testing.T) {
	needPDFTool(t)
	good := pdfFile("un a\xf1o")
	inTree(t, map[string]string{"-a.pdf": good, "b.zip": zipped(t, "unnamed", good), "cut.pdf": good[:60], "scan.pdf": pdfFile("")})
	r := walk(t, Options{}, ".")
	expect(t, r.described(), "pdf utf-8 true un año", "pdf utf-8 true un año")
	if len(r.skips) != 2 || !strings.HasPrefix(r.skips[0], "cut.pdf: pdftotext cannot read it") || r.skips[1] != "scan.pdf: "+errScanned.Error() {
		t.Errorf("skipped %q", r.skips)
	}
}

func TestPDFWithoutAWorkingTool(t *testing.T) {
	inTree(t, map[string]string{"a.pdf": pdfFile("a")})
	sleep, err := exec.LookPath("sleep")
	tools := t.TempDir()
	t.Setenv("PATH", tools)
	expect(t, walk(t, Options{}, ".").skips, "a.pdf: "+errNoPDFTool.Error())

	if err != nil || runtime.GOOS == "windows" {
		return
	}
	must(t, os.WriteFile(filepath.Join(tools, "pdftotext"), []byte("#!/bin/sh\nexec "+sleep+" 600\n"), 0o755))
	defer func(usual time.Duration) { pdfPatience = usual }(pdfPatience)
	pdfPatience = time.Millisecond
	expect(t, walk(t, Options{}, ".").skips, "a.pdf: "+errStalled.Error())
}

func TestFormatOption(t *testing.T) {
	files := map[string]string{
		"a.html": "<meta charset=koi8-r><p>a\xf1o", "b.gz": gzipped(t, "año"), "c.docx": wordFile(t), "d.pdf": pdfFile("a"),
		"e.jsonl": `{"text":"a"}`, "f.bin": "\x00\x01\x02\x03\x04\xff", "g": envelope + "To: a\n",
	}
	inTree(t, files)
	r := walk(t, Options{Format: "text"}, ".")
	if len(r.documents) != len(files) {
		t.Errorf("got %q, skipped %q", r.ids, r.skips)
	}
	for i, d := range r.documents {
		if d.Format != "text" || d.Extracted || restore(t, r.texts[i], d.Encoding) != files[d.ID] {
			t.Errorf("%s: %s, extracted %t, %q", d.ID, d.Format, d.Extracted, r.texts[i])
		}
	}

	inTree(t, map[string]string{"a.txt": "<p>uno", "b.txt.gz": gzipped(t, "<p>dos"), "c.docx": wordFile(t)})
	expect(t, walk(t, Options{Format: "html"}, ".").texts, "uno\n", "dos\n", "cuerpo\nnota\n")
	if err := Walk(t.Context(), nil, Options{Format: "doc"}, nil); err == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestEncodingOptionTakesWhatDocumentsDeclare(t *testing.T) {
	for encoding, c := range map[string][2]string{
		"cp850": {"ni\xa4o", "text ibm850 false niño"}, "MacRoman": {"ni\x96o", "text macintosh false niño"},
		"koi8-r": {"\xcd\xc9\xd2", "text koi8-r false мир"}, "Shift_JIS": {"\x93\x8c\x8b\x9e", "text shift_jis true 東京"},
	} {
		expect(t, walk(t, Options{Encoding: encoding, Stdin: strings.NewReader(c[0])}, "-").described(), c[1])
	}
}
