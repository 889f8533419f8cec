package pdflabel

import (
	"bytes"
	"compress/zlib"
	"io"
)

const (
	// allowance bounds the bytes read, unpacked and held, and so time and memory.
	allowance = 128 << 20
	maxDepth  = 32
	// searched is how near the ends of a file its header and its last offset are.
	searched = 1 << 10
)

// A file finds objects by their numbers. Once it has failed, what it returns means nothing.
type file struct {
	data    *io.SectionReader
	trailer dictionary
	places  map[int]place
	streams map[int]map[int][]byte // the objects in each object stream
	spent   int
	depth   int // of references being followed
	failed  bool
}

// A place is the offset of an object, or the number of the stream that holds it.
type place struct{ kind, at int }

// The kinds of place, as in a cross-reference stream.
const (
	free = iota
	atOffset
	inStream
)

func (f *file) expect(sound bool) { f.failed = f.failed || !sound }

func (f *file) spend(size int) {
	f.spent += size
	f.expect(f.spent <= allowance)
}

// open reads the cross-references, the latest first.
func open(r io.ReaderAt, size int64) *file {
	end := func(from int64) []byte {
		data, _ := io.ReadAll(io.NewSectionReader(r, max(from, 0), searched)) // then nothing is found in it
		return data
	}
	start := int64(max(0, bytes.Index(end(0), []byte("%PDF-"))))
	f := &file{data: io.NewSectionReader(r, start, size-start), places: map[int]place{}, streams: map[int]map[int][]byte{}}
	tail := end(size - searched)
	p := f.parse(bytes.NewReader(tail[max(0, bytes.LastIndex(tail, []byte("startxref"))):]))
	f.expect(p.object(0) == any(keyword("startxref")))
	for offset := p.integer(); offset > 0 && !f.failed; {
		trailer := f.readReferences(offset)
		if hybrid := f.number(trailer["XRefStm"]); hybrid > 0 {
			f.readReferences(hybrid)
		}
		if offset = f.number(trailer["Prev"]); f.trailer == nil {
			f.trailer = trailer
		}
	}
	return f
}

func (f *file) at(offset int) parser {
	f.spend(4 << 10) // its buffer
	return f.parse(io.NewSectionReader(f.data, int64(offset), f.data.Size()))
}

func (f *file) enter(number int, where place) {
	if _, known := f.places[number]; !known && where.kind != free {
		f.places[number] = where
		f.spend(2 * objectCost)
	}
}

// readReferences reads a table or a stream of them, and returns its trailer.
func (f *file) readReferences(offset int) dictionary {
	p := f.at(offset)
	if word, _ := p.object(0).(keyword); word != "xref" {
		return f.readReferenceStream(offset)
	}
	for !f.failed {
		first, isSection := p.object(0).(int)
		if !isSection {
			break
		}
		for i, count := 0, p.integer(); i < count && !f.failed; i++ {
			at, _ := p.integer(), p.integer()
			if word, _ := p.object(0).(keyword); word == "n" {
				f.enter(first+i, place{atOffset, at})
			}
		}
	}
	trailer, found := p.object(0).(dictionary)
	f.expect(found)
	return trailer
}

func (f *file) readReferenceStream(offset int) dictionary {
	trailer, data := f.stream(offset)
	widths, sections := f.array(trailer["W"]), f.array(trailer["Index"])
	if sections == nil {
		sections = []any{0, trailer["Size"]}
	}
	for f.expect(len(widths) == 3); len(sections) >= 2; sections = sections[2:] {
		for i, first, count := 0, f.number(sections[0]), f.number(sections[1]); i < count && !f.failed; i++ {
			var values [3]int
			for field, width := range widths {
				size := f.number(width)
				if f.expect(size <= min(8, len(data))); f.failed {
					return nil
				}
				for _, b := range data[:size] {
					values[field] = values[field]<<8 | int(b)
				}
				if data = data[size:]; field == 0 && size == 0 {
					values[0] = atOffset
				}
			}
			f.spend(objectCost / 2)
			f.enter(first+i, place{values[0], values[1]})
		}
	}
	return trailer
}

// stream returns the dictionary and the unpacked data of the stream at an offset.
func (f *file) stream(offset int) (dictionary, []byte) {
	p := f.at(offset)
	p.list("obj", 0)
	head, _ := p.object(0).(dictionary)
	word, _ := p.object(0).(keyword)
	for f.expect(word == "stream"); !f.failed && p.next() != '\n'; {
	}
	only := func(value any) any {
		if list := f.array(value); len(list) == 1 {
			return list[0]
		}
		return f.resolve(value)
	}
	var content io.Reader
	switch filter := only(head["Filter"]); filter {
	case nil:
		content = io.LimitReader(p.in, int64(f.number(head["Length"])))
	case name("FlateDecode"):
		content, _ = zlib.NewReader(p.in) // nil after an error
	}
	if f.expect(content != nil); f.failed {
		return nil, nil
	}
	data, err := io.ReadAll(io.LimitReader(content, allowance/4))
	f.spend(len(data))
	f.expect(err == nil && len(data) < allowance/4)
	if parameters := f.dictionary(only(head["DecodeParms"])); f.number(parameters["Predictor"]) > 1 {
		data = f.unpredict(data, max(1, f.number(parameters["Columns"])))
	}
	return head, data
}

// unpredict undoes in place the PNG filters that writers use on rows of bytes.
func (f *file) unpredict(data []byte, columns int) []byte {
	const left, above = 1, 2
	plain := data[:0]
	for ; len(data) > columns && !f.failed; data = data[columns+1:] {
		filter := data[0]
		f.expect(filter <= above)
		for i, b := range data[1 : columns+1] {
			if filter == left && i > 0 {
				b += plain[len(plain)-1]
			} else if filter == above && len(plain) >= columns {
				b += plain[len(plain)-columns]
			}
			plain = append(plain, b)
		}
	}
	return plain
}

// members returns the text from each object of an object stream on.
func (f *file) members(number int) map[int][]byte {
	if f.streams[number] == nil {
		f.expect(f.places[number].kind == atOffset)
		head, data := f.stream(f.places[number].at)
		p, first, members := f.parse(bytes.NewReader(data)), f.number(head["First"]), map[int][]byte{}
		for left := f.number(head["N"]); left > 0 && !f.failed; left-- {
			member, offset := p.integer(), p.integer()
			if f.expect(first <= len(data) && offset <= len(data)-first); !f.failed {
				members[member] = data[first+offset:]
			}
			f.spend(2 * objectCost)
		}
		f.streams[number] = members
	}
	return f.streams[number]
}

// resolve follows a reference, and returns any other object as it is.
func (f *file) resolve(value any) any {
	number, isReference := value.(reference)
	if !isReference {
		return value
	}
	f.depth++
	defer func() { f.depth-- }()
	f.expect(f.depth < maxDepth)
	switch where := f.places[int(number)]; {
	case f.failed:
	case where.kind == atOffset:
		p := f.at(where.at)
		f.expect(p.integer() == int(number))
		p.list("obj", 0)
		return p.object(0)
	case where.kind == inStream:
		f.spend(4 << 10)
		return f.parse(bytes.NewReader(f.members(where.at)[int(number)])).object(0)
	}
	return nil
}

func (f *file) dictionary(value any) dictionary {
	d, _ := f.resolve(value).(dictionary)
	return d
}

func (f *file) array(value any) []any {
	a, _ := f.resolve(value).([]any)
	return a
}

// number returns an integer that is not negative, or 0.
func (f *file) number(value any) int {
	n, _ := f.resolve(value).(int)
	return max(n, 0)
}
