// Package pdflabel reads the labels that a PDF gives its pages, such as "xii".
//
// None of poppler's commands prints them. github.com/pdfcpu/pdfcpu 0.16 has no call for
// them either, so it would replace only the following of a few references from the
// catalog, and it adds 3.2 MB to the program and 1.8 ms to each start.
package pdflabel

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
)

// maxNumber keeps roman numerals and letters short.
const maxNumber = 4000

// Labels name the pages of a file. The zero value names none.
type Labels struct{ ranges []labelRange }

// A labelRange is a run of pages that are numbered in one style.
type labelRange struct {
	first, start  int
	style, prefix string
}

// Read returns the labels of a file, or none if it is encrypted or any part of
// them cannot be read.
func Read(r io.ReaderAt, size int64) Labels {
	f := open(r, size)
	if f.trailer["Encrypt"] != nil {
		return Labels{}
	}
	var l Labels
	l.add(f, f.dictionary(f.dictionary(f.trailer["Root"])["PageLabels"]), 0)
	if f.failed {
		return Labels{}
	}
	slices.SortStableFunc(l.ranges, func(a, b labelRange) int { return a.first - b.first })
	return l
}

// add reads a node of a number tree.
func (l *Labels) add(f *file, node dictionary, depth int) {
	if f.expect(depth < maxDepth); f.failed {
		return
	}
	for pairs := f.array(node["Nums"]); len(pairs) >= 2; pairs = pairs[2:] {
		entry := f.dictionary(pairs[1])
		style, _ := f.resolve(entry["S"]).(name)
		prefix, _ := f.resolve(entry["P"]).([]byte)
		l.ranges = append(l.ranges, labelRange{f.number(pairs[0]), max(1, f.number(entry["St"])), string(style), decodeText(prefix)})
	}
	for _, kid := range f.array(node["Kids"]) {
		l.add(f, f.dictionary(kid), depth+1)
	}
}

func decodeText(raw []byte) string {
	const longest = 256
	raw = raw[:min(len(raw), longest)]
	if text, found := bytes.CutPrefix(raw, []byte("\ufeff")); found {
		return string(text)
	}
	if text, found := bytes.CutPrefix(raw, []byte("\xfe\xff")); found {
		units := make([]uint16, len(text)/2)
		for i := range units {
			units[i] = binary.BigEndian.Uint16(text[2*i:])
		}
		return strings.TrimRight(string(utf16.Decode(units)), "\x00")
	}
	text, _ := charmap.ISO8859_1.NewDecoder().Bytes(raw) // which has the accents of PDFDocEncoding
	return string(text)
}

// Of returns the label of a page, counted from 0. It is "" for a page that the file
// leaves unnumbered, and for all if it labels none.
func (l Labels) Of(page int) string {
	after := sort.Search(len(l.ranges), func(i int) bool { return l.ranges[i].first > page })
	if after == 0 {
		return ""
	}
	r := l.ranges[after-1]
	number := r.start + page - r.first
	var numeral string
	switch style := strings.ToUpper(r.style); {
	case style == "":
	case style == "R" && number > 0 && number < maxNumber:
		numeral = roman(number)
	case style == "A" && number > 0 && number < maxNumber:
		numeral = strings.Repeat(string(rune('A'+(number-1)%26)), (number+25)/26)
	default:
		numeral = strconv.Itoa(number)
	}
	if r.style == "r" || r.style == "a" {
		numeral = strings.ToLower(numeral)
	}
	return r.prefix + numeral
}

func roman(number int) (numeral string) {
	values := []int{1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1}
	for i, sign := range strings.Fields("M CM D CD C XC L XL X IX V IV I") {
		numeral, number = numeral+strings.Repeat(sign, number/values[i]), number%values[i]
	}
	return numeral
}
