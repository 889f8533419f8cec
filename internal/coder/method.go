// Package coder has the classical methods of text compression, and one container
// for them all. The format is described in docs/internals/coders.md.
//
// Files must open in every later release. So no constant that a decoder reads may
// change, here or in the packages below this one.
package coder

import (
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/arith"
	"github.com/ctsearch/ctsearch/internal/coder/prefix"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// A codec codes blocks of 1 to blockSize bytes, each on its own.
type codec interface {
	encode(text []byte) ([]byte, error)
	// decode returns the text, which had that size. From malformed bytes it returns
	// any text at all, in bounded time and memory, and the container rejects that.
	decode(coded []byte, size int) []byte
}

// newText returns room for the text of most blocks, and not much if size is false.
func newText(coded []byte, size int) []byte { return make([]byte, 0, min(size, 8*len(coded))) }

// Family is a group of methods that have the same variants.
type Family uint8

const (
	// Single methods have no variants.
	Single Family = iota
	// Words methods are the word codes, whose variant is the model of the text.
	Words
	// Arithmetic methods have the arithmetic coder as their variant.
	Arithmetic
)

// Variants returns the names of the variants, the default first. The one variant
// of Single has no name. Their places are stored in files.
func (f Family) Variants() []string {
	switch f {
	case Words:
		return []string{"spaceless", "two-vocabulary", "segmented"}
	case Arithmetic:
		return []string{"moffat", "witten"}
	}
	return []string{""}
}

// Method is a way to compress.
type Method struct {
	Name   string
	Family Family
	codec  func(variant byte) codec
}

// Methods returns them all. Their places are stored in files, so add only at the end.
func Methods() []Method {
	return []Method{
		{"scdc", Words, wordCode(wordcodec.SCDC)},
		{"etdc", Words, wordCode(wordcodec.ETDC)},
		{"tagged", Words, wordCode(wordcodec.Tagged)},
		{"plain", Words, wordCode(wordcodec.Plain)},
		{"huffman", Single, only(prefixCode{prefix.Huffman})},
		{"shannon-fano", Single, only(prefixCode{prefix.ShannonFano})},
		{"adaptive-huffman", Single, only(adaptiveHuffman{})},
		{"arith-static", Arithmetic, func(coder byte) codec { return arithStatic{arith.Kind(coder)} }},
		{"arith-semistatic", Arithmetic, func(coder byte) codec { return arithSemistatic{arith.Kind(coder)} }},
		{"arith-adaptive", Arithmetic, func(coder byte) codec { return arithAdaptive{arith.Kind(coder)} }},
		{"lzw", Single, only(lzw{})},
		{"lzss", Single, only(lzss{})},
		{"lzari", Arithmetic, func(coder byte) codec { return lzari{arith.Kind(coder)} }},
		{"lzhuf", Single, only(lzhuf{})},
		{"lzp", Arithmetic, func(coder byte) codec { return lzp{arith.Kind(coder)} }},
		{"bwt", Arithmetic, func(coder byte) codec { return bwt{arith.Kind(coder)} }},
		{"ppmc", Arithmetic, func(coder byte) codec { return ppmc{arith.Kind(coder)} }},
	}
}

func only(c codec) func(byte) codec { return func(byte) codec { return c } }

// Options name a method and its variant. An empty Model or Coder is the default,
// and a method of another family ignores it.
type Options struct{ Method, Model, Coder string }

// numbers returns the method and the variant as they are stored.
func (o Options) numbers() (method, variant byte, err error) {
	methods := Methods()
	place := slices.IndexFunc(methods, func(m Method) bool { return m.Name == o.Method })
	if place < 0 {
		return 0, 0, fmt.Errorf("unknown method %q", o.Method)
	}
	family := methods[place].Family
	name := o.Variant(family)
	if name == "" {
		return byte(place), 0, nil
	}
	if variant := slices.Index(family.Variants(), name); variant >= 0 {
		return byte(place), byte(variant), nil
	}
	return 0, 0, fmt.Errorf("%s has no variant %q", o.Method, name)
}

// Variant returns the one that is named for a family, if any.
func (o Options) Variant(family Family) string {
	return [...]string{Words: o.Model, Arithmetic: o.Coder}[family]
}
