package write

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"unsafe"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/stem"
)

// Read is as in [Backend].
func (l *Local) Read(ctx context.Context, files []Reading, _ *commit.Commit, _ uint64, to Receiver) error {
	return l.ReadWith(ctx, files, to, (*corpus.Reader).Read)
}

// ReadWith is Read with another way to get at each file's bytes.
func (l *Local) ReadWith(ctx context.Context, files []Reading, to Receiver, read func(*corpus.Reader, input.File) error) (err error) {
	var total, done int64
	if !slices.ContainsFunc(files, func(file Reading) bool { return file.Pipe }) {
		for _, file := range files {
			total += file.Bytes()
		}
	}
	r := &fileReader{local: l, ctx: ctx, to: to, meter: progress.Start(ctx, total), readers: commit.Readers{}}
	var reader *corpus.Reader
	for i := 0; i < len(files) && err == nil; i++ {
		if r.file = files[i]; i == 0 || !r.file.Options.Equal(files[i-1].Options) {
			if reader, err = r.configure(r.file.Options); err != nil {
				return err
			}
		}
		to.Begin(i)
		if err = read(reader, r.file.File); err == nil && total > 0 {
			done += r.file.Bytes() // however much of it was read
			r.meter.Set(done)
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	return err
}

// fileReader is one call of Read, and the Body of its current document.
type fileReader struct {
	local    *Local
	ctx      context.Context
	to       Receiver
	meter    *progress.Meter
	file     Reading
	settings known.Settings
	language *stem.Language // nil for detection

	document *corpus.Document
	offer    Offer
	readers  commit.Readers
	stored   storedText
	buffer   []byte
	regions  regionPacker
}

func (r *fileReader) configure(options known.Options) (_ *corpus.Reader, err error) {
	if r.language, err = ParseLanguage(options.First(known.Language)); err != nil {
		return nil, err
	}
	o := options.ForCorpus()
	o.Tokens, o.Stdin, o.Consumed, o.Skipped, o.Warned = true, r.to.Stdin(), r.meter.Add, r.to.Skipped, r.to.Warned
	o.Filtered, o.PassedOver = func(path string) { r.to.LeftOut(path, false) }, func(path string) { r.to.LeftOut(path, true) }
	o.Gathered, r.settings = r.to.Gathered, options.Settings()
	return corpus.NewReader(r.ctx, o, r.visit)
}

func (r *fileReader) visit(d *corpus.Document) error {
	origin := doctable.Origin{Path: r.file.Name, Size: r.file.Size, ModTime: r.file.ModTime, Changed: r.file.Changed, Form: doctable.Form{
		Format: d.Format, Encoding: d.Encoding, Extracted: d.Extracted,
		Settings: uint32(r.settings.For(d.Path != r.file.Name)), Described: true, Remembered: true,
	}}
	// Neighbours share what is the same.
	o := &r.offer
	if o.Origin == nil || origin != *o.Origin {
		o.Origin = new(origin)
	}
	if !o.Fields.Is(d.Fields) {
		o.Fields = fields.Clean(d.Fields)
	}
	if r.file.Pipe {
		r.meter.Counted(d.Text)
	}
	r.regions.done = false
	r.document, o.ID, o.Path, o.Line, o.Body = d, d.ID, d.Path, d.Line, r
	return r.to.Offer(o)
}

// Build is as in [Body].
func (r *fileReader) Build(record *doctable.Record) error {
	d, rest := r.document, r.document.Rest
	record.Tokens = annotationOf(d)
	describe(record, r.language, d.Text, rest != nil)
	// The builder may write the record as soon as it has read the text.
	finish := func() { record.Pages, record.Regions, record.Scan = pagesGiven(d), r.regionsGiven(), scanGiven(d) }
	if rest == nil {
		finish()
	} else {
		rest = watchedEnd{rest, finish}
	}
	return r.local.Add(r.ctx, record, d.Text, rest)
}

// describe fills in what the start of a text says of it.
func describe(record *doctable.Record, language *stem.Language, head []byte, more bool) {
	if language != nil {
		record.Language = *language
	} else {
		record.Language = stem.Detect(head)
	}
	if bytes.IndexByte(head, '\n') < 0 {
		// A last byte may be half of a CRLF whose other half is still to come.
		at := bytes.IndexByte(head, '\r')
		record.Returns = at >= 0 && (!more || at < len(head)-1)
	}
}

// annotationOf returns the tokens of a document that is being read.
func annotationOf(d *corpus.Document) notes.Source {
	if d.Tokens == nil {
		return nil
	}
	return func(int) []notes.Token {
		given := d.Tokens()
		// Go converts a pointer to one of two like structs, but not a slice of them.
		return unsafe.Slice((*notes.Token)(unsafe.SliceData(given)), len(given))
	}
}

// pagesGiven returns the pages of a document whose text has been read.
func pagesGiven(d *corpus.Document) doctable.PageList {
	if d.Pages == nil {
		return ""
	}
	var pages []doctable.Page
	for _, page := range d.Pages() {
		pages = append(pages, doctable.Page(page))
	}
	return doctable.PackPages(pages)
}

// scanGiven returns likewise its images and boxes.
func scanGiven(d *corpus.Document) scans.List {
	if d.Scan == nil {
		return ""
	}
	scan := d.Scan()
	images := make([]scans.Image, len(scan.Images))
	for i, image := range scan.Images {
		images[i] = scans.Image(image)
	}
	return scans.Pack(images, func(yield func(scans.Word) bool) {
		for _, b := range scan.Boxes {
			if !yield(scans.Word{Start: b.Start, End: b.End, Box: scans.Box{Image: b.Image, X: b.X, Y: b.Y, W: b.W, H: b.H}}) {
				return
			}
		}
	})
}

// watchedEnd calls ended before it reports the end of a reader.
type watchedEnd struct {
	r     io.Reader
	ended func()
}

func (w watchedEnd) Read(buffer []byte) (int, error) {
	n, err := w.r.Read(buffer)
	if errors.Is(err, io.EOF) {
		w.ended()
	}
	return n, err
}
