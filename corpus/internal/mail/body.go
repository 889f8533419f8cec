package mail

import (
	"bytes"
	"encoding/base64"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
)

// undoTransfer returns data without a Content-Transfer-Encoding. It overwrites data.
func undoTransfer(encoding string, data []byte) []byte {
	switch encoding {
	case "base64":
		return undoBase64(data)
	case "quoted-printable":
		return undoQuotedPrintable(data)
	}
	return data
}

// undoBase64 accepts padding anywhere or nowhere. From the first line that is
// not base64, such as a mailing list's footer, it keeps the data as it is.
func undoBase64(data []byte) (decoded []byte) {
	var digits []byte
	flush := func() {
		decoded, _ = base64.RawStdEncoding.AppendDecode(decoded, digits) // only a lone last digit can fail
		digits = digits[:0]
	}
	for len(data) > 0 {
		line, rest, _ := bytes.Cut(data, []byte("\n"))
		if line = bytes.TrimSpace(line); bytes.ContainsAny(line, "-_") {
			flush()
			return append(append(decoded, '\n'), data...)
		}
		for _, c := range line {
			if (c|0x20)-'a' < 26 || c-'0' <= 9 || c == '+' || c == '/' {
				digits = append(digits, c)
			} else if c == '=' {
				flush()
			}
		}
		if data = rest; len(digits)%4 == 0 {
			flush()
		}
	}
	flush()
	return decoded
}

// undoQuotedPrintable keeps an equals sign that starts no escape.
func undoQuotedPrintable(data []byte) []byte {
	decoded := data[:0]
	for line := range bytes.Lines(data) {
		if joined, soft := bytes.CutSuffix(bytes.TrimRight(line, " \t\r\n"), []byte("=")); soft {
			line = joined
		}
		decoded = appendUnescaped(decoded, line, '=')
	}
	return decoded
}

// Text returns a body as UTF-8. The fallback, unless it is zero, is for one that
// declares no encoding. A doubt is a reason to think that it was misread.
func (p Part) Text(fallback charset.Encoding) (text []byte, doubt error) {
	if p.Charset == "" && fallback != (charset.Encoding{}) {
		return decode(p.Data, fallback.String())
	}
	return decode(p.Data, p.Charset)
}

// Unflow returns a body's UTF-8 text with the lines that format=flowed cut
// joined again.
func (p Part) Unflow(text []byte) []byte {
	if !p.flowed {
		return text
	}
	var joined []byte
	open, openDepth := false, 0
	for line := range bytes.Lines(text) {
		line = bytes.TrimRight(line, "\r\n")
		content := bytes.TrimLeft(line, ">")
		depth := len(line) - len(content)
		if open && depth == openDepth {
			joined = append(joined, bytes.TrimPrefix(content, []byte(" "))...)
		} else {
			joined = append(append(joined, '\n'), line...)
		}
		content = bytes.TrimPrefix(content, []byte(" "))
		open, openDepth = bytes.HasSuffix(content, []byte(" ")) && string(content) != "-- ", depth
		if open && p.deleteSpace {
			joined = joined[:len(joined)-1]
		}
	}
	return joined
}
