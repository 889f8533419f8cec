// Package mail takes a message apart into its header, its bodies and its
// attachments.
//
// The standard library reads types, dates and encoded words. Header lines, parts and
// transfer encodings are read here, because old mail is full of flaws at which its
// readers and github.com/emersion/go-message give up: a broken header line, a control
// character in quoted-printable, a list's footer after base64.
// github.com/jhillyerd/enmime 2.5 misread or refused 8 of the 15 messages in the tests,
// and adds 3.5 MB to the program and 0.6 ms to each start.
package mail

import (
	"bytes"
	"cmp"
	"errors"
	"net/textproto"
	"strings"
)

const (
	maxDepth = 32
	maxParts = 10000
)

var (
	errComplex   = errors.New("it has more than 10,000 parts, or 32 levels of them")
	errBinary    = errors.New("its body looks like binary data")
	errEncrypted = errors.New("its body is encrypted, or wrapped in S/MIME")
	errNoParts   = errors.New("the boundary between its parts is missing, so they were read as plain text")
	errUnended   = errors.New("its last part has no end, so it may be truncated")
)

// A Message is a parsed mail.
type Message struct {
	Header Header
	// Bodies are the parts to read in a row, with one of each set of alternatives.
	Bodies      []Part
	Attachments []Part
	// Doubt is why some of the message may be missing, or nil.
	Doubt error

	parts    int
	textSize func(Part) int
}

// A Part is a body or an attachment, without its transfer encoding.
type Part struct {
	Type    string // such as "text/plain"
	Charset string // as declared, or ""
	Name    string // an attachment's file name, or ""
	Data    []byte

	flowed, deleteSpace bool
}

// Parse reads what it can of a message, and overwrites raw. To choose among
// alternatives it asks textSize how much text a body has.
func Parse(raw []byte, textSize func(Part) int) *Message {
	header, body := cutMessage(raw)
	m := &Message{Header: header, textSize: textSize}
	m.Bodies = m.read(header, body, "text/plain", 0)
	return m
}

// read returns the bodies in a part, and collects its attachments.
func (m *Message) read(h Header, content []byte, defaultType string, depth int) (bodies []Part) {
	if m.parts++; m.parts > maxParts || depth > maxDepth {
		m.Doubt = errComplex
		return nil
	}
	kind, parameters := h.parameters("Content-Type")
	if !strings.Contains(kind, "/") {
		kind = defaultType
	}
	switch kind {
	case "multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime":
		m.Doubt = errEncrypted
		return nil
	case "application/pgp-signature", "application/pkcs7-signature", "application/x-pkcs7-signature", "application/applefile":
		return nil
	}
	if strings.HasPrefix(kind, "multipart/") {
		if parts := m.split(content, parameters["boundary"]); parts != nil {
			return m.readParts(kind, parts, depth)
		}
		kind, m.Doubt = "text/plain", errNoParts
	}
	if h.has("X-Apple-Content-Length") && len(bytes.TrimSpace(content)) == 0 { // Apple Mail keeps it in a file of its own
		return nil
	}
	disposition, file := h.parameters("Content-Disposition")
	transfer, _ := h.parameters("Content-Transfer-Encoding")
	part := Part{
		Type: kind, Charset: parameters["charset"], Name: decodeWords(cmp.Or(file["filename"], parameters["name"])),
		Data:   undoTransfer(transfer, content),
		flowed: strings.EqualFold(parameters["format"], "flowed"), deleteSpace: strings.EqualFold(parameters["delsp"], "yes"),
	}
	switch kind {
	case "text/plain", "text/html", "text/enriched", "message/delivery-status", "text/rfc822-headers":
		if disposition != "attachment" && part.Name == "" {
			return []Part{part}
		}
	}
	m.Attachments = append(m.Attachments, part)
	return nil
}

// split returns what lies between the boundaries, or nil if there are none.
func (m *Message) split(content []byte, boundary string) (parts [][]byte) {
	delimiter := []byte("--" + strings.TrimSpace(boundary))
	start, at := -1, 0
	for line := range bytes.Lines(content) {
		rest, found := bytes.CutPrefix(line, delimiter)
		rest, last := bytes.CutPrefix(rest, []byte("--"))
		if found && boundary != "" && len(bytes.TrimSpace(rest)) == 0 {
			if start >= 0 { // the line end before a boundary belongs to it
				parts = append(parts, bytes.TrimSuffix(bytes.TrimSuffix(content[start:at], []byte("\n")), []byte("\r")))
			}
			if start = at + len(line); last || len(parts) > maxParts {
				return parts
			}
		}
		at += len(line)
	}
	if start >= 0 {
		parts, m.Doubt = append(parts, content[start:]), errUnended
	}
	return parts
}

func (m *Message) readParts(kind string, parts [][]byte, depth int) (bodies []Part) {
	defaultType := "text/plain"
	if kind == "multipart/digest" {
		defaultType = "message/rfc822"
	}
	chosenSize := 0
	for _, part := range parts {
		header, content := cutHeader(part)
		found := m.read(header, content, defaultType, depth+1)
		if kind != "multipart/alternative" {
			bodies = append(bodies, found...)
			continue
		}
		size := 0
		for _, body := range found {
			size += m.textSize(body)
		}
		// The plainest comes first, but may only say that the message is in HTML.
		if size > chosenSize+chosenSize/4 {
			bodies, chosenSize = found, size
		}
	}
	return bodies
}

// A Header holds the fields of a message or a part, as they were written.
type Header textproto.MIMEHeader

func (h Header) raw(name string) string { return textproto.MIMEHeader(h).Get(name) }

// Get returns a field as UTF-8, or "".
func (h Header) Get(name string) string {
	return decodeWords(strings.Join(textproto.MIMEHeader(h).Values(name), ", "))
}
