package builder

import (
	"bytes"
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"unicode"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// job is the second pass over one segment's text.
type job struct {
	*Config
	*contents
	ctx        context.Context
	dictionary *dictionary
	symbols    *ranking
	morphs     *morphs    // nil unless segmented
	joiner     *joiner    // nil unless some word is joined
	shortener  *shortener // nil unless the model and the code allow shortcuts
	header     segment.Header
	vocabulary vocab.Writer
	encoder    *encoder
	lists      *documentLists
	notes      []store.Content // nil without annotation
}

func writeSegment(ctx context.Context, config *Config, c *contents) (_ store.SegmentInfo, err error) {
	file, err := config.Files.CreateSegment()
	if err != nil {
		return store.SegmentInfo{}, err
	}
	defer func() { err = cmp.Or(err, file.Close()) }()

	j := &job{Config: config, contents: c, ctx: ctx, dictionary: mergeShards(c.shards)}
	if j.Model == segment.Joined && !j.annotated { // punctuation that is a token needs a position
		if j.joiner, err = chooseJoins(ctx, c, j.dictionary, j.Codec); err != nil {
			return store.SegmentInfo{}, err
		}
	}
	var passes errgroup.Group
	passes.Go(j.invert)
	passes.Go(func() error { return j.encodeText(file) })
	if err := passes.Wait(); err != nil {
		return store.SegmentInfo{}, err
	}
	writer := j.listWriter()
	lists := j.placeLists(writer)
	// The order puts first what decoding needs, so that a file that loses its
	// tail still gives back most of its text.
	var written errgroup.Group
	written.Go(func() error { return j.writeText(file) })
	encoded := j.encodeLists(lists, writer)
	if err := cmp.Or(written.Wait(), ctx.Err()); err != nil {
		return store.SegmentInfo{}, err
	}
	if err := file.Put(segment.GroupPostings, store.Content{Name: segment.SectionLists, Data: encoded}); err != nil {
		return store.SegmentInfo{}, err
	}
	info, err := file.Finish()
	info.WordRules, info.Unicode = segment.WordRules, unicode.Version
	return info, err
}

func (j *job) invert() error {
	j.lists = newDocumentLists(j.dictionary.terms, len(j.records))
	return j.eachPiece(func(document int, p *piece, tokens []uint32) error {
		j.lists.add(document, p, tokens)
		return j.ctx.Err()
	})
}

func (j *job) encodeText(file *store.SegmentWriter) (err error) {
	d := j.dictionary
	if j.symbols, err = rank(j.Codec, d.counts); err != nil {
		return err
	}
	if j.Model == segment.Segmented {
		if j.morphs, err = splitWords(d, j.language, j.Codec); err != nil {
			return err
		}
	}
	if j.Model == segment.Joined && !j.annotated {
		j.shortener = newShortener(d, j.symbols)
	}
	if err := j.assignCodes(); err != nil {
		return err
	}
	short := &shortener{instead: []byte{0}} // all tokens are in its row 0
	if j.shortener != nil {
		if err := j.chooseShortcuts(); err != nil {
			return err
		}
		short, j.header.HasShortcuts = j.shortener, len(j.shortener.list) > 0
	}
	j.encoder = newEncoder(&j.header, file, j.records, d.gaps, &windowLists{grid: j.header.Grid(), terms: d.terms}, short)
	err = j.eachPiece(func(document int, p *piece, tokens []uint32) error {
		if j.joiner != nil {
			tokens = j.joiner.join(p.batch.shard, tokens)
		}
		return cmp.Or(j.ctx.Err(), j.encoder.encode(document, p, tokens))
	})
	if err != nil {
		return err
	}
	return j.encoder.finish()
}

// assignCodes fills the header, the vocabulary's entries and each shard's codes.
func (j *job) assignCodes() (err error) {
	d, main := j.dictionary, j.symbols
	j.header = segment.Header{Language: j.language, PartShift: j.PartShift, WindowShift: j.WindowShift, Widening: j.Widening, LongDocument: j.LongDocument}
	j.header.HasNotes, j.header.Joined, j.notes = j.annotated, j.Model == segment.Joined, j.noteSections()
	var roots []packedCode
	if j.morphs != nil {
		main, roots = j.morphs.endings, make([]packedCode, len(d.items))
		for i, root := range j.morphs.rootOf {
			roots[i] = j.morphs.roots.packed(root)
			j.header.RootSize += int(d.counts[i]) * int(roots[i].length)
		}
		if j.header.RootCode, err = j.morphs.roots.code.AppendBinary(nil); err != nil {
			return err
		}
	}
	table := bigslice.Make[coded](len(d.items))
	counts := j.symbols.code.Counts()
	j.vocabulary.Slots, j.vocabulary.Gaps = vocab.SlotsFor(j.size, counts[0]+counts[1]), d.gaps
	var text []byte
	for i, it := range d.items {
		text = d.appendText(text[:0], it)
		if i == 0 || !d.sameKey(d.items[i-1], it) {
			j.vocabulary.Entry(d.key(it))
		}
		j.vocabulary.Spelling(text, d.sidesOf(i), j.symbols.ranks[i], int(j.symbols.lengths[i]), i+1 == len(d.items) || !d.sameKey(it, d.items[i+1]))
		table[i] = j.describe(i, text)
		j.header.CodeSize += int(d.counts[i]) * int(table[i].length)
	}
	j.layOut()
	for _, s := range d.shards {
		s.coded = byEntry(s, table)
		if j.morphs != nil {
			s.roots = byEntry(s, roots)
		}
		s.entries, s.keys, s.keyEnds, s.numbers, s.symbols, s.long = nil, nil, nil, nil, nil, nil
	}
	d.items, d.counts, d.sides = nil, nil, nil // the largest phase is still to come
	j.header.Code, err = main.code.AppendBinary(nil)
	return err
}

// layOut sizes the parts and the windows, while the header has the size of the codes without shortcuts.
func (j *job) layOut() {
	h := &j.header
	h.Covered = max(h.CodeSize/100*coveredPercent, 1)
	for h.Windows() > mostWindows {
		h.WindowShift++
	}
	blocks := h.Blocks()
	if j.shortener != nil {
		blocks *= wordcodec.MaxLen // if a sample misleads as far as it can
	}
	for blocks>>h.PartShift >= segment.MaxParts {
		h.PartShift++
	}
}

// byEntry rearranges a table of the dictionary's items for one shard.
func byEntry[T any](s *shard, table []T) []T {
	arranged := bigslice.Make[T](len(s.symbols))
	for id := 1; id < len(s.symbols); id++ {
		arranged[id] = table[s.symbols[id]]
	}
	return arranged
}

// describe returns how to encode the dictionary's item i, which has that text.
func (j *job) describe(i int, text []byte) coded {
	var code packedCode
	if j.morphs != nil {
		code = j.morphs.endings.packed(j.morphs.endingOf[i])
	} else {
		code = j.symbols.packed(i)
	}
	c := coded{bytes: code.bytes, length: code.length, size: uint32(len(text))}
	if j.shortener != nil {
		c.row, c.column = j.shortener.place(j.symbols.ranks[i])
	}
	if i < j.dictionary.words {
		c.sides = j.dictionary.sidesOf(i)
	}
	if i >= j.dictionary.words || rejoin.HasCut(text) {
		c.lineEnds = [2]uint8{uint8(bytes.Count(text, []byte{'\n'})), uint8(bytes.Count(text, []byte{'\r'}))}
	}
	return c
}

func (j *job) universe() postings.Universe {
	return postings.Universe{Documents: len(j.records), Windows: j.header.Windows()}
}

// listWriter returns one for the postings, once the text is encoded.
func (j *job) listWriter() postings.Writer {
	words, starts, anyLong := 0, make([]int, len(j.records)+1), false
	starts[len(j.records)] = j.header.CodeSize
	for document, record := range slices.Backward(j.records) {
		words, starts[document] = words+record.Words, record.Start
		anyLong = anyLong || j.header.IsLong(starts[document+1]-record.Start)
	}
	if !anyLong {
		j.header.Covered, j.encoder.windows.states = 0, nil
	}
	norm, penalties, header := postings.NewNorm(words, len(j.records)), make([]float64, len(j.records)), j.header
	for document, record := range j.records {
		penalties[document] = norm.Penalty(record.Words)
	}
	texts := func(document int) (start, end int) { return header.LongText(starts[document], starts[document+1]) }
	return postings.Writer{Universe: j.universe(), Grid: header.Grid(), Texts: texts, Penalties: penalties}
}

// placeLists gives the vocabulary the shape of each term.
func (j *job) placeLists(writer postings.Writer) []postings.List {
	lists := bigslice.Make[postings.List](len(j.dictionary.terms))
	var list []postings.Posting
	for i, t := range j.dictionary.terms {
		shape := postings.Shape{Documents: j.lists.documents(i+1, t.count), Count: t.count}
		if windows := j.encoder.windows.list(i + 1); len(windows) > 0 {
			list = j.lists.appendList(list[:0], i+1)
			shape.Windows = writer.WindowBits(t.count, list, windows)
		}
		lists[i] = postings.List{Shape: shape, At: j.vocabulary.Shape(writer.Universe, shape)}
	}
	return lists
}

// writeText writes the document table, the vocabulary, its notes, the last part, the fields, the regions and the scans.
func (j *job) writeText(file *store.SegmentWriter) error {
	columns := fields.Sections(len(j.records), func(document int) fields.Layers { return j.records[document].Fields })
	marked := j.encoder.regions.Sections()
	scanned := scans.Sections(len(j.records), func(document int) scans.List { return j.records[document].Scan })
	j.header.HasFields, j.header.HasRegions, j.header.HasScans = columns != nil, marked != nil, scanned != nil
	documents := []store.Content{{Name: segment.SectionHeader, Data: j.header.Append(nil)}, {Name: segment.SectionFormat}}
	documents = append(append(documents, doctable.Sections(j.records, j.header.CodeSize)...), j.encoder.marks()...)
	if err := file.Put(segment.GroupDocuments, documents...); err != nil {
		return err
	}
	vocabulary := j.vocabulary.Sections()
	if j.header.HasShortcuts {
		vocabulary = append(vocabulary, store.Content{Name: segment.SectionShortcuts, Data: segment.EncodeShortcuts(j.shortener.list)})
	}
	if j.morphs != nil {
		vocabulary = append(vocabulary, j.morphs.sections(j.symbols.ranks)...)
	}
	if err := file.Put(segment.GroupVocabulary, vocabulary...); err != nil {
		return err
	}
	if j.annotated {
		if err := file.Put(segment.GroupNotes, j.notes...); err != nil {
			return err
		}
	}
	err := j.encoder.writePart()
	if err == nil && columns != nil {
		err = file.Put(segment.GroupFields, columns...)
	}
	if err == nil && marked != nil {
		err = file.Put(segment.GroupRegions, marked...)
	}
	if err == nil && scanned != nil {
		err = file.Put(segment.GroupScans, scanned...)
	}
	return err
}

// encodeLists encodes the postings, runs of whole pages in parallel.
func (j *job) encodeLists(lists []postings.List, writer postings.Writer) []byte {
	size, runs := j.vocabulary.PostingsSize(), runtime.GOMAXPROCS(0)
	encoded := bigslice.Make[byte](size + packed.Padding)
	var wait sync.WaitGroup
	for first, end := 0, 0; first < len(lists); first = end {
		start, stop := lists[first].At/8, size
		for end = first + vocab.PageSize; end < len(lists); end += vocab.PageSize {
			if lists[end].At/8-start > size/runs {
				stop = lists[end].At / 8
				break
			}
		}
		last := min(end, len(lists))
		wait.Go(func() {
			// A writer touches bytes past its lists, so each has memory of its own.
			data := bigslice.Make[byte](stop - start + packed.Padding)
			writer := writer
			var list []postings.Posting
			for i := first; i < last && j.ctx.Err() == nil; i++ {
				list = j.lists.appendList(list[:0], i+1)
				writer.Write(data, lists[i].At-8*start, lists[i].Shape, list, j.encoder.windows.list(i+1))
			}
			copy(encoded[start:stop], data)
		})
	}
	wait.Wait()
	return encoded
}
