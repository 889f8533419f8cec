package cql

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Value is a test of the values of one attribute.
type Value struct {
	Attribute
	// Source is the string as it was typed.
	Source string
	// Whole says that it repeats a test of the word for contractions as they are written.
	Whole bool
	// Literals lists what it matches, case and diacritics aside. It is nil if that is too much.
	Literals []string

	flags
	whole  *regexp.Regexp   // nil if it matches just its literals
	needle string           // is in each value that passes
	folded segment.Selector // has only what the folded form of such a value holds
}

type flags struct {
	anyCase, anyDiacritics, literal bool
	// inSet tests each of the members that | parts, and inverse passes one that fails.
	inSet, inverse bool
}

// Selector returns the test as a segment takes it.
func (v *Value) Selector() segment.Selector {
	if v.inSet {
		return segment.Selector{Passes: v.Matches}
	}
	s := v.folded
	s.Passes, s.Like, s.Exact = v.Matches, v.Literals, v.whole == nil && !v.anyDiacritics && !v.Lower
	return s
}

// Matches reports whether a value passes the test.
func (v *Value) Matches(value string) bool {
	if !v.inSet {
		return v.matchesAll(value)
	}
	for member := range strings.SplitSeq(value, "|") {
		if member != "" && v.matchesAll(member) != v.inverse {
			return true
		}
	}
	return false
}

func (v *Value) matchesAll(value string) bool {
	if !strings.Contains(value, v.needle) {
		return false
	}
	if v.Lower {
		value = strings.ToLower(value)
	}
	if v.anyDiacritics {
		value = bare(value)
	} else {
		value = norm.NFC.String(value)
	}
	if v.whole == nil {
		return slices.Contains(v.Literals, value)
	}
	return v.whole.MatchString(value)
}

// compile returns the code of any fault, and the text at fault.
func (v *Value) compile(source string, f flags) (fault message.Code, text string) {
	if v.flags, source = f, norm.NFC.String(source); f.literal {
		source = regexp.QuoteMeta(strings.NewReplacer(`\"`, `"`, `\'`, `'`, `\\`, `\`).Replace(source))
	}
	translated, unsupported := translate(source, f.anyDiacritics)
	if unsupported != "" {
		return message.CQLWordBoundary, unsupported
	}
	tree, parseErr := syntax.Parse(translated, syntax.Perl)
	if parseErr != nil {
		return message.CQLRegexp, message.Brief(source)
	}
	if pattern.ExpandedSize(tree) > pattern.MaxRegexpSize {
		return message.CQLRegexpTooLarge, ""
	}
	if !f.anyCase && !f.anyDiacritics && !v.Lower {
		v.needle = needleOf(tree)
	}
	v.folded = foldedPartsOf(tree, f.anyDiacritics)
	const fewLiterals = 16
	if v.Literals = literalsOf(tree); v.Literals != nil && len(v.Literals) <= fewLiterals && !f.anyCase && isPlain(tree) {
		return "", ""
	}
	mode := "(?s)"
	if f.anyCase {
		mode = "(?is)"
	}
	if v.whole, parseErr = regexp.Compile(mode + `\A(?:` + translated + `)\z`); parseErr != nil {
		return message.CQLRegexp, message.Brief(source)
	}
	return "", ""
}

// isPlain reports whether an expression matches its literals and nothing else.
func isPlain(tree *syntax.Regexp) bool {
	return tree.Flags&syntax.FoldCase == 0 && tree.Op != syntax.OpBeginText && tree.Op != syntax.OpEndText &&
		!slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return !isPlain(sub) })
}

// needleOf returns the longest run of ASCII letters that an expression must match. No
// normalization changes those, but for the Kelvin sign's K.
func needleOf(tree *syntax.Regexp) (needle string) {
	for _, part := range tree.Sub {
		if tree.Op == syntax.OpConcat && part.Op == syntax.OpLiteral && part.Flags&syntax.FoldCase == 0 {
			for run := range strings.FieldsFuncSeq(string(part.Rune), func(r rune) bool { return r >= utf8.RuneSelf || r == 'K' || !unicode.IsLetter(r) }) {
				if len(run) > len(needle) {
					needle = run
				}
			}
		}
	}
	return needle
}

// foldedPartsOf returns the runs of letters that narrow a walk of the vocabulary most. It keeps
// to alphabets whose letters fold the same whatever stands beside them.
func foldedPartsOf(tree *syntax.Regexp, anyDiacritics bool) (s segment.Selector) {
	const lastLatin, lastCyrillic = 0x24f, 0x52f
	isOther := func(r rune) bool { return !unicode.IsLetter(r) || r > lastCyrillic || anyDiacritics && r > lastLatin }
	for i, part := range tree.Sub {
		if tree.Op != syntax.OpConcat || part.Op != syntax.OpLiteral {
			continue
		}
		literal := string(part.Rune)
		for run := range strings.FieldsFuncSeq(literal, isOther) {
			switch folded := tokenize.Fold(run); {
			case i == 0 && strings.HasPrefix(literal, run):
				s.Prefix = folded
			case len(folded) >= len(s.Needle):
				s.Needle, s.AtEnd = folded, i == len(tree.Sub)-1 && strings.HasSuffix(literal, run)
			}
		}
	}
	return s
}

// RE2's classes of letters hold only ASCII, which would leave año out of \w+.
var wideClasses = map[string]string{
	`\w`: `\pL\pM\pN_`, `\W`: `\pP\pS\pZ\pC`, "[:word:]": `\pL\pM\pN_`, "[:alpha:]": `\pL\pM`, "[:alnum:]": `\pL\pM\pN`,
	"[:upper:]": `\p{Lu}`, "[:lower:]": `\p{Ll}`, "[:punct:]": `\pP\pS`,
}

// regexpPiece is a quotation, an escape, a named class, the start of a class, or a character.
var regexpPiece = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\\.|\[:\^?[a-z]+:\]|\[\^?\]?|.`)
})

// translate widens an expression's classes to all alphabets, and may take its diacritics off.
func translate(source string, anyDiacritics bool) (translated, unsupported string) {
	var out strings.Builder
	pieces, inClass := regexpPiece().FindAllString(source, -1), false
	for i := 0; i < len(pieces); i++ {
		piece := pieces[i]
		switch wide := wideClasses[piece]; {
		case wide != "" && inClass:
			piece = wide
		case piece == `\W`:
			piece = "[^" + wideClasses[`\w`] + "]"
		case wide != "":
			piece = "[" + wide + "]"
		case piece == `\b` && (i == 0 || i == len(pieces)-1):
			piece = ""
		case piece == `\b` || piece == `\B`:
			return "", piece
		case strings.HasPrefix(piece, `\Q`):
			piece = regexp.QuoteMeta(strings.TrimSuffix(piece[2:], `\E`))
		case len(piece) > 2 && piece[0] == '\\': // RE2 lets only ASCII be escaped
			piece = piece[1:]
		case piece[0] == '[' && !strings.HasPrefix(piece, "[:"):
			inClass = !inClass || !strings.HasSuffix(piece, "]")
		case piece == "]":
			inClass = false
		case anyDiacritics && inClass && i+2 < len(pieces) && pieces[i+1] == "-" && pieces[i+2][0] >= utf8.RuneSelf:
			out.WriteString(piece + "-" + pieces[i+2] + bareBetween(piece, pieces[i+2]))
			i += 2
			continue
		}
		if anyDiacritics {
			piece = bare(piece)
		}
		out.WriteString(piece)
	}
	return out.String(), ""
}

// bare takes the diacritics off. As everywhere in a store, ñ is a letter of its own.
func bare(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return text
	}
	previous := rune(0)
	return norm.NFC.String(strings.Map(func(r rune) rune {
		enye := r == '\u0303' && unicode.ToLower(previous) == 'n'
		if previous = r; unicode.Is(unicode.Mn, r) && !enye {
			return -1
		}
		return r
	}, norm.NFD.String(text)))
}

// bareBetween returns the letters that those of a range become without their diacritics.
func bareBetween(first, last string) (letters string) {
	const lastGreek = 0x1fff
	from, _ := utf8.DecodeLastRuneInString(first)
	to, _ := utf8.DecodeRuneInString(last)
	for r := max(from, utf8.RuneSelf); r <= min(to, lastGreek); r++ {
		if letter := bare(string(r)); unicode.IsLetter(r) && letter != string(r) && !strings.Contains(letters, letter) {
			letters += letter
		}
	}
	return letters
}

// maxLiterals is how many strings are worth looking up one by one.
const maxLiterals = 1024

// literalsOf lists the strings that an expression matches, in one case, or returns nil.
func literalsOf(tree *syntax.Regexp) (all []string) {
	const smallClass = 16
	switch tree.Op {
	case syntax.OpLiteral:
		if tree.Flags&syntax.FoldCase != 0 {
			return []string{strings.ToLower(string(tree.Rune))}
		}
		return []string{string(tree.Rune)}
	case syntax.OpEmptyMatch, syntax.OpBeginText, syntax.OpEndText:
		return []string{""}
	case syntax.OpCharClass:
		for bounds := range slices.Chunk(tree.Rune, 2) {
			for r := bounds[0]; r <= bounds[1]; r++ {
				if all = append(all, string(r)); len(all) > smallClass {
					return nil
				}
			}
		}
	case syntax.OpQuest, syntax.OpAlternate, syntax.OpCapture:
		if tree.Op == syntax.OpQuest {
			all = []string{""}
		}
		for _, sub := range tree.Sub {
			own := literalsOf(sub)
			if all = append(all, own...); own == nil || len(all) > maxLiterals {
				return nil
			}
		}
	case syntax.OpConcat:
		all = []string{""}
		for _, sub := range tree.Sub {
			all = product(all, literalsOf(sub))
		}
	}
	return all
}

func product(heads, tails []string) (all []string) {
	if len(heads)*len(tails) > maxLiterals {
		return nil
	}
	for _, head := range heads {
		for _, tail := range tails {
			all = append(all, head+tail)
		}
	}
	return all
}
