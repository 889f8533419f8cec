package corpus

import (
	"io"
	"os"
	"strings"
	"testing"
)

const (
	fuzzedMETS = `<mets LABEL="x"><dmdSec ID="d"><mdWrap><xmlData><dc:title>Sab</dc:title><dc:date>1841</dc:date></xmlData></mdWrap></dmdSec>` +
		`<amdSec><techMD ID="t"><imageWidth>9</imageWidth><imageHeight>9</imageHeight></techMD></amdSec><fileSec><fileGrp USE="ocr">` +
		`<file ID="a"><FLocat href="a.xml"/></file><file ID="b"><FLocat href="file://./b.xml"/></file><file ID="i" ADMID="t"><FLocat href="a.png"/></file></fileGrp></fileSec>` +
		`<structMap TYPE="physical"><div ID="s" DMDID="d"><div ID="p" TYPE="page" ORDER="2"><fptr FILEID="a"/><fptr FILEID="i"/></div>` +
		`<div LABEL="I"><div ORDER="1" ORDERLABEL="v"><fptr><area FILEID="b"/></fptr></div></div></div></structMap>` +
		`<structMap TYPE="logical"><div ID="l" TYPE="issue"><div LABEL="A"><fptr><area FILEID="a" BEGIN="w" END="x"/></fptr></div></div></structMap>` +
		`<structLink><smLink from="l" to="s"/></structLink></mets>`
	fuzzedALTO = `<alto><MeasurementUnit>mm10</MeasurementUnit><Page WIDTH="9" HEIGHT="9"><TopMargin><String CONTENT="4" HPOS="1" WIDTH="1" HEIGHT="1"/></TopMargin>` +
		`<TextLine WIDTH="9" HEIGHT="2"><String ID="w" CONTENT="el mar"/><String ID="x" CONTENT="fa-" SUBS_TYPE="HypPart1" SUBS_CONTENT="faro" WIDTH="3" HEIGHT="3"/></TextLine></Page></alto>`
	fuzzedPAGE = `<PcGts><Page><TextRegion type="footer"><TextLine><Coords points="1,1 9,9"/><Word><Coords points="1,1 3,3"/><TextEquiv><Unicode>so</Unicode></TextEquiv></Word>` +
		`<TextEquiv><Unicode>un sol</Unicode></TextEquiv></TextLine></TextRegion></Page></PcGts>`
)

func FuzzVolume(f *testing.F) {
	f.Add(fuzzedMETS, fuzzedPAGE)
	f.Add(fuzzedMETS, fuzzedALTO)
	f.Add(strings.ReplaceAll(fuzzedMETS, "physical", "logical"), `<html><p class="ocr_page"><b class="ocr_line" title="bbox 1 1 9 9">a b<sup>1</sup></b></p></html>`)
	f.Fuzz(func(t *testing.T, mets, page string) {
		files := map[string]string{"v/mets.xml": mets, "v/a.xml": fuzzedALTO, "v/b.xml": page}
		var listing []Entry
		for _, name := range []string{"v/a.xml", "v/b.xml", "v/mets.xml"} {
			listing = append(listing, Entry{Real: name, File: File{Name: name, Below: name, Included: true}})
		}
		open := func(file File) (io.ReadCloser, error) {
			if text, found := files[file.Name]; found {
				return io.NopCloser(strings.NewReader(text)), nil
			}
			t.Fatalf("it opened %+v", file)
			return nil, os.ErrNotExist
		}
		reader, err := NewReader(t.Context(), Options{}, func(d *Document) error {
			if d.Rest != nil {
				return nil
			}
			scan, last := d.Scan(), 0
			for _, b := range scan.Boxes {
				if b.Start < last || b.Start >= b.End || b.End > len(d.Text) || b.Image > len(scan.Images) || strings.ContainsAny(string(d.Text[b.Start:b.End]), " \n") {
					t.Fatalf("%+v in %q", b, d.Text)
				}
				last = b.Start
			}
			for _, r := range d.Regions() {
				if r.Start >= r.End || r.End > len(d.Text) {
					t.Fatalf("%+v in %q", r, d.Text)
				}
			}
			for _, image := range scan.Images {
				if image.Offset < 0 || image.Offset > len(d.Text) {
					t.Fatalf("%+v in %q", image, d.Text)
				}
			}
			return nil
		})
		shelving := Shelving{Open: open, MayList: func(Entry) bool { return true }, ByFolder: func(Entry) bool { return false }}
		for _, entry := range Gather(t.Context(), listing, shelving) {
			if err == nil && entry.Volume != nil {
				err = reader.ReadVolume(entry.File, open)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
