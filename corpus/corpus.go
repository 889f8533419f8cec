// Package corpus turns files, folders and standard input into documents of
// UTF-8 text.
//
// [Walk] finds the files, opens archives and compressed files, detects encodings,
// splits JSON and CSV into records and mailboxes into messages,
// and extracts the text of formatted documents.
// [Restore] turns a document's text back into the bytes it came from.
package corpus

import (
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
)

// A Source is the file that a document came from.
type Source struct {
	// Path is the path as reached from the arguments, cleaned and with "/".
	// It is "-" for standard input.
	Path string
	// Size and ModTime, in nanoseconds since 1970, are zero for standard
	// input and for pipes.
	Size    int64
	ModTime int64
}

// A Document is a text to index. It is valid, with its Text and Rest, only
// during the call that receives it. Its strings may be kept.
type Document struct {
	// ID is the file's path, "archive.zip/member/path", or a record's id.
	ID string
	// Path names the file or the member that holds it. Only a record's ID differs.
	Path   string
	Source Source
	// Line is that of a JSON Lines or CSV record, or the number of a record in other
	// JSON or of a text in a TEI corpus, counted from 1, or where CoNLL-U or a vertical file declares it; otherwise 0.
	Line int
	// Format is "text", "markdown", "jsonl", "json", "csv" (also for TSV), "rtf", "mail", "html", "xml",
	// "tei", "conllu", "vertical", "man", "epub", "docx", "odt", "pdf", or for OCR "alto", "page", "hocr"
	// or "abbyy". A volume is "mets", or "volume" if it is a folder. Compression and archives do not show in it.
	Format string
	// Encoding is what [Restore] needs, such as "utf-8", "utf-16le-bom" or
	// "windows-1252". It is "utf-8" for a JSON Lines record, whose escapes can
	// spell characters that its file's encoding lacks. When Extracted is true it
	// only informs, and may be one that Restore cannot write.
	Encoding string
	// Extracted is true when the file or member that ID names cannot be rebuilt
	// from the text: it had markup, was compressed, or holds records.
	Extracted bool
	// Fields is what the file or the record says of the document, by name.
	// Documents may share it, so it must not be changed.
	Fields map[string][]string
	// Text is the UTF-8 text, with invalid bytes as they were and without a
	// byte-order mark. When Rest is not nil, Text is about the first megabyte,
	// and may end in the middle of a word or a character.
	Text []byte
	// Rest streams the remainder of a large document. It need not be read to
	// its end. Its errors are the receiver's to handle.
	Rest io.Reader
	// Pages, unless nil, returns the printed pages in the order of the text. It may
	// be called only once Rest, if there is one, has been read to its end.
	Pages func() []Page
	// Regions, unless nil, returns the document's regions in any order. It may be
	// called when Pages may.
	Regions func() []Region
	// Scan, unless nil, says where the text of OCR is printed. It may be called when Pages may.
	Scan func() Scan
	// Tokens, which may be nil, returns the annotation since it was last called: at
	// least that of Text and of what has been read from Rest. See [Options.Tokens].
	Tokens func() []Token
}

// A Page is where a document's text goes on to a printed page. A page comes again
// where a note has been moved past its end.
type Page struct {
	// Offset is in bytes of the text.
	Offset int
	// Label, such as "12" or "xii", is "" for a page that has none.
	Label string
}

// A Scan is the images of a document's pages, and the boxes of its words in the order of the text.
type Scan struct {
	Images []Image
	Boxes  []Box
}

// An Image is what a file says of the picture of a page. Any of it may be missing.
type Image struct {
	// Offset is where the page's text starts, or where the next does if it has none.
	Offset int
	// Label is as in [Page]. Source is a URL, or a path that starts as the document's does.
	// Service is the base URL of a IIIF image service.
	Label, Source, Service string
	// Width and Height are in the pixels of its boxes.
	Width, Height int
}

// A Box is where some bytes of the text stand on an image. A cut word has two.
type Box struct {
	Start, End int
	// Image counts from 1, and the rest are pixels from its top left corner.
	Image, X, Y, W, H int
}

// The most regions that a document has, and the most that lie in one another. A reader
// leaves out those beyond, with a warning.
const (
	MaxRegions     = 1 << 22
	MaxRegionDepth = 256
)

// A Region is a named stretch of a document's text, such as a speech, a line of verse
// or a sentence. Regions nest and may overlap.
type Region struct {
	Name string
	// Start and End are in bytes of the text. A word or a sign belongs to the regions
	// that hold its first byte, and an empty region is dropped.
	Start, End int
	// Attributes may be shared with other regions, so it must not be changed.
	Attributes map[string][]string
}

// A Skip is a folder, a file, an archive's member or a record that was left out.
type Skip struct {
	Path   string
	Line   int // of a record, counted from 1; otherwise 0
	Reason string
	// Temporary is true when the cause lies in the machine and not in the input,
	// as with a missing pdftotext, so that another try may succeed.
	Temporary bool
}

// String returns "path: reason" or "path:line: reason". A path that is not
// safe to print is quoted.
func (s Skip) String() string {
	place := s.Path
	if !utf8.ValidString(place) || strings.ContainsFunc(place, unicode.IsControl) {
		place = strconv.Quote(place)
	}
	if s.Line > 0 {
		place += ":" + strconv.Itoa(s.Line)
	}
	return place + ": " + s.Reason
}

// A Warning is a reason to think that a file or a member was misread. Its
// documents are visited all the same.
type Warning struct {
	Path, Reason string
	// Absence is set if it is about something that no record has. For a file that is
	// read in parts, it then holds only if each part gives it.
	Absence bool
}

// String returns "path: reason", as for a [Skip].
func (w Warning) String() string { return Skip{Path: w.Path, Reason: w.Reason}.String() }

// Restore returns a writer that turns the text of a document with the given
// Encoding back into its original bytes, and writes them to w. The text may
// come in pieces cut anywhere. Close finishes the output and leaves w open.
func Restore(w io.Writer, encoding string) (io.WriteCloser, error) {
	e, err := charset.Parse(encoding)
	if err != nil {
		return nil, err
	}
	return e.NewWriter(w)
}
