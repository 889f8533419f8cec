package corpus

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/mail"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/internal/input"
)

// maxMessage bounds a message together with those that it is attached to, since
// all are held in memory. Tests lower it.
var maxMessage = 128 << 20

var errLongMessage = errors.New("the message is larger than 128 MiB")

// readMbox visits the messages of a mailbox as the members of an archive, named
// by their numbers.
func (w *walker) readMbox(s stream) error {
	lines := newLineReader(s, maxMessage)
	var raw []byte
	number, tooLong := 0, false
	finish := func() error {
		if len(bytes.TrimSpace(raw)) == 0 && !tooLong {
			return nil
		}
		number++
		message, wanted := w.member(s, strconv.Itoa(number))
		switch {
		case !wanted:
			return nil
		case tooLong:
			return w.skip(message.name, 0, errLongMessage)
		}
		message.doubts, message.held = new(doubts), message.held+len(lines.buffer)-len(s.head)
		defer w.warn(message)
		return w.readMessage(message, raw)
	}
	splitter := mail.Splitter{
		Start: func() error {
			err := cmp.Or(w.ctx.Err(), finish())
			raw, tooLong = raw[:0], false
			return err
		},
		Add: func(line []byte) {
			if tooLong = tooLong || s.held+len(raw)+len(line) > maxMessage; !tooLong {
				raw = append(append(raw, line...), '\n')
			}
		},
	}
	for {
		line, err := lines.next()
		switch {
		case errors.Is(err, io.EOF):
			if err := splitter.Flush(); err != nil {
				return err
			}
			return finish()
		case errors.Is(err, errLongLine):
			err = splitter.Flush()
			tooLong = true
		case err != nil:
			return w.skip(s.name, 0, fmt.Errorf("unreadable after message %d: %w", number, input.Cause(err)))
		default:
			err = splitter.Line(line)
		}
		if err != nil {
			return err
		}
	}
}

func (w *walker) readMail(s stream) error {
	raw, err := io.ReadAll(io.LimitReader(cancellable{w.ctx, s.reader()}, int64(maxMessage-s.held)+1))
	if s.held+len(raw) > maxMessage {
		err = errLongMessage
	}
	if err != nil {
		return w.skip(s.name, 0, err)
	}
	return w.readMessage(s, raw)
}

// readMessage visits a message, and then its attachments as the members of an archive.
func (w *walker) readMessage(s stream, raw []byte) error {
	message := mail.Parse(raw, func(body mail.Part) int {
		var size byteCount
		out := flow.NewWriter(&size)
		_ = cmp.Or(w.writeBody(out, body), out.Close()) // a flaw is reported if this one is chosen
		return int(size)
	})
	s.doubts.add(message.Doubt)
	if err := w.visitExtracted(s, formatMail, "utf-8", message.Facts(), func(out *flow.Writer) error {
		for _, line := range message.Heading() {
			out.Text([]byte(line))
			out.Gap(flow.Line)
		}
		for _, body := range message.Bodies {
			if err := w.writeBody(out, body); out.Err() == nil {
				s.doubts.add(err) // the rest of the message is still worth having
			}
			out.Gap(flow.Line)
		}
		return nil
	}); err != nil {
		return err
	}
	s.held += len(raw)
	taken := map[string]bool{}
	for i, part := range message.Attachments {
		name := attachmentName(part, i+1)
		for taken[name] {
			name = strconv.Itoa(i+1) + "-" + name
		}
		taken[name] = true
		if member, wanted := w.member(s, name); wanted {
			member.rest, member.charset, member.attached = bytes.NewReader(part.Data), part.Charset, true
			if err := cmp.Or(w.ctx.Err(), w.read(member)); err != nil {
				return err
			}
		}
	}
	return nil
}

// writeBody writes what it can, and returns any reason to think that it was misread.
func (w *walker) writeBody(out *flow.Writer, body mail.Part) error {
	isHTML := body.Type == "text/html"
	if isHTML {
		body.Charset = cmp.Or(body.Charset, markup.Charset(body.Data))
	}
	text, doubt := body.Text(w.encoding)
	if !utf8.Valid(text) {
		doubt = errInvalidUTF8
	}
	if isHTML {
		return cmp.Or(markup.Extract(out, bytes.NewReader(text), markup.HTML), doubt)
	}
	out.Lines(body.Unflow(text))
	return doubt
}

// attachmentName returns a name without folders, with an ending for its type if it has none.
func attachmentName(part mail.Part, number int) string {
	name := part.Name[strings.LastIndexAny(part.Name, `/\`)+1:]
	if strings.Trim(name, ". ") == "" {
		name = "part-" + strconv.Itoa(number)
	}
	switch {
	case part.Type == "message/rfc822" && formatByName(name) != formatMail: // named by its subject
		return name + ".eml"
	case part.Type == "text/html" && path.Ext(name) == "":
		return name + ".html"
	}
	return name
}

type byteCount int

func (c *byteCount) Write(p []byte) (int, error) {
	*c += byteCount(len(p))
	return len(p), nil
}
