package markup

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func TestDamagedPagesKeepTheirText(t *testing.T) {
	for middle, want := range map[string]string{
		`<svg><metadata><dc:title>no</dc:title></metadata></svg>`: "",
		`<svg:style>no</svg:style>`:                               "",
		`<svg><style>no</style><title>no</title><desc>no</svg>`:   "no",
		`<svg><text><![CDATA[a<b]]></text>`:                       "a<b",
		`<!-- no --!>`:                                            "",
		`<!-- no `:                                                "",
		`<textarea><script></textarea>`:                           "<script>",
		`<textarea>a`:                                             "a",
		`<xmp><!--</xmp>`:                                         "<!--",
		`<h2 hidden>no</h3>`:                                      "",
		`<![CDATA[ <i>`:                                           "",
		`<title>no`:                                               "",
		`<script>if (n<i ) no`:                                    "",
		`<script><!-- <script></script> no --></script>`:          "",
		`<iframe src=x>`:                                          "",
		`<a href="x>a</a>`:                                        "a",
		`<nav>a<nav>no</nav>`:                                     "a",
		`<noscript>`:                                              "",
		`<span hidden><div>no</span>`:                             "",
		`<a hidden>no<a>a</a>`:                                    "a",
		`<b><div hidden>no</b>no</div>`:                           "",
		`<td hidden>a`:                                            "a",
		`<ruby>a<rt>no<rb>b</ruby>`:                               "ab",
		`<i :hidden=x>a</i>`:                                      "a",
		`<?php if ($a->b) no ?>`:                                  "",
		`<div hidden>` + strings.Repeat("<font>", 600) + `</div>`: "",
	} {
		want = strings.Replace("antes\n"+want+"\nfin", "\n\n", "\n", 1)
		if got, err := extract(strings.NewReader("<p>antes</p>"+middle+"<p>fin</p>"), HTML); got != want || err != nil {
			t.Errorf("%.60s: got %q, %v; want %q", middle, got, err, want)
		}
	}
}

func TestPagesThatAreCutShort(t *testing.T) {
	for input, want := range map[string]string{
		`a<script>write("<p>no</p>"); no`: "a",
		`a<script>no("");<p>b`:            "a\nb",
		`a<img alt="<b>no`:                "a",
		`a<p class="x>b<p>c`:              "a\nb\nc",
		`a<!-- no`:                        "a",
	} {
		if got, err := extract(strings.NewReader(input), HTML); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
}

func TestXHTML(t *testing.T) {
	for input, want := range map[string]string{
		`<title/><script/><textarea/><p><![CDATA[<a> &amp;]]></p>`:                        "<a> &amp;",
		`<p>a <![CDATA[b</p><p>c</p>`:                                                     "a b\nc",
		`<?xml version="1.0"?><!DOCTYPE html [<!ENTITY e "eñe">]><p>la &e;&amp;&e; y</p>`: "la eñe&eñe y",
		`<p>a<a epub:type="noteref">1</a></p>`:                                            "a",
	} {
		if got, err := extract(strings.NewReader(input), XHTML); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
}

var soupWord = regexp.MustCompile(`w\d+`)

// soup returns random markup with numbered words. If nested, each element has its end tag.
func soup(random *rand.Rand, names []string, nested bool) string {
	var page strings.Builder
	var open []string
	for n := range 24 {
		name := names[random.IntN(len(names))]
		switch choice := random.IntN(10); {
		case choice < 3:
			fmt.Fprintf(&page, " w%d ", n)
		case choice < 7:
			fmt.Fprintf(&page, "<%s title='a>markup'%s>", name, []string{"", "", " hidden"}[random.IntN(3)])
			open = append(open, name)
		case choice == 7:
			page.WriteString([]string{"<!--markup-->", "<!--markup--!>", "<script>markup</script>", "<xmp><!--</xmp>", "<br>"}[random.IntN(5)])
		case len(open) > 0:
			at := len(open) - 1
			if !nested {
				at = random.IntN(len(open))
			}
			page.WriteString("</" + open[at] + ">")
			open = slices.Delete(open, at, at+1)
		}
	}
	return "<!DOCTYPE html><body>" + page.String()
}

// shown returns the words of a tree that are in no hidden element.
func shown(n *html.Node) (words []string) {
	if n.Type == html.TextNode {
		return soupWord.FindAllString(n.Data, -1)
	}
	if n.Data == "template" || slices.ContainsFunc(n.Attr, func(a html.Attribute) bool { return a.Key == "hidden" }) {
		return nil
	}
	for child := range n.ChildNodes() {
		words = append(words, shown(child)...)
	}
	return words
}

func TestAgainstTheParser(t *testing.T) {
	for _, c := range []struct {
		names  string
		nested bool // then the words are exactly the parser's; else some hidden ones may be kept
	}{
		{"div span section b em ul blockquote template", true},
		{"div p span h1 h2 ul li dl dd dt button pre object", false},
		{"table tr td th tbody colgroup div p span", false},
		{"table tr td tbody caption div p", false}, // the parser does not end a caption at th
		{"svg g foreignObject math mi div p span", false},
		{"a b i p div li", false},
		{"select option optgroup p div span", false},
		{"form button table td h1 p div template", false},
		{"a b table td p div", false},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		failures := 0
		for range 2000 {
			page := soup(random, strings.Fields(c.names), c.nested)
			root, err := html.Parse(strings.NewReader(page))
			if err != nil {
				t.Fatal(err)
			}
			text, err := extract(strings.NewReader(page), HTML)
			got, want := soupWord.FindAllString(text, -1), shown(root)
			lost := slices.ContainsFunc(want, func(word string) bool { return !slices.Contains(got, word) })
			if err != nil || lost || strings.Contains(text, "markup") || c.nested && !slices.Equal(got, want) {
				if failures++; failures <= 2 {
					t.Errorf("%s\ngot %q, %v; want %q", strings.ReplaceAll(page, " title='a>markup'", ""), text, err, want)
				}
			}
		}
		if failures > 0 {
			t.Errorf("%s: %d pages differ", c.names, failures)
		}
	}
}

// longTokens have a place for a filling of any length.
var longTokens = []string{
	`%s`, `<!--%s-->`, `<!x%s>`, `<script>%s</script>`, `<script><!--<script>%s</script>no--></script>`, `<style>%s</style>`,
	`<textarea>%s</textarea>`, `<xmp>%s</xmp>`, `<svg><![CDATA[%s]]></svg>`, `<img src="data:%s>" alt='>'>`,
	`<i title='%s"' hidden>no</i>`, `<i hidden %s>no</i>`, `</i %s>`, `<nav>no</nav><plaintext>%s`,
}

func TestLongTokensAreCutAnywhere(t *testing.T) {
	for _, form := range longTokens {
		page := "<p>antes " + fmt.Sprintf(form, strings.Repeat("a&ntilde;o ñu < -", 60)+" ") + " fin</p>"
		want, _ := extract(strings.NewReader(page), HTML)
		for limit := 200; limit < 400; limit++ {
			var text strings.Builder
			out, s := flow.NewWriter(&text), newHTMLScanner(strings.NewReader(page), false)
			s.limit = limit
			if err := errors.Join(extractHTML(out, s, HTML, Bundle{}), out.Close()); err != nil || text.String() != want+"\n" {
				t.Errorf("%s, cut at %d: got %q, %v", form, limit, text.String(), err)
				break
			}
		}
	}
}

// A heapWatcher yields words, and notes the most memory that is in use meanwhile.
type heapWatcher struct {
	left int
	peak uint64
}

func (w *heapWatcher) Read(p []byte) (int, error) {
	if w.left <= 0 {
		return 0, io.EOF
	}
	n := copy(p, strings.Repeat("palabra ", len(p)/8+1))
	if w.left -= n; w.left>>22 != (w.left+n)>>22 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		w.peak = max(w.peak, stats.HeapAlloc)
	}
	return n, nil
}

func TestMemoryIsBounded(t *testing.T) {
	for _, form := range []string{`%s`, `<!--%s-->`, `<script>%s</script>`, `<img src="data:%s">`, `<nav>%s`} {
		before, after, _ := strings.Cut(form, "%s")
		filling := &heapWatcher{left: 24 << 20}
		err := Extract(flow.NewWriter(io.Discard), io.MultiReader(strings.NewReader(before), filling, strings.NewReader(after)), HTML)
		if err != nil || filling.peak == 0 || filling.peak > 16<<20 {
			t.Errorf("%s: %d bytes in use, %v", form, filling.peak, err)
		}
	}
}

func TestLongUnclosedCommentIsAnError(t *testing.T) {
	page := "<p>antes<!-- " + strings.Repeat("<p>texto</p>", maxToken/8)
	if _, err := extract(strings.NewReader(page), HTML); !errors.Is(err, errUnclosed) {
		t.Errorf("got %v", err)
	}
}
