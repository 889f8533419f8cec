package volume

import (
	"cmp"
	"io"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/internal/input"
)

const sample = `<mets LABEL="x"><dmdSec ID="d"><mdWrap><xmlData><dc:title>Sab</dc:title><dc:date>1841</dc:date></xmlData></mdWrap></dmdSec>` +
	`<amdSec><techMD ID="t"><imageWidth>9</imageWidth><imageHeight>9</imageHeight></techMD></amdSec><fileSec><fileGrp USE="ocr">` +
	`<file ID="a"><FLocat href="a.xml"/></file><file ID="b"><FLocat href="file://./b.xml"/></file><file ID="i" ADMID="t"><FLocat href="a.png"/></file></fileGrp></fileSec>` +
	`<structMap TYPE="physical"><div ID="s" DMDID="d"><div ID="p" TYPE="page" ORDER="2"><fptr FILEID="a"/><fptr FILEID="i"/></div>` +
	`<div LABEL="I"><div ORDER="1" ORDERLABEL="v"><fptr><area FILEID="b"/></fptr></div></div></div></structMap>` +
	`<structMap TYPE="logical"><div ID="l" TYPE="issue"><div LABEL="A"><fptr><area FILEID="a" BEGIN="w" END="x"/></fptr></div></div></structMap>` +
	`<structLink><smLink from="l" to="s"/></structLink></mets>`

func onShelf(names ...string) (members []input.Member) {
	for _, name := range names {
		members = append(members, input.Member{File: input.File{Name: name}, Real: "/w/" + name})
	}
	return members
}

func TestLinksAsProgramsWriteThem(t *testing.T) {
	shelf, list := NewShelf(onShelf("v/alto/1.xml", "v/page/1.xml", "v/Año.XML", "w/2.xml")), &onShelf("v/mets.xml")[0]
	for link, want := range map[string]string{
		"alto/1.xml": "v/alto/1.xml", `.\page\1.xml`: "v/page/1.xml", "file://./alto/1.xml": "v/alto/1.xml", "an%CC%83o.xml": "v/Año.XML",
		"../w/2.xml": "w/2.xml", "file:///w/w/2.xml": "w/2.xml", "https://example.org/b/page/1.xml": "v/page/1.xml", `C:\b\alto\1.xml`: "v/alto/1.xml",
		"https://example.org/1.xml": "", "ocr/1.xml": "", "https://example.org/2.xml": "",
	} {
		if got := cmp.Or(shelf.find(list, link), new(input.Member)).Name; got != want {
			t.Errorf("%s leads to %q, want %q", link, got, want)
		}
	}
}

func FuzzMETS(f *testing.F) {
	f.Add(sample)
	f.Add(strings.ReplaceAll(sample, "physical", "logical"))
	shelf, list := NewShelf(onShelf("v/a.xml", "v/b.xml", "v/a.png")), &onShelf("v/mets.xml")[0]
	f.Fuzz(func(t *testing.T, text string) {
		mets, _ := markup.ReadMETS(strings.NewReader(text))
		outline, out := NewOutline(), flow.NewWriter(io.Discard)
		leaves := shelf.Leaves(list, mets)
		outline.Add(shelf, list, mets, true)
		for i := range leaves {
			outline.StartLeaf(i + 1)
			out.At(new(flow.Spot), i+1)
			out.Text([]byte("mar "))
		}
		outline.Mark(out)
		for _, r := range out.Regions() {
			if r.Start%4 != 0 || r.End%4 != 3 || r.Start > r.End || r.End > 4*len(leaves) {
				t.Fatalf("%+v is not some of %d pages", r, len(leaves))
			}
		}
	})
}
