package corpus

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/volume"
	"github.com/ctsearch/ctsearch/internal/input"
)

// sniffedSize is how much of a file tells whether it is METS or OCR.
const sniffedSize = 32 << 10

// An Entry is what a listing of files comes to, and Shelving what else its maker knows.
type (
	Entry    = input.Entry
	Shelving = input.Shelving
)

// Gather is for a program that finds the files itself. It returns their listing with those of
// each volume as one File, which a [Reader] takes. It reads the METS files, and the starts of some others.
func Gather(ctx context.Context, listing []Entry, shelving Shelving) []Entry {
	return (&walker{ctx: ctx}).gather(listing, shelving)
}

func (w *walker) gather(listing []Entry, shelving Shelving) []Entry {
	head := make([]byte, sniffedSize)
	return volume.Gather(listing, volume.Source{
		Shelving: shelving,
		Sniff: func(file File) volume.Kind {
			if w.ctx.Err() != nil {
				return volume.Other
			}
			in, err := shelving.Open(file)
			if err != nil {
				return volume.Other // whoever reads it will say why
			}
			defer in.Close() //nolint:errcheck // only read
			size, _ := io.ReadFull(in, head)
			return kindOf(head[:size])
		},
		Read: func(file File) *markup.METS {
			mets, _ := w.readMETS(file, shelving.Open)
			return mets
		},
	})
}

func kindOf(head []byte) volume.Kind {
	if hasPrefix(head, "\xff\xfe") || hasPrefix(head, "\xfe\xff") { // the names of tags are ASCII
		head = bytes.ReplaceAll(head[2:], []byte{0}, nil)
	}
	if markup.Root(head) == "mets" {
		return volume.List
	}
	if _, dialect := chooseDialect("", head, formatXML); dialect.IsOCR() {
		return volume.Page
	}
	return volume.Other
}

// gatherZip returns the members of an archive that are to be read, in order, and a way to open each.
func (w *walker) gatherZip(archive stream, files []*zip.File) ([]Entry, opener) {
	var entries []Entry
	for number, file := range files {
		name := zipName(file)
		if member, wanted := w.member(archive, name); wanted && file.Mode().IsRegular() && !strings.HasSuffix(name, "/") {
			entries = append(entries, Entry{Real: member.name, File: File{
				Path: strconv.Itoa(number), Name: member.name, Below: member.below, Size: int64(min(file.CompressedSize64, math.MaxInt32)), Included: member.included,
			}})
		}
	}
	open := func(file File) (io.ReadCloser, error) {
		number, _ := strconv.Atoi(file.Path)
		return w.openZipMember(files[number])
	}
	return w.gather(entries, Shelving{
		Open:     open,
		MayList:  func(Entry) bool { return !w.rules.Verbatim },
		ByFolder: func(Entry) bool { return w.rules.Volumes && !w.rules.Verbatim },
		Beside:   func(Entry) []Entry { return nil },
		Place:    func(e Entry) string { return e.Real },
	}), open
}
