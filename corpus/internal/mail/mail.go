// Package mail takes a message apart into its header, its bodies and its
// attachments.
//
// The standard library reads the parts, their types and encoded words. Header
// lines and transfer encodings are read here, because old mail is full of flaws at
// which its readers and github.com/emersion/go-message give up: a broken header
// line, a control character in quoted-printable, a list's footer after base64.
// github.com/jhillyerd/enmime would add some twenty modules to every build.
package mail

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/textproto"
	"strings"
)

const (
	maxDepth = 32
	maxParts = 10000
)

var (
	errComplex   = errors.New("it has more than 10,000 parts, or 32 levels of them")
	errEncrypted = errors.New("its body is encrypted, or wrapped in S/MIME")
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

// Parse reads what it can of a message. To choose among alternatives it asks
// textSize how much text a body has.
func Parse(raw []byte, textSize func(Part) int) *Message {
	header, body := cutHeader(raw)
	m := &Message{Header: header, textSize: textSize}
	m.Bodies = m.read(header, bytes.NewReader(body), "text/plain", 0)
	return m
}

// read returns the bodies in a part, and collects its attachments.
func (m *Message) read(h Header, content io.Reader, defaultType string, depth int) (bodies []Part) {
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
		// Without its boundary, all of it would be passed over as a preamble.
		const longestPreamble = 16 << 10
		buffered, boundary := bufio.NewReaderSize(content, longestPreamble), parameters["boundary"]
		if start, _ := buffered.Peek(longestPreamble); boundary != "" && bytes.Contains(start, []byte("--"+boundary)) {
			return m.readParts(kind, multipart.NewReader(buffered, boundary), depth)
		}
		kind, content, m.Doubt = "text/plain", buffered, damaged(errors.New("their boundary is missing"))
	}
	data, err := io.ReadAll(content)
	if err != nil {
		m.Doubt = damaged(err)
	}
	disposition, file := h.parameters("Content-Disposition")
	part := Part{
		Type: kind, Charset: parameters["charset"], Name: decodeWords(cmp.Or(file["filename"], parameters["name"])),
		Data:   undoTransfer(h.raw("Content-Transfer-Encoding"), data),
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

func (m *Message) readParts(kind string, parts *multipart.Reader, depth int) (bodies []Part) {
	defaultType := "text/plain"
	if kind == "multipart/digest" {
		defaultType = "message/rfc822"
	}
	for chosenSize := 0; m.parts <= maxParts; {
		part, err := parts.NextRawPart()
		if err != nil {
			if err != io.EOF { //nolint:errorlint // a wrapped one means that the last boundary is missing
				m.Doubt = damaged(err)
			}
			break
		}
		found := m.read(Header(part.Header), part, defaultType, depth+1)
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

func damaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("its last part has no end, so it may be truncated")
	}
	return fmt.Errorf("its parts are damaged: %w", err)
}

// A Header holds the fields of a message or a part, as they were written.
type Header textproto.MIMEHeader

func (h Header) raw(name string) string { return textproto.MIMEHeader(h).Get(name) }

// Get returns a field as UTF-8, or "".
func (h Header) Get(name string) string {
	return decodeWords(strings.Join(textproto.MIMEHeader(h).Values(name), ", "))
}
