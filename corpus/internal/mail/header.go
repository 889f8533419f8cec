package mail

import (
	"bytes"
	"cmp"
	"io"
	"mime"
	netmail "net/mail"
	"net/textproto"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/charset"
)

// maxHeader is where a header is taken to have ended.
const maxHeader = 1 << 20

// cutMessage is like cutHeader, but passes over what may come before a message.
func cutMessage(raw []byte) (_ Header, body []byte) {
	raw = trimStart(unwrapEMLX(trimStart(raw)))
	if line, rest, _ := bytes.Cut(raw, []byte("\n")); isFromLine(line) {
		raw = rest
	}
	return cutHeader(raw)
}

// cutHeader parts a header from its body, at the first line that is no field.
func cutHeader(raw []byte) (_ Header, body []byte) {
	body = raw
	header := textproto.MIMEHeader{}
	for len(raw)-len(body) < maxHeader {
		name := fieldName(body)
		if name == "" {
			break
		}
		var value, line []byte
		for body = body[bytes.IndexByte(body, ':')+1:]; ; {
			line, body, _ = bytes.Cut(body, []byte("\n"))
			if value = append(value, bytes.TrimRight(line, "\r")...); len(body) == 0 || body[0] != ' ' && body[0] != '\t' {
				break
			}
		}
		header.Add(name, string(bytes.TrimSpace(value)))
	}
	return Header(header), bytes.TrimPrefix(bytes.TrimPrefix(body, []byte("\r")), []byte("\n"))
}

func trimStart(raw []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(raw, []byte("\ufeff")), "\r\n")
}

// fieldName returns the name of the field that starts text, or "".
func fieldName(text []byte) string {
	const longest = 100
	name, _, found := bytes.Cut(text[:min(len(text), longest)], []byte(":"))
	if name = bytes.TrimRight(name, " "); !found || bytes.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return ""
	}
	return string(name)
}

// HasHeader reports whether head starts with any field that mail has.
func HasHeader(head []byte) bool {
	h, _ := cutMessage(head)
	return h.isMail()
}

func (h Header) isMail() bool {
	return h.has("From", "To", "Subject", "Date", "Content-Type", "Message-Id", "Received")
}

// Sniff reports whether head is the start of a message beyond doubt: it has
// fields that only programs write.
func Sniff(head []byte) bool {
	if fieldName(unwrapEMLX(trimStart(head))) == "" {
		return false
	}
	h, _ := cutMessage(head)
	return h.isMachineMade()
}

func (h Header) isMachineMade() bool {
	return h.has("From") && h.has("Message-Id", "Received", "Mime-Version", "Return-Path")
}

func (h Header) has(names ...string) bool {
	for _, name := range names {
		if h[name] != nil {
			return true
		}
	}
	return false
}

// decodeWords returns a field as UTF-8, whether it has encoded words or bare bytes.
func decodeWords(field string) string {
	if !utf8.ValidString(field) {
		field = string(toUTF8([]byte(field), ""))
	}
	decoder := mime.WordDecoder{CharsetReader: func(label string, r io.Reader) (io.Reader, error) {
		raw, err := io.ReadAll(r)
		label, _, _ = strings.Cut(label, "*") // a language may follow
		return bytes.NewReader(toUTF8(raw, label)), err
	}}
	// The decoder keeps these two for itself, though mail in them is often Windows-1252.
	relabel := strings.NewReplacer("=?iso-8859-1?", "=?cp1252?", "=?ISO-8859-1?", "=?cp1252?", "=?us-ascii?", "=?cp1252?")
	if decoded, err := decoder.DecodeHeader(relabel.Replace(field)); err == nil {
		return decoded
	}
	return field
}

func toUTF8(raw []byte, label string) []byte {
	text, _ := decode(raw, label)
	return text
}

func decode(raw []byte, label string) (text []byte, doubt error) {
	detected, err := charset.Choose(charset.Encoding{}, raw, nil)
	if err != nil {
		return bytes.ToValidUTF8(raw, []byte(" ")), errBinary
	}
	label = cmp.Or(label, "us-ascii") // the default of MIME
	return charset.Reconcile(detected, label, raw).Append(nil, raw[len(detected.Mark()):]), charset.CheckDeclared(detected, label)
}

// Facts returns the subject, the senders' names or else their addresses, and the day.
func (m *Message) Facts() *about.Facts {
	from := strings.Join(m.Header["From"], ", ")
	if bare := withoutComments(from); strings.Contains(bare, "<") { // or else the comment is the name
		from = bare
	}
	from = decodeWords(from)
	facts := &about.Facts{Title: m.Header.Get("Subject"), Date: m.Header.raw("Date")}
	if date, err := m.date(); err == nil {
		facts.Date = date.Format(time.DateOnly)
	}
	senders, err := netmail.ParseAddressList(from)
	if name, _, _ := strings.Cut(from, "<"); err != nil { // as when a decoded name has a comma
		facts.Authors = []string{cmp.Or(strings.Trim(name, `" `), from)}
	}
	for _, sender := range senders {
		facts.Authors = append(facts.Authors, cmp.Or(sender.Name, sender.Address))
	}
	return facts
}

func (m *Message) date() (time.Time, error) {
	return netmail.ParseDate(strings.Join(strings.Fields(withoutComments(m.Header.raw("Date"))), " "))
}

// Heading returns the subject, the people and the day, as lines to go before the
// bodies. It has no names of fields or months, which every search for "date" or
// "mar" would find.
func (m *Message) Heading() []string {
	lines := []string{m.Header.Get("Subject"), m.Header.Get("From"), m.Header.Get("To"), m.Header.Get("Cc")}
	if date, err := m.date(); err == nil {
		lines = append(lines, date.Format(time.DateOnly))
	}
	return lines
}
