package corpus

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// bzipped is "una araña\n". The standard library cannot write bzip2.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x65\x2f\xd2\x93\x00\x00\x04\x51\x8c\x00\x10\x40\x00\x20\x01\x12\x00\x20\x00\x08\x00\x20\x00\x31\x0c\x08\x20\xd3\x35\x0a\x86\xe1\x0e\x5e\x2e\xe4\x8a\x70\xa1\x20\xca\x5f\xa5\x26"

// xzed is "la vieja fábrica\n".
const xzed = "\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\x41\x9c\x01\x00\x11\x6c\x61\x20\x76\x69\x65\x6a\x61\x20\x66\xc3\xa1\x62\x72\x69\x63\x61\x0a\x00\x00\x00\x56\x53\x37\x88\xea\x8f\xc7\xbb\x00\x01\x2a\x12\x4b\x08\x54\xbc\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a"

func writeAll(t testing.TB, w io.WriteCloser, content string) {
	t.Helper()
	_, err := io.WriteString(w, content)
	must(t, err)
	must(t, w.Close())
}

func gzipped(t testing.TB, content string) string {
	var out bytes.Buffer
	writeAll(t, gzip.NewWriter(&out), content)
	return out.String()
}

func zstded(t testing.TB, content string) string {
	var out bytes.Buffer
	w, err := zstd.NewWriter(&out)
	must(t, err)
	writeAll(t, w, content)
	return out.String()
}

// zipped takes names and contents in turn. A member called "locked" is marked as
// encrypted.
func zipped(t testing.TB, members ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		header := &zip.FileHeader{Name: member[0], Method: zip.Deflate}
		if header.Name == "locked" {
			header.Flags = 1
		}
		w, err := archive.CreateHeader(header)
		must(t, err)
		_, err = io.WriteString(w, member[1])
		must(t, err)
	}
	must(t, archive.Close())
	return out.String()
}

func tarred(t testing.TB, members ...string) string {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	must(t, archive.WriteHeader(&tar.Header{Name: "link", Linkname: "elsewhere", Typeflag: tar.TypeSymlink}))
	for member := range slices.Chunk(members, 2) {
		must(t, archive.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))}))
		_, err := io.WriteString(archive, member[1])
		must(t, err)
	}
	must(t, archive.Close())
	return out.String()
}

// book returns an EPUB whose spine goes against the order of its members.
func book(t testing.TB, more ...string) string {
	return zipped(t, append([]string{
		epubContainer, `<container><rootfile full-path="O/libro.opf"/></container>`,
		"O/libro.opf", `<package><item id="a" href="a%20b.xhtml" media-type="application/xhtml+xml"/><item id="z" href="../z.xhtml"/>
			<itemref idref="z"/><itemref idref="a"/></package>`,
		"O/a b.xhtml", `<html><head><title>no</title></head><body>despu&eacute;s</body></html>`,
	}, more...)...)
}

func wordFile(t testing.TB) string {
	return zipped(t,
		"word/footnotes.xml", `<w:footnotes><w:p><w:t>nota</w:t></w:p></w:footnotes>`,
		"word/document.xml", `<w:document><w:p><w:t>cuerpo</w:t></w:p></w:document>`)
}

// pdfFile returns a page with one line of Windows-1252 text.
func pdfFile(text string) string {
	content := "BT /F 12 Tf 20 50 Td (" + text + ") Tj ET"
	var out, table strings.Builder
	out.WriteString("%PDF-1.4\n")
	for i, object := range []string{
		"<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Kids[3 0 R]/Count 1>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 100]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>",
		fmt.Sprintf("<</Length %d>>stream\n%s\nendstream", len(content), content),
		"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
	} {
		fmt.Fprintf(&table, "%010d 00000 n \n", out.Len())
		fmt.Fprintf(&out, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%sxref\n0 6\n0000000000 65535 f \n%strailer<</Size 6/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n",
		out.String(), table.String(), out.Len())
}
