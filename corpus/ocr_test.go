package corpus

import "testing"

func TestOCRIsKnownByContent(t *testing.T) {
	const hocr = `<div class="ocr_page"><span class="ocr_line">a-</span><span class="ocr_line">ño</span></div>`
	inTree(t, map[string]string{
		"1":          `<alto><String CONTENT="año"/></alto>`,
		"2.xml":      `<PcGts><Page><TextRegion><TextEquiv><Unicode>año</Unicode></TextEquiv></TextRegion></Page></PcGts>`,
		"3_abbyy.gz": gzipped(t, `<document producer="FineReader 8.0"><formatting>año</formatting></document>`),
		"4.html":     `<title>scan.tif</title>` + hocr,
		"5.xml":      `<?xml version="1.0"?><html>` + hocr + `</html>`,
		"6.hocr":     hocr,
		"7.html":     `<p>ocr_page`,
	})
	const cut = "hocr utf-8 true a-\nño"
	expect(t, walk(t, Options{}, ".").described(),
		"alto utf-8 true año", "page utf-8 true año", "abbyy utf-8 true año", cut, cut, cut, "html utf-8 true ocr_page")
}
