package corpus

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func needPDFTool(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil && os.Getenv("CTSEARCH_REQUIRE_PDFTOTEXT") == "" {
		t.Skip(err)
	}
}

func TestPDFKeepsHyphensAtLineEnds(t *testing.T) {
	needPDFTool(t)
	inTree(t, map[string]string{"a.pdf": pdfFile("e disse-) Tj 0 -14 Td (lhe <a> & biblio-) Tj 0 -14 Td (te) Tj /F 11 Tf (ca")})
	expect(t, walk(t, Options{}, ".").texts, "e disse-\nlhe <a> & biblio-\nteca\n")
}

func TestPDFByADescriptorThatOnlyWeHave(t *testing.T) {
	if needPDFTool(t); runtime.GOOS == "windows" {
		t.Skip("no /dev/fd")
	}
	inTree(t, map[string]string{"a.pdf": pdfFile("hola")})
	file, err := os.Open("a.pdf")
	must(t, err)
	name := fmt.Sprint("/dev/fd/", file.Fd())
	expect(t, walk(t, Options{Stdin: strings.NewReader(pdfFile("tubo"))}, name, "-").texts, "hola\n", "tubo\n")
	must(t, file.Close())
}

func TestPDFPages(t *testing.T) {
	page := func(words ...string) string {
		listed := "<page><flow><block><line>"
		for i, word := range words {
			listed += fmt.Sprintf(`<word xMin="%d" yMin="0" xMax="%d" yMax="10">%s</word>`+"\n", 20*i, 20*i+15, word)
		}
		return listed + "</line></block></flow></page>\n"
	}
	var written strings.Builder
	text := pdfText{out: flow.NewWriter(&written), facts: new(about.Facts)}
	must(t, text.read(strings.NewReader("<title>no</title>"+page("la", "biblio-")+page("teca", "םלוע", "םולש", "12"))))
	must(t, text.out.Close())
	expect(t, []string{written.String()}, "la biblio-\nteca שלום עולם 12\n")
	must(t, text.doubt())

	must(t, text.read(strings.NewReader(page()+page()+page())))
	if text.doubt() == nil {
		t.Error("three blank pages of five raised no doubt")
	}
}
