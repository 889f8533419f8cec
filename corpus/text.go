package corpus

import (
	"cmp"
	"errors"
	"io"
	"math"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/roff"
	"github.com/ctsearch/ctsearch/corpus/internal/subtitle"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
)

// readText visits a stream of text: as it is, as records, or without its
// markup. The format is "" if the name does not tell it.
func (w *walker) readText(s stream, format string) error {
	format = confirmFormat(format, s.head)
	if read := selfDecoding(format); read != nil {
		return read(w, s)
	}
	text, err := w.decode(s, format, w.encoding)
	defer text.release()
	if err != nil {
		return w.skip(s.name, 0, err)
	}
	w.checkEncoding(s, &text)
	if s = text.stream; format == "" && !text.encoding.IsUTF8() {
		format = formatByContent(s.head) // UTF-16 hides it until now
	}
	if format == formatJSON || format == formatJSONL || format == "" && s.piped {
		format = w.chooseRecords(s, format)
	}
	table, err := w.openTable(s, format)
	switch {
	case err != nil:
		return w.skip(s.name, 0, err)
	case table != nil:
		return w.readTable(s, table)
	case len(s.head) == 0 && format != formatJSONL: // no markup to drop, so it is kept as it is
	case format == formatJSONL || format == formatJSON:
		return w.readRecords(s, format)
	case selfDecoding(format) != nil:
		return selfDecoding(format)(w, s)
	case format == formatCoNLLU || format == formatVertical:
		return w.readTagged(s, format, text.encoding.String())
	case format == formatXML && w.options.Format != formatXML && tagged.SniffVertical(s.head):
		return w.readTagged(s, formatVertical, text.encoding.String())
	case format == formatHTML || format == formatXML:
		format, dialect := chooseDialect(s.clue, s.head, format)
		if format == formatTEI {
			return w.readTEI(s, text.encoding.String())
		}
		if dialect == markup.XML && w.options.Format != formatXML {
			s.doubts.add(checkVocabulary(s.head))
		}
		if dialect == markup.XML && markup.Root(s.head) == "mets" {
			return w.skip(s.name, 0, errLoneMETS)
		}
		if dialect.IsOCR() {
			return w.readOCR(s, format, text.encoding.String(), dialect)
		}
		var size int64
		if format == formatHTML || format == formatXML {
			s.markupSize = &size
		}
		return w.visitExtracted(s, format, text.encoding.String(), markup.Describe(s.head, dialect), func(out *flow.Writer) error {
			if dialect == markup.HTML || dialect == markup.XHTML {
				out.Title(markup.Title(s.head, dialect))
			}
			return markup.Extract(out, counter{s.reader(), &size}, dialect)
		})
	case format == formatMan:
		return w.visitExtracted(s, format, text.encoding.String(), nil, func(out *flow.Writer) error {
			return roff.Extract(out, s.reader())
		})
	case format == formatSubtitles:
		return w.visitExtracted(s, format, text.encoding.String(), nil, func(out *flow.Writer) error {
			return subtitle.Extract(out, s.reader())
		})
	case format != formatMarkdown:
		s.doubts.add(w.checkPlain(s))
	}
	return w.visit(&Document{
		ID: s.name, Path: s.name, Source: s.source, Format: cmp.Or(format, formatText), Encoding: text.encoding.String(),
		Extracted: s.decompressed || !text.encoding.Reversible(), Text: s.head, Rest: s.rest,
	})
}

// selfDecoding returns the reader of a format whose parts each have their own
// encoding, or nil.
func selfDecoding(format string) func(*walker, stream) error {
	switch format {
	case formatRTF:
		return (*walker).readRTF
	case formatMail:
		return (*walker).readMail
	case formatMbox:
		return (*walker).readMbox
	}
	return nil
}

// chooseDialect refines the format of markup by its start.
func chooseDialect(name string, head []byte, format string) (string, markup.Dialect) {
	dialect, _ := markup.Sniff(head)
	switch {
	case (format == formatHTML || dialect == markup.HTML || dialect == markup.XML) && markup.IsHOCR(head):
		return formatHOCR, markup.HOCR
	case format == formatHTML && strings.HasPrefix(strings.ToLower(path.Ext(name)), ".xht"):
		return formatHTML, markup.XHTML
	case format == formatHTML:
		return formatHTML, markup.HTML
	}
	return [...]string{
		markup.XML: formatXML, markup.HTML: formatHTML, markup.TEI: formatTEI, markup.OpenDocument: formatODT,
		markup.ALTO: formatALTO, markup.PAGE: formatPAGE, markup.FineReader: formatABBYY,
	}[dialect], dialect
}

// A decoded stream is loaded, and is UTF-8 without a mark.
type decoded struct {
	stream
	encoding charset.Encoding
	doubt    error // about the encoding

	buffers *buffers
	buffer  []byte // holds the head, if the text needed converting
	spool   *spool
}

func (d *decoded) release() {
	if d.buffer != nil {
		d.buffers.release(d.buffer)
	}
	if d.spool != nil {
		d.spool.discard()
	}
}

// decode converts the loaded stream s, or fails if it is not text. Either way
// the result must be released.
func (w *walker) decode(s stream, format string, wanted charset.Encoding) (d decoded, err error) {
	var ahead io.Reader
	switch {
	case s.rest == nil:
	case s.file != nil:
		ahead = cancellable{w.ctx, io.NewSectionReader(s.file, int64(len(s.head)), math.MaxInt64)}
		s.rest = cancellable{w.ctx, s.rest}
	default:
		d.spool = &spool{source: cancellable{w.ctx, s.rest}}
		ahead = d.spool
	}
	d.encoding, err = charset.Choose(wanted, s.head, ahead)
	if errors.Is(err, charset.ErrBinary) && w.options.Format == formatText {
		d.encoding, err = charset.Insist(wanted, s.head), nil
	}
	if err != nil {
		return d, err
	}
	if d.spool != nil {
		s.rest = d.spool.replay()
	}
	if wanted == (charset.Encoding{}) {
		declared := cmp.Or(s.charset, declaredCharset(s.head, format))
		d.doubt = charset.CheckDeclared(d.encoding, declared)
		d.encoding = charset.Reconcile(d.encoding, declared, s.head)
	}

	s.head, s.file = s.head[len(d.encoding.Mark()):], nil
	if !d.encoding.IsUTF8() {
		d.buffers, d.buffer = &w.buffers, w.buffers.take()
		s.rest = d.encoding.NewReader(s.reader())
		err = s.load(d.buffer)
	}
	d.stream = s
	return d, err
}
