package prose

import (
	"bytes"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

const (
	// wideStops need no space after them.
	wideStops = "。！？"
	stops     = ".!?…‽؟।" + wideStops
	closers   = `"'’”»›)]}」』_*`
	lineEnds  = "\n\r\f"
)

// MayBreak reports whether a part of the text between two words can make Break find anything.
func MayBreak(text []byte) bool { return bytes.ContainsAny(text, stops+lineEnds) }

// Level is what ends between two words. The end of a paragraph is that of a sentence too.
type Level uint8

// The levels.
const (
	Nothing Level = iota
	Sentence
	Paragraph
)

// Break returns what ends between two words, and after how many bytes of the text there.
func Break(before, between, after []byte) (level Level, at int) {
	if at = blankLine(between); at >= 0 {
		return Paragraph, at
	}
	for at = 0; ; {
		skipped := bytes.IndexAny(between[at:], stops)
		if skipped < 0 {
			return Nothing, 0
		}
		start := at + skipped
		at = endingEnd(between, start)
		ending, rest := between[start:at], between[at:]
		if start == 0 && ending[0] == '.' && !bytes.ContainsAny(ending[1:], stops) && abbreviates(before, after) || !endsBefore(ending, rest, after) {
			continue
		}
		if line := bytes.IndexAny(rest, lineEnds); line >= 0 {
			return Paragraph, at + line
		}
		return Sentence, at
	}
}

// blankLine returns the place of the first line end that an empty line follows, or -1.
func blankLine(text []byte) int {
	first := -1
	for at, r := range string(text) {
		switch {
		case r == '\r' && at+1 < len(text) && text[at+1] == '\n':
		case r != '\n' && r != '\r':
			if !unicode.IsSpace(r) {
				first = -1
			}
		case first >= 0:
			return first
		default:
			first = at
		}
	}
	return -1
}

// endingEnd passes some stops, and the quotes and brackets that they close. French sets a space before some.
func endingEnd(text []byte, at int) int {
	for {
		rest := bytes.TrimLeft(text[at:], stops+closers)
		at = len(text) - len(rest)
		spaced := bytes.TrimLeft(rest, " \u00a0\u202f")
		if next, _ := utf8.DecodeRune(spaced); !strings.ContainsRune(".!?»", next) {
			return at
		}
		at = len(text) - len(spaced)
	}
}

// endsBefore reports whether some stops end a sentence, given the rest of the text up to the next word.
func endsBefore(ending, rest, word []byte) bool {
	next, _ := utf8.DecodeRune(rest)
	switch {
	case bytes.ContainsAny(ending, wideStops):
		return true
	case !unicode.IsSpace(next) && !unicode.Is(unicode.Dash, next) && next != '¿' && next != '¡':
		return false // 3.14, or ¡ay!, dijo
	case startsLower(word): // ¿Vienes? —dijo
		return len(ending) == 1 && ending[0] == '.' && len(bytes.TrimSpace(rest)) == 0
	}
	return true
}

func startsLower(word []byte) bool {
	first, _ := utf8.DecodeRune(word)
	return unicode.IsLower(first)
}

// abbreviates reports whether the full stop after a word belongs to it, and the sentence goes on.
func abbreviates(word, next []byte) bool {
	first, size := utf8.DecodeRune(word)
	following, _ := utf8.DecodeRune(next)
	if size == len(word) && unicode.IsUpper(first) {
		return true // an initial
	}
	known := abbreviations()
	kind, found := known[string(word)]
	if !found && unicode.IsUpper(first) {
		kind, found = known[string(bytes.ToLower(word))]
		if !found && size < len(word) {
			kind, found = known[string(word[:size])+string(bytes.ToLower(word[size:]))]
		}
	}
	if !found && (size < len(word) || !unicode.IsLetter(first)) {
		return false
	}
	return kind == beforeName || !unicode.IsUpper(following)
}

type abbreviation uint8

const (
	// anywhere may end a sentence too, which a capital after it tells. So may a lone small letter.
	anywhere abbreviation = iota
	beforeName
)

var abbreviations = sync.OnceValue(func() map[string]abbreviation {
	known := make(map[string]abbreviation)
	for kind, list := range map[abbreviation]string{
		beforeName: `sr sra sres sras srs srta srtas dr dra dres dras drs dña dª Dn Fr Sto Sta St Ste Sig Sigg sig dott prof profa Lic Ing Avv Arq
			excmo excma ilmo ilma exmo exma Rev Mons Mn Gral Gen Cnel Col Capt Lt Sgt Hon mr mrs Ms messrs mme mmes mlle mlles MM mgr
			dl dna Sf av avda cf cfr vs ej cap caps vol vols lib EE`,
		anywhere: `etc ecc ud uds vd vds vm pág págs pag pags pàg pp núm núms num nº nr art arts fig figs fol fols ed eds op cit ibid ibíd
			aprox approx tel cía inc ltd jr UU`,
	} {
		for word := range strings.FieldsSeq(list) {
			known[word] = kind
		}
	}
	return known
})
