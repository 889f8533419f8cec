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
	expect(t, r.skips, "a.docx/word/lost.htm: missing", "b.docx/word/image: binary data")
}
