package pattern

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// Folding a range takes a step for each of its characters. A range wider than
// maxFoldedRange names a block of Unicode, not spellings, and is left as it is.
const (
	maxFoldedRange = 8192
	maxFoldedTotal = 8 * maxFoldedRange
)

// ErrUpperCase refuses a class that no folded word could match.
const ErrUpperCase syntax.ErrorCode = "a class of capitals"

const wordCharacters = `\pL\pM\pN_`

// RE2's classes of letters hold only ASCII, which would leave año out of \w+.
var wideClasses = map[string]string{
	`\w`: wordCharacters, `\W`: `\pP\pS\pZ\pC`, "[:word:]": wordCharacters,
	"[:alpha:]": `\pL\pM`, "[:lower:]": `\pL\pM`, "[:alnum:]": `\pL\pM\pN`,
}

// folder rewrites the source of a valid expression. The parsed tree would not
// do: it no longer tells [^É] from its complement, nor [A-Z] from \p{Lu}.
type folder struct {
	rest   string
	out    []byte
	folded int // characters of ranges folded so far
	err    error
}

func foldExpression(source string) (string, error) {
	f := folder{rest: source, out: make([]byte, 0, len(source))}
	for f.rest != "" {
		switch verbatim := verbatimLength(f.rest); {
		case verbatim > 0:
			f.named(f.take(verbatim), "[%s]")
		case strings.HasPrefix(f.rest, `\Q`):
			var quoted string
			quoted, f.rest, _ = strings.Cut(f.rest[2:], `\E`)
			for _, r := range quoted {
				f.literal(r)
			}
		case f.rest[0] == '[':
			if f.class(); f.folded > maxFoldedTotal {
				return "", errTooLarge
			}
		default:
			f.literal(f.character())
		}
	}
	return string(f.out), f.err
}

// named writes a piece that spells no character. A class is widened to all alphabets,
// in that format.
func (f *folder) named(piece, format string) {
	if piece == `\p{Lu}` || piece == "[:upper:]" {
		f.err = &syntax.Error{Code: ErrUpperCase, Expr: piece}
	}
	if wide, isClass := wideClasses[piece]; isClass {
		piece = fmt.Sprintf(format, wide)
	}
	f.out = append(f.out, piece...)
}

func (f *folder) take(length int) string {
	taken := f.rest[:length]
	f.rest = f.rest[length:]
	return taken
}

// verbatimLength measures what folding leaves alone at the start of source.
func verbatimLength(source string) int {
	switch b := source[0]; {
	case b == '\\':
		return namedEscapeLength(source)
	case strings.HasPrefix(source, "(?"):
		return strings.IndexAny(source, ":)>") + 1 // flags or a group's name
	case b == '[' || b >= utf8.RuneSelf || 'A' <= b && b <= 'Z':
		return 0
	}
	return 1
}

// namedEscapeLength measures a class such as \W or \p{Lu}, or an assertion
// such as \B, at the start of source.
func namedEscapeLength(source string) int {
	switch {
	case source[0] != '\\':
		return 0
	case source[1] == 'p' || source[1] == 'P':
		if source[2] == '{' {
			return strings.IndexByte(source, '}') + 1
		}
		return len(`\pL`)
	case strings.IndexByte("dDsSwWbBAz", source[1]) >= 0:
		return len(`\W`)
	}
	return 0
}

// character reads one character, plain or escaped.
func (f *folder) character() rune {
	r, length := utf8.DecodeRuneInString(f.rest)
	if r != '\\' {
		f.take(length)
		return r
	}
	switch length = 2; {
	case strings.HasPrefix(f.rest, `\x{`):
		length = strings.IndexByte(f.rest, '}') + 1
	case f.rest[1] == 'x':
		length = len(`\x41`)
	case isOctal(f.rest[1]):
		for length < min(len(`\101`), len(f.rest)) && isOctal(f.rest[length]) {
			length++
		}
	}
	escape, err := syntax.Parse(f.take(length), syntax.Perl)
	if err != nil || len(escape.Rune) == 0 {
		return utf8.RuneError
	}
	return escape.Rune[0]
}

func isOctal(b byte) bool { return '0' <= b && b <= '7' }

// literal writes a group, so that a repetition of œ repeats both its letters.
func (f *folder) literal(r rune) {
	f.out = append(f.out, "(?:"+regexp.QuoteMeta(tokenize.Fold(string(r)))+")"...)
}

// class adds the folded forms of its members to a class in brackets, before
// any negation. Forms of several characters become alternatives to it, and
// have no bearing on a negated class, which stands for one character.
func (f *folder) class() {
	negated := strings.HasPrefix(f.rest, "[^")
	opening := "["
	if negated {
		opening = "[^"
	}
	f.take(len(opening))
	f.out = append(f.out, "(?:"+opening...)
	var longForms []string
	for first := true; first || f.rest[0] != ']'; first = false {
		if named := max(namedEscapeLength(f.rest), posixClassLength(f.rest)); named > 0 {
			f.named(f.take(named), "%s")
			continue
		}
		low := f.character()
		high := low
		if f.rest[0] == '-' && f.rest[1] != ']' {
			f.take(1)
			high = f.character()
		}
		longForms = f.members(low, high, longForms)
	}
	f.out = append(f.out, f.take(1)...)
	if !negated {
		slices.Sort(longForms)
		for _, form := range slices.Compact(longForms) {
			f.out = append(f.out, "|"+regexp.QuoteMeta(form)...)
		}
	}
	f.out = append(f.out, ')')
}

func posixClassLength(source string) int {
	if name, ok := strings.CutPrefix(source, "[:"); ok {
		if end := strings.Index(name, ":]"); end >= 0 {
			return end + len("[::]")
		}
	}
	return 0
}

// members writes a range and those of its folded forms that are one character,
// and appends the longer ones to longForms.
func (f *folder) members(low, high rune, longForms []string) []string {
	f.out = fmt.Appendf(f.out, `\x{%x}-\x{%x}`, low, high)
	if high-low >= maxFoldedRange {
		return longForms
	}
	f.folded += int(high-low) + 1
	for r := low; r <= high && f.folded <= maxFoldedTotal; r++ {
		if !tokenize.IsWordRune(r) {
			continue
		}
		form := tokenize.Fold(string(r))
		if single, size := utf8.DecodeRuneInString(form); size < len(form) {
			longForms = append(longForms, form)
		} else if size > 0 && (single < low || single > high) {
			f.out = fmt.Appendf(f.out, `\x{%x}`, single)
		}
	}
	return longForms
}
