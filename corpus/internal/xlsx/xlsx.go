// Package xlsx reads the values in an Excel workbook.
//
// It does not use excelize, whose tables every run of the program would have to build, searches too.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// A Workbook may unpack to maxUnpacked bytes, and its sheets may take maxHeld in memory.
const (
	maxUnpacked = 512 << 20
	maxHeld     = 512 << 20
)

var (
	// ErrNoWorkbook is for any other ZIP file.
	ErrNoWorkbook = errors.New("it has no workbook")
	errTooLarge   = errors.New("the workbook is too large: save the sheet as CSV")
)

// Workbook is an open file.
type Workbook struct {
	// Sheets are in their order, with the hidden ones last.
	Sheets []Sheet

	ctx            context.Context
	parts          map[string]*zip.File
	unpacked, held int64
	shared         []string
	formats        []format // by style
	from1904       bool
}

// Sheet names one for [Workbook.Rows].
type Sheet struct{ Name, part string }

// Open reads what all the sheets share.
func Open(ctx context.Context, data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is a damaged workbook or archive: %w", err)
	}
	w := &Workbook{ctx: ctx, parts: make(map[string]*zip.File)}
	for _, file := range archive.File {
		w.parts[partName("", file.Name)] = file
	}
	_, byType, err := w.links("")
	book := byType["officeDocument"]
	if err != nil || !strings.HasPrefix(path.Base(book), "workbook") || path.Ext(book) != ".xml" {
		return nil, ErrNoWorkbook
	}
	byID, byType, err := w.links(book)
	if err != nil {
		return nil, err
	}
	var hidden []Sheet
	err = w.scan(book, func(_ *xml.Decoder, e *xml.StartElement) error {
		switch sheet := (Sheet{attribute(e, "name"), byID[attribute(e, "id")]}); {
		case e.Name.Local == "workbookPr" && attribute(e, "date1904") != "":
			w.from1904 = attribute(e, "date1904") == "1" || attribute(e, "date1904") == "true"
		case e.Name.Local != "sheet":
		case strings.HasSuffix(strings.ToLower(attribute(e, "state")), "hidden"):
			hidden = append(hidden, sheet)
		default:
			w.Sheets = append(w.Sheets, sheet)
		}
		return w.hold(cellCost)
	})
	w.Sheets = append(w.Sheets, hidden...)
	return w, errors.Join(err, w.readStrings(byType["sharedStrings"]), w.readStyles(byType["styles"]))
}

func partName(folder, target string) string {
	if target = strings.ReplaceAll(target, `\`, "/"); strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// links returns the parts that one refers to, by id and by the last word of their type.
func (w *Workbook) links(from string) (byID, byType map[string]string, err error) {
	folder, file := path.Split(from)
	byID, byType = make(map[string]string), make(map[string]string)
	return byID, byType, w.scan(partName(folder, "_rels/"+file+".rels"), func(_ *xml.Decoder, e *xml.StartElement) error {
		target := partName(folder, attribute(e, "Target"))
		byID[attribute(e, "Id")], byType[path.Base(attribute(e, "Type"))] = target, target
		return w.hold(len(target) + 256)
	})
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (w *Workbook) hold(size int) error {
	if w.held += int64(size); w.held > maxHeld {
		return errTooLarge
	}
	return nil
}

// scan visits the start of each element of a part, which may be "" for none.
func (w *Workbook) scan(part string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	file := w.parts[part]
	switch {
	case part == "":
		return nil
	case file == nil:
		return fmt.Errorf("the workbook lacks its part %.80q", part)
	case file.UncompressedSize64 > uint64(maxUnpacked-w.unpacked): // package zip holds a part to its size
		return errTooLarge
	}
	w.unpacked += int64(file.UncompressedSize64)
	content, err := file.Open()
	if err == nil {
		defer content.Close() //nolint:errcheck // only read
	}
	for decoder := xml.NewTokenDecoder(&shallow{source: xml.NewDecoder(content)}); err == nil; {
		var token xml.Token
		if token, err = decoder.Token(); err == nil {
			err = w.ctx.Err()
		}
		if start, ok := token.(xml.StartElement); ok && err == nil {
			err = visit(decoder, &start)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("in the workbook's part %.80q: %w", part, err)
}

// shallow bounds the memory that open elements take.
type shallow struct {
	source *xml.Decoder
	depth  int
}

func (s *shallow) Token() (xml.Token, error) {
	const maxDepth = 100
	token, err := s.source.RawToken()
	switch token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth > maxDepth {
			return nil, errors.New("its elements are nested too deeply")
		}
	case xml.EndElement:
		s.depth--
	}
	return token, err
}
