package corpus

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// withChunks returns a DOCX that embeds files, given as names and contents in turn.
// One without content is missing.
func withChunks(t *testing.T, files ...string) string {
	var body, links string
	members := []string{ooxmlTypes, `<Types><Override PartName="/word/a.dat" ContentType="text/html"/></Types>`}
	for file := range slices.Chunk(files, 2) {
		body += fmt.Sprintf(`<w:altChunk r:id="id%s"/>`, file[0])
		links += fmt.Sprintf(`<Relationship Id="id%s" Type="http://x/aFChunk" Target="%[1]s"/>`, file[0])
		if file[1] != "" {
			members = append(members, "word/"+file[0], file[1])
		}
	}
	return zipped(t, append(members,
		"word/document.xml", `<w:body><w:p><w:t>antes</w:t></w:p>`+body+`<w:p><w:t>después</w:t></w:p></w:body>`,
		"word/_rels/document.xml.rels", "<Relationships>"+links+"</Relationships>")...)
}

func TestChunks(t *testing.T) {
	long := strings.Repeat("un año\n", headSize/4)
	inTree(t, map[string]string{
		"a.docx": withChunks(t, "a.dat", "<table><tr><td>a\xf1o<td>b</table>", "lost.htm", "", "c.docx", wordFile(t), "blank.htm", "<p>"),
		"b.docx": withChunks(t, "long.txt", long, "image", "\x00\x01\x02\x03\x04"),
	})
	r := walk(t, Options{}, ".")
	expect(t, r.texts, "antes\naño\tb\ncuerpo\nnota\ndespués\n", "antes\n"+long+"después\n")
	expect(t, r.skips, "a.docx/word/lost.htm: missing", "b.docx/word/image: binary data, or text that needs --encoding")
}

func TestChunksOfOtherFormats(t *testing.T) {
	page := "MIME-Version: 1.0\n" + multipart("related",
		"Content-Type: text/html; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n<p>a=C3=B1o",
		"Content-Type: image/png\nContent-Transfer-Encoding: base64\n\nAAECAwQF",
		"Content-Type: text/css\n\np {}")
	inTree(t, map[string]string{"a.docx": withChunks(t, "b.mht", page, "c.rtf", `{\rtf1 d\'eda`)})
	r := walk(t, Options{}, ".")
	expect(t, r.texts, "antes\naño\ndía\ndespués\n")
	expect(t, r.skips)
	if len(r.warnings) != 1 || !strings.HasPrefix(r.warnings[0], "a.docx/word/c.rtf: ") {
		t.Errorf("the RTF is cut short, but the warnings are %q", r.warnings)
	}
}

// FuzzChunk checks that no embedded file stops a walk.
func FuzzChunk(f *testing.F) {
	f.Add("<table><td>a<td>b", `{\rtf1 a}`)
	f.Fuzz(func(t *testing.T, page, other string) {
		r := walk(t, Options{Stdin: strings.NewReader(withChunks(t, "a.dat", page, "b", other))}, "-")
		if len(r.texts) != 1 || !strings.HasPrefix(r.texts[0], "antes\n") || !strings.HasSuffix(r.texts[0], "\ndespués\n") {
			t.Errorf("got %q and the skips %q", r.texts, r.skips)
		}
	})
}
