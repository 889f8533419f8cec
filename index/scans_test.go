package index

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"maps"
	"math/rand"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus"
)

// altoPage has a block for each line. Its words are 100 apart, and its lines 50.
func altoPage(head string, lines ...string) string {
	page := `<alto><Description><MeasurementUnit>pixel</MeasurementUnit></Description><Layout><Page WIDTH="1000" HEIGHT="2000" PHYSICAL_IMG_NR="1">` +
		`<TopMargin><TextBlock><TextLine><String CONTENT="` + head + `" HPOS="1" VPOS="1" WIDTH="9" HEIGHT="9"/></TextLine></TextBlock></TopMargin>`
	for i, line := range lines {
		page += fmt.Sprintf(`<TextBlock ID="b%d"><TextLine>`, i)
		for j, word := range strings.Fields(line) {
			page += fmt.Sprintf(`<String CONTENT="%s" HPOS="%d" VPOS="%d" WIDTH="90" HEIGHT="40"/>`, word, 100*j, 50+50*i)
		}
		page += "</TextLine></TextBlock>"
	}
	return page + "</Page></Layout></alto>"
}

// metsOf lists pages backwards, each as its link and any label after a space.
func metsOf(logical string, pages ...string) string {
	var files, divisions string
	for i, page := range pages {
		link, label, _ := strings.Cut(page, " ")
		files += fmt.Sprintf(`<file ID="f%d"><FLocat xlink:href="%s"/></file>`, i, link)
		divisions = fmt.Sprintf(`<div ID="p%d" TYPE="page" ORDER="%d" ORDERLABEL="%s"><fptr FILEID="f%[1]d"/><fptr FILEID="i%[1]d"/></div>`, i, i+1, label) + divisions
	}
	return `<mets><metsHdr><agent><name>secreto</name></agent></metsHdr><dmdSec ID="d"><mdWrap><xmlData><mods><titleInfo><title>Sab</title></titleInfo>` +
		`<name><namePart>Avellaneda</namePart></name><originInfo><dateIssued>1841</dateIssued></originInfo></mods></xmlData></mdWrap></dmdSec>` +
		`<fileSec><fileGrp USE="FULLTEXT">` + files + `</fileGrp><fileGrp USE="DEFAULT"><file ID="i0"><FLocat xlink:href="https://example.org/iiif/a/full/max/0/default.jpg"/></file>` +
		`<file ID="i1"><FLocat xlink:href="img/2.tif"/></file></fileGrp></fileSec>` +
		`<structMap TYPE="PHYSICAL"><div DMDID="d">` + divisions + `</div></structMap>` + logical + `</mets>`
}

// found returns the page, the part and the boxes of each match. Its snippet must have the same.
func (d *desk) found(query string) string {
	d.Helper()
	ix, err := Open(d.at(d.store))
	must(d, err)
	defer func() { must(d, ix.Close()) }()
	var lines []ConcordanceLine
	var said []string
	_, err = ix.Concordance(d.Context(), query, ConcordanceOptions{}, func(l ConcordanceLine) error {
		lines, said = append(lines, l), append(said, strings.Join(strings.Fields(fmt.Sprint(l.Part, " ", l.Page, " ", l.Boxes)), " "))
		return nil
	})
	if must(d, err); len(lines) == 1 {
		l := lines[0]
		result, err := ix.Search(d.Context(), query, SearchOptions{})
		must(d, err)
		e, err := ix.Excerpt(d.Context(), l.ID, ExcerptOptions{Query: query, Offset: l.Offset, Length: 1000})
		must(d, err)
		for _, s := range []Snippet{result.Hits[0].Snippets[0], e.Snippet} {
			if s.Page != l.Page || s.Part != l.Part || !slices.Equal(s.Boxes, l.Boxes) {
				d.Errorf("%s: %+v differs from %+v", query, s, l)
			}
		}
	}
	return strings.Join(said, "; ")
}

func (d *desk) finds(answers texts) {
	d.Helper()
	for query, want := range answers {
		if got := d.found(query); got != want {
			d.Errorf("%s: got %q, want %q", query, got, want)
		}
	}
}

func (d *desk) has(ids ...string) {
	d.Helper()
	if got := slices.Sorted(maps.Keys(contentsOf(d.T, d.at(d.store)))); !slices.Equal(got, ids) {
		d.Fatalf("the store has %q, want %q", got, ids)
	}
}

// reads indexes without Prune, and returns the paths that were skipped.
func (d *desk) reads(options FileOptions, paths ...string) (skipped []string) {
	d.Helper()
	options.Skipped = func(skip corpus.Skip) { skipped = append(skipped, skip.Path) }
	_, err := d.try(".", options, paths...)
	must(d, err)
	return skipped
}

const articles = `<structMap TYPE="LOGICAL"><div TYPE="issue"><div TYPE="article" LABEL="Mar"><fptr><area FILEID="f0" BETYPE="IDREF" BEGIN="b0"/></fptr>` +
	`<fptr><area FILEID="f1" BETYPE="IDREF" BEGIN="b1" END="b2"/></fptr></div><div ID="c" TYPE="chapter" LABEL="Fin"/></div></structMap>` +
	`<structLink><smLink xlink:from="c" xlink:to="p2"/></structLink>`

func smallVolume() texts {
	return texts{
		"v/mets.xml":  metsOf(articles, "ocr/b.xml xii", "ocr/a%20a.xml", "https://example.org/get/c.xml 7"),
		"v/ocr/b.xml": altoPage("uno", "el faro.", "vio la"), "v/ocr/a a.xml": altoPage("dos", "casa del faro", "otro faro", "un caba-"),
		"v/ocr/c.xml": altoPage("tres", "llero del faro."),
	}
}

var inSmallVolume = texts{
	`"la casa"`: "xii [{1 100 100 90 40} {2 0 50 90 40}]", "caballero": "[2] [{2 100 150 90 40} {3 0 50 90 40}]", "dos": "[2] [{2 1 1 9 9}]", "secreto": "",
	"faro div.title=Mar":                        "xii [{1 100 50 90 40}]; [2] [{2 100 100 90 40}]",
	"faro div.type=chapter":                     "7 [{3 200 50 90 40}]",
	"vio title=Sab date=1841 author=Avellaneda": "xii [{1 0 100 90 40}]",
}

func TestAVolumeKeepsItsBoxesThroughEveryRewriting(t *testing.T) {
	d := newDesk(t, "s.cts", smallVolume())
	d.index(Summary{Added: 1}, ".", "v")
	d.finds(inSmallVolume)
	d.put(texts{"a.txt": "nada"})
	d.index(Summary{Added: 1, Unchanged: 1}, ".", "v", "a.txt")
	must(t, d.change(".", func(w *Writer) error { return w.Compact(t.Context()) }))
	d.finds(inSmallVolume)
	d.unpackTo("u.cts")
	d.finds(inSmallVolume)
	ix := opened(t, d.at("s.cts"))
	images, err := ix.Images(t.Context(), "v/mets.xml")
	want := []Image{
		{0, "xii", "https://example.org/iiif/a/full/max/0/default.jpg", "https://example.org/iiif/a", 1000, 2000, ""},
		{20, "[2]", "v/img/2.tif", "", 1000, 2000, d.at("v/img/2.tif")}, {53, "7", "", "", 1000, 2000, ""},
	}
	if must(t, err); !slices.Equal(images, want) {
		t.Errorf("the images are %v", images)
	}
	if _, err := ix.Subcorpus("NOT title=Sab").Images(t.Context(), "v/mets.xml"); !errors.Is(err, ErrNoDocument) {
		t.Errorf("outside a subcorpus: %v", err)
	}
}

func TestAChangedPageUpdatesItsVolume(t *testing.T) {
	d := newDesk(t, "s.cts", smallVolume())
	d.index(Summary{Added: 1}, ".", "v")
	for i, paths := range [][]string{{"v"}, {"v/ocr/b.xml"}, {"v/ocr"}, {"v/mets.xml"}, nil} {
		d.put(texts{"v/ocr/b.xml": altoPage("uno", fmt.Sprint("sol", i))})
		d.index(Summary{Replaced: 1}, ".", paths...)
		d.index(Summary{Unchanged: 1}, ".", paths...)
		d.finds(texts{fmt.Sprint("sol", i): "xii [{1 0 50 90 40}]"})
	}
	d.put(texts{"v/ocr/b.xml": strings.ReplaceAll(altoPage("uno", "sol4"), `"90"`, `"80"`)})
	d.index(Summary{Replaced: 1}, ".", "v")
	d.remove("v/ocr/a a.xml")
	d.index(Summary{Replaced: 1, Skipped: 1}, ".", "v")
	d.finds(texts{"sol4": "xii [{1 0 50 80 40}]", "faro": "7 [{3 200 50 90 40}]"})
	d.reads(FileOptions{NoBoxes: true}, "v")
	d.finds(texts{"faro div.type=chapter": "7 []"})
}

func zipOf(t *testing.T, files texts) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.Create(name)
		must(t, err)
		_, err = w.Write([]byte(files[name]))
		must(t, err)
	}
	must(t, archive.Close())
	return out.String()
}

func TestPagesChangeOverWithoutDoubling(t *testing.T) {
	pages := smallVolume()
	delete(pages, "v/mets.xml")
	for _, form := range []struct {
		path, prefix string
		of           func(texts) texts
	}{{"v", "", func(files texts) texts { return files }}, {"a.zip", "a.zip/", func(files texts) texts { return texts{"a.zip": zipOf(t, files)} }}} {
		d := newDesk(t, "s.cts", form.of(pages))
		for range 2 {
			d.reads(FileOptions{Forget: []string{"volumes"}}, form.path)
			d.has(form.prefix+"v/ocr/a a.xml", form.prefix+"v/ocr/b.xml", form.prefix+"v/ocr/c.xml")
			d.finds(texts{"vio": "[{1 0 100 90 40}]"})
			d.reads(FileOptions{Volumes: true}, form.path)
			d.has(form.prefix + "v/ocr")
			d.finds(texts{"vio": "[2] [{2 0 100 90 40}]"})
		}
		d.put(form.of(smallVolume()))
		d.reads(FileOptions{}, form.path)
		d.has(form.prefix + "v/mets.xml")
		d.finds(inSmallVolume)
	}
}

func TestAFolderOfPagesIsInNaturalOrder(t *testing.T) {
	d := newDesk(t, "p/s.cts", texts{"p/a/p10.xml": altoPage("", "tres"), "p/a/p9.xml": altoPage("", "uno dos"), "p/a/notes.xml": "<a>nota</a>",
		"p/b/10.txt": "seis", "p/b/2.txt": "cuatro cinco", "p/c/sab1.txt": "x", "p/c/ana2.txt": "y"})
	_, err := d.try("p", FileOptions{Volumes: true}, ".")
	must(t, err)
	d.has("a", "a/notes.xml", "b", "c/ana2.txt", "c/sab1.txt")
	d.finds(texts{`"dos tres"`: "[1] [{1 100 50 90 40} {2 0 50 90 40}]", `"cinco seis"`: "[1] []"})
	d.move("p", "q")
	d.index(Summary{Unchanged: 5, Moved: 5}, "q", ".")
	d.remove("q/a/p10.xml")
	d.remove("q/a/p9.xml")
	d.index(Summary{Unchanged: 4, Removed: 1}, "q", ".")
}

func TestAMETSFileReachesOnlyWhatARunWouldRead(t *testing.T) {
	secret := altoPage("", "secreto")
	for _, path := range []string{"v", "v/mets.xml"} {
		d := newDesk(t, "s.cts", texts{"out.xml": secret, "v/.hidden.xml": secret, "v/draft.xml": secret, "v/1.xml": altoPage("", "faro")})
		d.link("out.xml", "v/link.xml")
		d.put(texts{"v/mets.xml": metsOf("", "../out.xml", d.at("out.xml"), "file://"+d.at("out.xml"), ".hidden.xml", "draft.xml", "link.xml", "http://127.0.0.1:1/2.xml", "1.xml")})
		if skipped := d.reads(FileOptions{Exclude: []string{"draft*"}}, path); len(skipped) != 7 {
			t.Errorf("%s: skipped %q", path, skipped)
		}
		d.finds(texts{"secreto": "", "faro": "[8] [{8 0 50 90 40}]"})
	}
}

func TestWhatIsNoPageStaysADocument(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"v/mets.xml": metsOf("", "a.xml"), "v/a.xml": "<TEI><text><p>faro</p></text></TEI>"})
	if skipped := d.reads(FileOptions{}, "v"); !slices.Equal(skipped, []string{"v/mets.xml"}) {
		t.Errorf("skipped %q", skipped)
	}
	d.has("v/a.xml")
	d.reads(FileOptions{Format: "text"}, "v")
	d.has("v/a.xml", "v/mets.xml")
}

func TestAPrivatePageClosesTheStore(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no such permissions")
	}
	d := newDesk(t, "s.cts", smallVolume())
	must(t, os.Chmod(d.at("v/ocr/c.xml"), 0o600))
	var noted []string
	d.reads(FileOptions{Noted: func(w corpus.Warning) { noted = append(noted, w.Path) }}, "v")
	info, err := os.Stat(d.at("s.cts"))
	if must(t, err); info.Mode()&0o077 != 0 || !slices.Equal(noted, []string{"v/ocr/c.xml"}) {
		t.Errorf("the store is %v, because of %q", info.Mode(), noted)
	}
}

func TestBoxesOfEachFormat(t *testing.T) {
	var scan bytes.Buffer
	must(t, png.Encode(&scan, image.NewGray(image.Rect(0, 0, 500, 1000))))
	inUnit := func(unit, picture, word string) string {
		return strings.Replace(altoPage("", "x "+word), "pixel</MeasurementUnit>", unit+"</MeasurementUnit><sourceImageInformation><fileName>"+picture+"</fileName></sourceImageInformation>", 1)
	}
	word := func(text string, x int) string {
		return fmt.Sprintf(`<Word><Coords points="%d,5 %d,25"/><TextEquiv><Unicode>%s</Unicode></TextEquiv></Word>`, x, x+30, text)
	}
	d := newDesk(t, "s.cts", texts{
		"a.png": scan.String(), "mm.xml": inUnit("mm10", `C:\scans\a.png`, "medida"), "inch.xml": inUnit("inch1200", "none.png", "pulgada"),
		"whole.xml": `<alto><Page PHYSICAL_IMG_NR="4"><TextLine><String CONTENT="en-" SUBS_TYPE="HypPart1" SUBS_CONTENT="entera" HPOS="9" VPOS="1" WIDTH="5" HEIGHT="5"/></TextLine>` +
			`<TextLine><String CONTENT="tera," SUBS_TYPE="HypPart2" SUBS_CONTENT="entera" HPOS="1" VPOS="9" WIDTH="7" HEIGHT="5"/></TextLine>` +
			`<TextLine HPOS="100" VPOS="20" WIDTH="80" HEIGHT="9"><String CONTENT="sin"/><String CONTENT="caja"/></TextLine></Page></alto>`,
		"page.xml": `<PcGts><Page><TextRegion><TextLine><Coords points="0,0 300,30"/>` + word("mi", 0) + word("lo", 40) + word("co", 80) + word("y", 120) + word("rn4r", 160) +
			`<TextEquiv><Unicode>mi loco y mar</Unicode></TextEquiv></TextLine></TextRegion></Page></PcGts>`,
		"a.hocr": `<html><body><div class="ocr_page" title="bbox 0 0 99 99; lpageno 5"><span class="ocr_line" title="bbox 0 0 90 10"><span class="ocrx_word" title="bbox 3 4 20 9; x_wconf 9">` +
			`<b>So</b>l</span></span><span class="ocr_line" title="bbox 0 20 80 30">una luna</span></div></body></html>`,
		"fine.xml": `<document producer="FineReader"><page><line l="0" t="0" r="99" b="9"><formatting><charParams l="1" t="2" r="4" b="8">a</charParams><charParams l="4" t="2" r="9" b="8"> </charParams>` +
			`<charParams l="10" t="3" r="14" b="8">t</charParams><charParams l="15" t="1" r="19" b="7">é</charParams></formatting></line></page></document>`,
	})
	d.reads(FileOptions{}, ".")
	d.finds(texts{
		"medida": "[{1 50 25 45 20}]", "pulgada": "[{1 25 13 23 10}]", "entera": "[4] [{1 9 1 5 5} {1 1 9 7 5}]", "caja": "[4] [{1 140 20 40 9}]",
		"loco": "[{1 40 5 70 20}]", "mar": "[{1 160 5 30 20}]", "sol": "5 [{1 3 4 17 5}]", "luna": "5 [{1 40 20 40 10}]", "té": "[{1 10 1 9 7}]",
	})
}

func TestAHitNamesItsPartWhereLabelsStartAgain(t *testing.T) {
	pages := func(word string, labels ...int) (text string) {
		for _, label := range labels {
			text += fmt.Sprintf(`<pb n="%d"/><p>%s%[1]d y otras palabras</p>`, label, word)
		}
		return text
	}
	tei := func(body string) string { return "<TEI><text><body>" + body + "</body></text></TEI>" }
	d := newDesk(t, "s.cts", texts{
		"titled.xml": tei("<div><head>Parte primera</head><div><head>I</head>" + pages("a", 1, 2) + "</div></div><div><head>Parte segunda</head>" + pages("b", 1, 2) + "</div>"),
		"plain.xml":  tei(pages("c", 5, 6, 7, 8) + pages("d", 3, 4, 5)), "misprint.xml": tei(pages("e", 11, 12, 3, 14, 95, 16, 17)),
		"note.xml":   tei(`<pb n="1"/><p>uno<note>f1</note> <pb n="2"/>dos<note>f2</note> <pb n="3"/>tres</p><p>fin</p>`),
		"v/mets.xml": metsOf("", "1.xml 1", "2.xml 2", "3.xml 1"), "v/1.xml": altoPage("", "x"), "v/2.xml": altoPage("", "x"), "v/3.xml": altoPage("", "g1"),
	})
	d.reads(FileOptions{}, ".")
	d.finds(texts{"a2": "Parte primera 2 []", "b1": "Parte segunda 1 []", "c5": "1 5 []", "d5": "2 5 []", "e17": "17 []", "f2": "2 []", "g1": "2 1 [{3 0 50 90 40}]"})
}

func TestRepairKeepsBoxesOrElseTheText(t *testing.T) {
	files := smallVolume()
	files["a.txt"] = plainText(rand.New(rand.NewSource(1)), 9000)
	d := newDesk(t, "s.cts", files)
	d.reads(FileOptions{}, "v", "a.txt")
	segments, err := filepath.Glob(d.at("s.cts/*.segment"))
	must(t, err)
	name, kept, dropped := filepath.Base(segments[0]), 0, 0
	for number := range pagesOf(t, d.at("s.cts"), name) {
		dir := spoiled(t, d.at("s.cts"), name, func(data []byte) { clear(data[number*page : min((number+1)*page, len(data))]) })
		if _, err := Repair(t.Context(), dir); err != nil {
			continue
		}
		if result, err := opened(t, dir).Search(t.Context(), "vio", SearchOptions{}); err != nil {
			t.Fatal(err)
		} else if result.Total == 1 && slices.Equal(result.Hits[0].Snippets[0].Boxes, []Box{{1, 0, 100, 90, 40}}) {
			kept++
		} else if result.Total == 1 {
			dropped++
		}
	}
	if kept == 0 || dropped > 2 {
		t.Errorf("%d repairs kept the boxes, and %d only the text", kept, dropped)
	}
}
