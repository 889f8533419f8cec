// Package vocab stores a segment's words and separators, and reads them in
// place.
//
// Entries are sorted by key. A word's key is its folded form, and an entry with
// all the spellings that fold alike is a term. Within one code length, symbols
// are numbered in that same order, so no permutation needs storing.
package vocab

import (
	"bytes"
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/tokenize"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// PageSize is how many entries share a line of the directory.
const PageSize = 32

// A separator's key is its bytes after one that UTF-8 never uses. That puts
// separators after the words, and those that break a line last of all.
const (
	separatorTag = 0xfe
	lineBreakTag = 0xff
)

// Kind tells words from separators.
type Kind uint8

// The kinds, in the order of their keys.
const (
	Word Kind = iota
	Separator
	LineBreak // a separator that holds a line feed or a carriage return
	kindCount
)

// AppendKey appends the key of a word or separator.
func AppendKey(dst, text []byte, isWord bool) []byte {
	switch {
	case isWord && rejoin.HasCut(text):
		return tokenize.AppendFold(dst, rejoin.Mend(bytes.Clone(text), 0))
	case isWord:
		return tokenize.AppendFold(dst, text)
	case bytes.ContainsAny(text, "\n\r"):
		return append(append(dst, lineBreakTag), text...)
	}
	return append(append(dst, separatorTag), text...)
}

func kindOf(key []byte) Kind {
	if len(key) == 0 || key[0] < separatorTag {
		return Word
	}
	return Separator + Kind(key[0]-separatorTag)
}

// Head returns a key's first 8 bytes as a number that sorts as they do.
func Head(key []byte) uint64 {
	var head [8]byte
	copy(head[:], key)
	return binary.BigEndian.Uint64(head[:])
}

// census counts the symbols of each code length and kind.
type census [wordcodec.MaxLen][kindCount]int

// The sections of the vocabulary's group.
const (
	sectionSummary    = "summary"
	sectionHeads      = "heads"
	sectionSlots      = "slots"
	sectionListStarts = "list-starts"
	sectionCutWords   = "cut-words"
	sectionGaps       = "gaps"
)

var (
	keySections    = streamNames{"keys", "key-starts", "key-book"}
	recipeSections = streamNames{"spellings", "spelling-starts", "spelling-book"}
	shapeSections  = streamNames{"shapes", "shape-starts", "shape-book"}
)

var sectionsBefore = [wordcodec.MaxLen]string{"before-1", "before-2", "before-3", "before-4"}
