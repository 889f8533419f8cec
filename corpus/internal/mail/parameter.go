package mail

import (
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// maxField is how much of a structured field is parsed.
const maxField = 64 << 10

// parameters parses a field such as Content-Type. Its first word is in lower case.
// mime.ParseMediaType refuses comments, unquoted blanks, repeats and most charsets.
func (h Header) parameters(name string) (string, map[string]string) {
	items := splitItems(h.raw(name))
	plain, extended := map[string]string{}, map[string]sections{}
	for _, item := range items[1:] {
		key, value, _ := strings.Cut(item, "=")
		key, suffix, starred := strings.Cut(strings.ToLower(withoutComments(key)), "*")
		value = unquote(value)
		if !starred {
			if plain[key] == "" {
				plain[key] = value
			}
			continue
		}
		if extended[key] == nil {
			extended[key] = sections{}
		}
		number, _ := strconv.Atoi(strings.TrimSuffix(suffix, "*"))
		extended[key][number] = section{value, suffix == "" || strings.HasSuffix(suffix, "*")}
	}
	for key, parts := range extended { // the plain one is for older programs
		if value := parts.join(); value != "" {
			plain[key] = value
		}
	}
	return strings.ToLower(strings.Trim(strings.Join(strings.Fields(withoutComments(items[0])), ""), `"`)), plain
}

// sections are the parts of a value by their numbers, as RFC 2231 cuts it.
type sections map[int]section

type section struct {
	text    string
	escaped bool
}

// join decodes last, since a character may be cut between two sections.
func (s sections) join() string {
	var raw []byte
	label := ""
	for i, number := range slices.Sorted(maps.Keys(s)) {
		part := s[number]
		if !part.escaped {
			raw = append(raw, part.text...)
			continue
		}
		if pieces := strings.SplitN(part.text, "'", 3); i == 0 && len(pieces) == 3 { // the second is a language
			label, part.text = pieces[0], pieces[2]
		}
		raw = appendUnescaped(raw, []byte(part.text), '%')
	}
	return string(toUTF8(raw, label))
}

// appendUnescaped undoes the escapes of a sign and two hexadecimal digits, and keeps a
// sign that starts none.
func appendUnescaped(decoded, text []byte, sign byte) []byte {
	for i := 0; i < len(text); i++ {
		c := [1]byte{text[i]}
		if c[0] == sign && i+2 < len(text) {
			if _, err := hex.Decode(c[:], text[i+1:i+3]); err == nil {
				i += 2
			}
		}
		decoded = append(decoded, c[0])
	}
	return decoded
}

// lexemes cuts a field into quoted strings, comments, and single bytes. A quotation mark
// or a bracket that is never closed is such a byte.
func lexemes(field string) (list []string) {
	field = field[:min(len(field), maxField)]
	unclosed := map[byte]bool{} // so that the rest is searched only once
	for field != "" {
		size := 1
		if c := field[0]; (c == '"' || c == '(') && !unclosed[c] {
			size = max(1, enclosedSize(field))
			unclosed[c] = size == 1
		}
		list, field = append(list, field[:size]), field[size:]
	}
	return list
}

// enclosedSize returns the size of the quoted string or comment that starts text, or 0.
func enclosedSize(text string) int {
	for i, depth := 1, 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case text[0] == '(' && c == '(':
			depth++
		case text[0] == '(' && c == ')', text[0] == '"' && c == '"':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func isComment(lexeme string) bool { return len(lexeme) > 1 && lexeme[0] == '(' }

// splitItems cuts a field at its semicolons, and drops the comments before each item.
func splitItems(field string) (items []string) {
	var item strings.Builder
	for _, lexeme := range lexemes(field) {
		if lexeme == ";" {
			items = append(items, item.String())
			item.Reset()
		} else if item.Len() > 0 || !isBlank(lexeme) {
			item.WriteString(lexeme)
		}
	}
	return append(items, item.String())
}

func isBlank(lexeme string) bool { return lexeme == " " || lexeme == "\t" || isComment(lexeme) }

func withoutComments(field string) string {
	return strings.TrimSpace(strings.Join(slices.DeleteFunc(lexemes(field), isComment), ""))
}

// unquote returns a parameter's value. Brackets inside an unquoted one are kept, as
// programs write name=acta (1).pdf.
func unquote(value string) string {
	list := lexemes(value)
	for len(list) > 0 && isBlank(list[0]) {
		list = list[1:]
	}
	for len(list) > 0 && isBlank(list[len(list)-1]) {
		list = list[:len(list)-1]
	}
	if value = strings.Join(list, ""); len(list) != 1 || len(value) < 2 {
		return strings.Trim(value, `"`)
	}
	// Other backslashes are those of a Windows path.
	return strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(value[1 : len(value)-1])
}
