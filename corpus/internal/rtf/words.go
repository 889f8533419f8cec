package rtf

import "github.com/ctsearch/ctsearch/corpus/internal/flow"

// word obeys a control word. Its number is 1 if it has none.
func (p *parser) word(name []byte, number int) {
	optional := p.optional
	p.optional = false
	if p.destination == nowhere {
		return
	}
	p.decode()
	if p.setCharacters(name, number) || p.destination == information && p.describe(name, number) || p.setDestination(name) {
		return
	}
	switch string(name) {
	case "par", "sect", "page", "row", "nestrow":
		p.endParagraph()
	case "line", "column":
		p.gap(flow.Line)
	case "cell", "nestcell", "tab":
		p.gap(flow.Cell)
	case "emspace", "enspace", "qmspace":
		p.gap(flow.Space)
	case "u":
		if number < 0 {
			number += 1 << 16
		}
		p.addRune(rune(number))
		p.toSkip = p.substitutes
	case "v":
		p.hidden = number != 0
	case "deleted":
		p.deleted = number != 0
	case "super":
		p.raised = number != 0
	case "up": // programs write \up0 beside \super
		p.shifted = number > 0
	case "sub", "nosupersub":
		p.raised = false
	case "plain":
		p.font, p.hidden, p.deleted, p.raised, p.shifted = defaultFont, false, false, false, false
	default:
		if r := punctuation(name); r != 0 {
			p.addRune(r)
		} else if optional {
			p.destination = nowhere
		}
	}
}

// setCharacters obeys a word that says how bytes are read, if name is one.
func (p *parser) setCharacters(name []byte, number int) bool {
	switch string(name) {
	case "mac":
		p.page = 10000
	case "pc":
		p.page = 437
	case "pca":
		p.page = 850
	case "ansicpg":
		if number > 1 {
			p.page = number
		}
	case "deff":
		p.firstFont = number
	case "f":
		p.font = number
	case "fcharset":
		p.setFontPage(pageOfCharset(number))
	case "cpg":
		p.setFontPage(number)
	case "uc":
		p.substitutes = max(0, number)
	default:
		return false
	}
	return true
}

func (p *parser) setFontPage(page int) {
	if p.destination == fontTable && page > 0 && len(p.fontPages) < maxFonts {
		p.fontPages[p.font] = page
	}
}

// setDestination obeys a word that says where a group's text goes, if name is one.
func (p *parser) setDestination(name []byte) bool {
	switch string(name) {
	case "fonttbl":
		p.destination = fontTable
	case "footnote", "shptxt", "dptxbxtext": // a text box also stands in the middle of a paragraph
		p.endRaised()
		p.inNote, p.raised, p.shifted = true, false, false
		p.notes.Gap(flow.Line)
	case "info":
		p.destination = information
	case "upr":
		p.destination = fallback
	case "ud":
		if p.destination == fallback {
			p.destination = shown
		}
	case "shpinst", "do", "nesttableprops": // optional, but they hold text or end a row
	case "colortbl", "stylesheet", "filetbl", "listtable", "listoverridetable", "revtbl", "pntxta", "pntxtb",
		"header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf",
		"ftnsep", "ftnsepc", "ftncn", "aftnsep", "aftnsepc", "aftncn", "annotation", "atnid", "atnauthor",
		"pict", "objdata", "NeXTGraphic", "sp", "shprslt", "nonshppict", "nonesttables", "fldinst", "xe", "tc":
		p.destination = nowhere
	default:
		return false
	}
	return true
}

// punctuation returns the character that a word stands for, or 0.
func punctuation(name []byte) rune {
	switch string(name) {
	case "emdash":
		return '—'
	case "endash":
		return '–'
	case "bullet":
		return '•'
	case "lquote":
		return '‘'
	case "rquote":
		return '’'
	case "ldblquote":
		return '“'
	case "rdblquote":
		return '”'
	}
	return 0
}

// pageOfCharset returns the code page of a font's character set, or 0 for the
// document's own.
func pageOfCharset(number int) int {
	return map[int]int{
		0: 1252, 77: 10000, 78: 932, 79: 949, 80: 936, 81: 950, 88: 10029, 89: 10007,
		128: 932, 129: 949, 130: 1361, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258,
		177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250, 254: 437, 255: 850,
	}[number]
}
