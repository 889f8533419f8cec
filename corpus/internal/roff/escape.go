package roff

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// render appends text with its escapes interpreted.
func (p *page) render(out []byte, text string) []byte {
	for {
		plain, rest, _ := strings.Cut(text, `\`)
		if out = append(out, plain...); rest == "" {
			return out
		}
		out, text = p.escape(out, rest)
	}
}

// escape interprets the escape at the start of text, which follows a backslash.
func (p *page) escape(out []byte, text string) (_ []byte, rest string) {
	var name string
	switch kind, rest := text[0], text[1:]; kind {
	case '(', '[':
		name, rest = cutEscapeName(text)
		return append(out, character(name)...), rest
	case 'C':
		name, rest = p.cutDelimited(rest)
		return append(out, character(name)...), rest
	case 'N':
		name, rest = p.cutDelimited(rest)
		if code, err := strconv.ParseUint(name, 10, 8); err == nil {
			out = utf8.AppendRune(out, rune(code))
		}
		return out, rest
	case '*':
		name, rest = cutEscapeName(rest)
		value, defined := p.definitions[name]
		if !defined {
			return append(out, predefined(name)...), rest
		}
		if p.enter(value) {
			out = p.render(out, value)
			p.leave()
		}
		return out, rest
	case 'n':
		name, rest = cutEscapeName(strings.TrimLeft(rest, "+-"))
		return strconv.AppendInt(out, int64(p.registers[name]), 10), rest
	case 'f', 'F', 'g', 'k', 'm', 'M', 'O', 'V', 'Y', '$':
		_, rest = cutEscapeName(rest)
		return out, rest
	case 's':
		return out, p.skipSize(rest)
	case 'h':
		// Only a move to the right parts words.
		if name, rest = p.cutDelimited(rest); !strings.HasPrefix(name, "-") {
			out = append(out, ' ')
		}
		return out, rest
	case 'A', 'b', 'B', 'D', 'H', 'l', 'L', 'o', 'R', 'S', 'v', 'w', 'x', 'X', 'Z':
		_, rest = p.cutDelimited(rest)
		return out, rest
	case '&', ')', '%', ':', '|', '^', '/', ',', '{', '}', 'a', 'c', 'd', 'p', 'r', 'u', 'z':
		return out, rest
	case ' ', '~', '0', 't':
		return append(out, ' '), rest
	case 'e', 'E':
		return append(out, '\\'), rest
	default:
		return append(out, kind), rest
	}
}

// cutEscapeName takes a name in one of the forms x, (xx and [xxx].
func cutEscapeName(text string) (name, rest string) {
	length := 1
	if after, found := strings.CutPrefix(text, "["); found {
		name, rest, _ = strings.Cut(after, "]")
		return name, rest
	} else if after, found := strings.CutPrefix(text, "("); found {
		text, length = after, 2
	}
	end := 0
	for range length {
		_, size := utf8.DecodeRuneInString(text[end:])
		end += size
	}
	return text[:end], text[end:]
}

// cutDelimited takes an argument such as '3n', which may hold others like it.
func (p *page) cutDelimited(text string) (argument, rest string) {
	if text == "" || text[0] >= utf8.RuneSelf || !p.enter("") {
		return "", text
	}
	defer p.leave()
	for rest = text[1:]; rest != ""; {
		switch {
		case rest[0] == text[0]:
			return text[1 : len(text)-len(rest)], rest[1:]
		case rest[0] == '\\' && len(rest) > 1:
			_, rest = p.escape(nil, rest[1:])
		default:
			rest = rest[1:]
		}
	}
	return text[1:], ""
}

func (p *page) skipSize(text string) (rest string) {
	rest = strings.TrimLeft(text, "+-")
	switch {
	case strings.HasPrefix(rest, "'"):
		_, rest = p.cutDelimited(rest)
	case rest == text && len(rest) > 1 && '1' <= rest[0] && rest[0] <= '3' && '0' <= rest[1] && rest[1] <= '9':
		rest = rest[2:]
	default:
		_, rest = cutEscapeName(rest)
	}
	return rest
}

// predefined returns a string that the macro packages define.
func predefined(name string) string {
	return lookup(` lq “ rq ” Lq “ Rq ” R ® Tm ™ la < ra > Lt < Gt > Le ≤ Ge ≥ Am & Ba | q " .T utf8 `, name)
}

// characters alternates names and what they stand for. A map would cost time at
// every start of the program.
const characters = ` aq ' dq " lq “ rq ” oq ‘ cq ’ Fo « Fc » fo ‹ fc › Bq „ bq ‚ em — en – hy - mi - bu • pc · co © rg ®` +
	` tm ™ dg † dd ‡ sc § ps ¶ de ° ha ^ ti ~ ga ` + "`" + ` aa ´ at @ sh # Do $ Eu € eu € Po £ Ye ¥ ct ¢ sl / rs \ ba |` +
	` bv | br | or | ul _ ru _ lB [ rB ] lC { rC } la ⟨ ra ⟩ r! ¡ r? ¿ Of ª Om º pl + eq = mu × di ÷ +- ± <= ≤ >= ≥` +
	` != ≠ == ≡ ~= ≈ ~~ ≈ ap ~ -> → <- ← <> ↔ ua ↑ da ↓ rA ⇒ lA ⇐ if ∞ is ∫ pd ∂ sr √ no ¬ ** * 12 ½ 14 ¼ 34 ¾ S1 ¹` +
	` S2 ² S3 ³ mc µ fm ′ sd ″ ci ○ sq □ OK ✓ ss ß ae æ AE Æ oe œ OE Œ /o ø /O Ø /l ł /L Ł -D Ð Sd ð TP Þ Tp þ .i ı` +
	` ff ff fi fi fl fl Fi ffi Fl ffl `

// lookup finds a name in a list that alternates names and values.
func lookup(list, name string) string {
	previous, isName := "", true
	for field := range strings.FieldsSeq(list) {
		if !isName && previous == name {
			return field
		}
		previous, isName = field, !isName
	}
	return ""
}

// character returns a special character, or "" if it is unknown.
func character(name string) string {
	if text := lookup(characters, name); text != "" {
		return text
	}
	if len(name) == 2 {
		if i := strings.IndexByte("abgdezyhiklmncoprstufxqwABGDEZYHIKLMNCOPRSTUFXQW", name[1]); i >= 0 && name[0] == '*' {
			return string([]rune("αβγδεζηθικλμνξοπρστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ")[i])
		}
		if i := strings.IndexByte("`'^~:ov,", name[0]); i >= 0 && 'a' <= name[1]|0x20 && name[1]|0x20 <= 'z' {
			return norm.NFC.String(name[1:] + string([]rune("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327")[i]))
		}
	}
	codes, base := strings.TrimPrefix(name, "u"), 16
	if decimal, found := strings.CutPrefix(name, "char"); found {
		codes, base = decimal, 10
	} else if codes == name || len(codes) < 4 {
		return ""
	}
	var text []byte
	for digits := range strings.SplitSeq(codes, "_") {
		if code, err := strconv.ParseUint(digits, base, 21); err == nil {
			text = utf8.AppendRune(text, rune(code))
		}
	}
	return norm.NFC.String(string(text))
}
