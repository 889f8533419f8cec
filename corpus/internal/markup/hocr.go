package markup

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// classifyHOCR adds what the classes of hOCR say to what HTML does.
func (x *extractor) classifyHOCR(e *element) {
	parent := x.parent()
	classes, _ := x.tag.lookup("class")
	for class := range bytes.FieldsSeq(classes) {
		switch string(class) {
		case "ocr_page":
			e.gap = flow.Line
			x.startHOCRPage(e)
			return
		case "ocr_carea", "ocr_column", "ocr_par", "ocrx_block":
			e.gap = flow.Line
		case "ocr_line", "ocrx_line", "ocr_caption", "ocr_textfloat":
			e.gap = flow.Wrap
		case "ocr_header", "ocr_footer", "ocr_pageno":
			// One that starts a block may be a running head between the parts of a word.
			// Tesseract also gives the class to each line of a heading.
			e.gap, e.note = flow.Line, e.note || x.body.Broken() && (parent.name != "p" || !parent.from.Passed())
		case "ocrx_word", "ocr_word":
			e.gap, e.inWord = flow.Space, true
		case "ocrx_cinfo", "ocr_cinfo", "ocr_glyph", "ocr_symbol":
			parent.tight = parent.inWord
			e.hides = e.hides || isChoice(x.tag)
		case "alternatives":
			e.tight, parent.tight = true, parent.inWord
		case "alt":
			e.hides = e.hides || e.name == "del"
		}
	}
	if e.hidden = e.hidden || e.hides; !parent.inWord && len(classes) > 0 {
		box := hocrBox(x.tag)
		x.scan.locate(e, box.Left, box.Top, box.Right, box.Bottom)
	}
}

// startHOCRPage reads the properties of an ocr_page, which count images from 0.
func (x *extractor) startHOCRPage(e *element) {
	place, _ := strconv.Atoi(hocrProperty(x.tag, "ppageno"))
	page, box := x.scan.startPage(e, hocrProperty(x.tag, "lpageno"), place+1), hocrBox(x.tag)
	page.Image, page.Width, page.Height = hocrProperty(x.tag, "image"), box.Right, box.Bottom
}

func hocrProperty(t *Tag, wanted string) string {
	for property := range strings.SplitSeq(t.Attribute("title"), ";") {
		if name, value, _ := strings.Cut(strings.TrimSpace(property), " "); name == wanted {
			return strings.Trim(value, `"' `)
		}
	}
	return ""
}

func hocrBox(t *Tag) (box outline) {
	box.addAll([]byte(hocrProperty(t, "bbox")))
	return box
}

// isChoice reports whether a tag holds characters that Tesseract also thought of.
func isChoice(t *Tag) bool {
	id, _ := t.lookup("id")
	return hasPrefixFold(id, "lstm_choices") || hasPrefixFold(id, "timestep") || hasPrefixFold(id, "choice_")
}

// IsHOCR reports whether the web page that starts with head is the output of OCR.
func IsHOCR(head []byte) bool {
	if head = start(head); !bytes.Contains(head, []byte("ocr_")) && !bytes.Contains(head, []byte("ocrx_")) {
		return false
	}
	s := newHTMLScanner(bytes.NewReader(head), false)
	for kind := s.next(); kind != endOfInput; kind = s.next() {
		if kind == startToken && s.tag.lists("class", "ocr_page", "ocr_line", "ocrx_word") {
			return true
		}
	}
	return false
}
