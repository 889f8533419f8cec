package period

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A date has at most maxText bytes, and maxTokens parts that count.
const (
	maxText   = 80
	maxTokens = 8
)

// A token is a part of a date. Its kind is Y for a year, n for a small number, M for a month's
// name, R for a Roman numeral, C for a word for century, or s for that word's initial.
type token struct {
	kind byte
	// before is the mark that parts it from the last one: 0, linked, or one of "-/.".
	before        byte
	value, digits int
	years         int // that 18-- or 1850s stands for
}

// The kinds of the words that make no token.
const (
	linked    = '&'
	filler    = '_'
	hedge     = '?'
	decade    = 'D'
	corrected = '!'
)

// words and monthNames are in the languages that have stemmers, and in cataloguers' Latin.
var words = sync.OnceValue(func() map[string]byte {
	kinds := make(map[string]byte)
	for kind, list := range map[byte]string{
		linked: "a al à au and to or y o e et ou i și sau até ata",
		filler: "de del d do da dos di du des of the el le la los les il en em in año ano any an anno anul year entre between tra fra între from desde dal",
		hedge: "c ca cca circa cir approx aprox about around hacia h cerca vers verso env environ probably probablemente cop copyright dl imp impr sic " +
			"before after antes después despues depois despois avant après apres ante ant post prima dopo abans després înainte după not no non " +
			"early mid late principios mediados finales fines fin finais início meados début milieu inizio metà fine " +
			"first second half primera segunda mitad primeira metade première seconde moitié seconda",
		decade:    "década decada dècada años anos anys années anni anii",
		corrected: "ie",
		'C':       "siglo siglos século séculos seculo séc sec secolo secoli secolul segle segles siècle siècles siecle century centuries cent saec",
		's':       "s ss",
	} {
		for word := range strings.FieldsSeq(list) {
			kinds[word] = kind
		}
	}
	return kinds
})

var monthNames = [...]string{
	" january enero janeiro xaneiro gener janvier gennaio ianuarie",
	" february febrero fevereiro febreiro février fevrier febbraio februarie",
	" march marzo março mars martie",
	" april abril avril aprile aprilie",
	" may mayo maio maig maggio",
	" june junio junho xuño juny juin giugno iunie",
	" july julio julho xullo juliol juillet luglio iulie",
	" august agosto août aout",
	" september septiembre setiembre setembro setembre septembre settembre septembrie",
	" october octubre outubro octobre ottobre octombrie",
	" november noviembre novembro novembre noiembrie",
	" december diciembre dezembro decembro desembre décembre dicembre decembrie",
}

// Month returns the month that a word names, from 1. Any start of three letters or more will do.
// It returns 0 for a word that is no month, or could be two.
func Month(word string) (month int) {
	word = " " + strings.ToLower(word)
	for i, names := range monthNames {
		if len(word) > 3 && strings.Contains(names, word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// roman returns 0 for a word that is no numeral of a century, with or without an ordinal's ending.
func roman(word string) int {
	numerals := [...]string{"i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv", "xvi", "xvii", "xviii", "xix", "xx", "xxi"}
	ending := strings.TrimLeft(word, "ivx")
	if ending != "" && !isOrdinal(ending) {
		return 0
	}
	return slices.Index(numerals[:], word[:len(word)-len(ending)]) + 1
}

func isOrdinal(ending string) bool {
	return slices.Contains([]string{"st", "nd", "rd", "th", "e", "er", "ème", "eme", "ᵉ", "º", "o"}, ending)
}

// NamesDates reports whether a field's name says that it holds dates.
func NamesDates(name string) bool {
	const names = " date dates dated datetime pubdate fecha fechas data datum datación year año ano année anno issued published created "
	var spaced strings.Builder
	last := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(last) { // as in dateIssued
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		last = r
	}
	parts := strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
	return !slices.Contains(parts, "id") && slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(names, " "+part+" ") })
}

type scanned struct {
	tokens       []token
	hedged, open bool
}

func leading(text string, is func(rune) bool) (start, rest string) {
	rest = strings.TrimLeftFunc(text, is)
	return text[:len(text)-len(rest)], rest
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // they are few
	return n
}

// scan fails at the first word or sign that no date has.
func scan(text string, room []token) (s scanned, ok bool) {
	if len(text) > maxText || !strings.ContainsAny(text, "0123456789IVXivx") {
		return s, false
	}
	s.tokens = room
	var mark byte
	var inDecade, coded, worded bool
	for rest := strings.Replace(text, "i.e.", "ie", 1); rest != ""; {
		var t token
		switch r, size := utf8.DecodeRuneInString(rest); {
		case isDigit(r):
			// A short number is a year only where a word says so, as in "ca. 850".
			if t, rest = scanNumber(rest); t.kind == 0 || t.digits == 3 && t.years == 1 && !worded {
				return s, false
			} else if inDecade && t.kind == 'Y' && t.value%10 == 0 {
				t.years = 10
			}
		case unicode.IsLetter(r):
			var written string
			written, rest = leading(rest, unicode.IsLetter)
			word := strings.ToLower(written)
			kind, last := words()[word], len(s.tokens)-1
			coded = coded || written == strings.ToUpper(written) && len(word) <= 3 && !strings.HasPrefix(rest, ".")
			switch {
			case word == "c" && last >= 0 && s.tokens[last].kind == 'n': // 18th c.
				t.kind = 'C'
			case kind == linked && last >= 0 && written != "I":
				mark = linked
			case kind == corrected: // 1850 [i.e. 1851]
				s.tokens, s.hedged = s.tokens[:0], true
			case kind == hedge || kind == decade:
				s.hedged, worded, inDecade = true, true, inDecade || kind == decade
			case kind == 'C' || kind == 's':
				t.kind = kind
			case roman(word) > 0:
				t = token{kind: 'R', value: roman(word)}
			case kind != filler && word != "a":
				if t = (token{kind: 'M', value: Month(word)}); t.value == 0 {
					return s, false
				}
			}
		case strings.ContainsRune("[]()<>?¿~©", r):
			s.hedged, rest = true, rest[size:]
		case r == '/' || unicode.Is(unicode.Pd, r):
			if len(s.tokens) == 0 {
				return s, false
			}
			if mark, rest = '-', rest[size:]; r == '/' {
				mark = '/'
			}
		case r == '.' || r == ',' || r == '\'' || r == '’' || unicode.IsSpace(r):
			if rest = rest[size:]; r == '.' && mark == 0 {
				mark = '.'
			}
		default:
			return s, false
		}
		if t.kind != 0 {
			if len(s.tokens) == maxTokens {
				return s, false
			}
			t.before, mark = mark, 0
			s.tokens = append(s.tokens, t)
		}
	}
	s.open = mark == '-' || mark == '/'
	return s, !coded || len(s.tokens) > 1 // C 1850 is a shelf mark
}

// scanNumber takes digits with what belongs to them: 18--, 185u, 1850s, 18th.
func scanNumber(text string) (t token, rest string) {
	digits, rest := leading(text, isDigit)
	if len(digits) > 4 {
		return t, rest
	}
	t = token{kind: 'n', value: number(digits), digits: len(digits), years: 1}
	unknown := 4 - len(digits)
	if gap, after := leading(rest, func(r rune) bool { return strings.ContainsRune("-?uxX_.", r) }); (unknown == 1 || unknown == 2) &&
		len(gap) >= unknown && (len(gap) > unknown || after == "" || !isDigit(rune(after[0]))) && (t.value >= 10 && t.value <= 21 || t.value >= 100) {
		for range unknown {
			t.value, t.years = 10*t.value, 10*t.years
		}
		t.kind = 'Y'
		return t, rest[unknown:]
	}
	if len(digits) > 2 {
		t.kind = 'Y'
	}
	switch ending, after := leading(rest, unicode.IsLetter); {
	case ending == "s" && t.kind == 'Y' && t.value%10 == 0:
		if t.years, rest = 10, after; t.value%100 == 0 && t.value < 2000 {
			t.years = 100
		}
	case t.kind == 'n' && isOrdinal(ending):
		rest = after
	case ending != "": // 1850a is a code
		t.kind = 0
	}
	return t, rest
}
