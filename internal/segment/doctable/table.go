package doctable

import (
	"sort"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// MaxDocuments is the most that one segment holds.
const MaxDocuments = 1 << 20

// Table reads the document table in place. It is safe for concurrent use.
type Table struct {
	// Count, TotalWords, TotalBytes and Languages include deleted documents.
	Count, TotalWords, TotalBytes int
	Languages                     []stem.Language
	// Starts has one more value than there are documents: the end of the text.
	Starts, Words, Bytes packed.Column

	firstSequence                           int
	forms                                   []Form
	languages, returns, idStarts            packed.Column
	sequences, originOf, originStarts, byID packed.Blocked
	origins, ids                            packed.Bytes
	pages                                   *pageTable
}

// Open reads the table's summary.
func Open(group *store.Group) *Table {
	summary := packed.Fields(packed.OpenBytes(group, sectionSummary).All())
	t := &Table{Count: summary.Int(), TotalWords: summary.Int(), TotalBytes: summary.Int(), firstSequence: summary.Int()}
	guard.Expect(t.Count > 0 && t.Count <= MaxDocuments, "an impossible number of documents")
	origins := summary.Int()
	for range summary.Int() {
		t.Languages = append(t.Languages, stem.Language(summary.Int()))
	}
	for range summary.Int() {
		format, encoding, flags := string(summary.Bytes()), string(summary.Bytes()), summary.Int()
		t.forms = append(t.forms, Form{Format: format, Encoding: encoding, Extracted: flags&1 != 0, Settings: uint32(flags >> 1)})
	}
	for i := range t.forms {
		if len(summary) > 0 { // format 1 ends before these
			flags := summary.Int()
			t.forms[i].Described, t.forms[i].Remembered = flags&1 != 0, flags&2 != 0
		}
	}
	t.Starts = packed.OpenColumn(group, sectionStarts, t.Count+1)
	t.Words = packed.OpenColumn(group, sectionWords, t.Count)
	t.Bytes = packed.OpenColumn(group, sectionBytes, t.Count)
	t.languages = packed.OpenColumn(group, sectionLanguages, t.Count)
	t.returns = packed.OpenColumn(group, sectionReturns, t.Count)
	t.sequences = packed.OpenBlocked(group, sectionSequences, t.Count)
	t.originOf = packed.OpenBlocked(group, sectionOriginOf, t.Count)
	t.originStarts = packed.OpenBlocked(group, sectionOriginStarts, origins+1)
	t.idStarts = packed.OpenColumn(group, sectionIDStarts, (t.Count+idPage-1)/idPage+1)
	t.byID = packed.OpenBlocked(group, sectionByID, t.Count)
	t.origins = packed.OpenBytes(group, sectionOrigins)
	t.ids = packed.OpenBytes(group, sectionIDs)
	t.pages = openPages(group, summary)
	return t
}

// Language returns a document's language.
func (t *Table) Language(document int) stem.Language {
	return stem.Language(t.languages.Get(document)) ^ t.Languages[0]
}

// LineEnd returns the byte that ends a document's lines.
func (t *Table) LineEnd(document int) byte {
	if t.returns.Get(document) != 0 {
		return '\r'
	}
	return '\n'
}

// Sequence returns a document's place in the order of the whole store.
func (t *Table) Sequence(document int) uint64 {
	return uint64(t.firstSequence + document + t.sequences.Get(document))
}

// AppendID appends a document's id.
func (t *Table) AppendID(dst []byte, document int) []byte {
	from, to := t.idStarts.Get(document/idPage), t.idStarts.Get(document/idPage+1)
	fields, start := packed.Fields(t.ids.Check(from, to)[from:to]), len(dst)
	for range document%idPage + 1 {
		if len(fields) == 0 {
			dst = countUp(dst, start)
			continue
		}
		const copyWidth = 32 // one fixed copy is far quicker than a call
		shared := start + fields.Int()
		if size := int(fields[0]); size <= copyWidth && cap(fields) > copyWidth && cap(dst)-shared >= copyWidth {
			*(*[copyWidth]byte)(dst[shared : shared+copyWidth]) = [copyWidth]byte(fields[1 : 1+copyWidth])
			dst, fields = dst[:shared+size], fields[1+size:]
		} else {
			dst = append(dst[:shared], fields.Bytes()...)
		}
	}
	return dst
}

// ID returns a document's id.
func (t *Table) ID(document int) string {
	var room [96]byte
	return string(t.AppendID(room[:0], document))
}

// Find returns the latest document with that id among those that are wanted.
func (t *Table) Find(id string, wanted func(document int) bool) (document int, found bool) {
	var room [96]byte
	at := sort.Search(t.Count, func(i int) bool { return string(t.AppendID(room[:0], t.byID.Get(i))) >= id })
	for ; at < t.Count; at++ {
		if document = t.byID.Get(at); string(t.AppendID(room[:0], document)) != id {
			break
		}
		if wanted(document) {
			return document, true
		}
	}
	return 0, false
}

// OriginNumber is the same for neighbouring documents of one origin.
func (t *Table) OriginNumber(document int) int { return t.originOf.Get(document) }

// Origin returns the input file of a document.
func (t *Table) Origin(document int) Origin {
	number := t.originOf.Get(document)
	from, to := t.originStarts.Get(number), t.originStarts.Get(number+1)
	fields := packed.Fields(t.origins.Check(from, to)[from:to])
	origin := Origin{Form: t.forms[fields.Int()], Size: int64(fields.Int()), ModTime: int64(fields.Int())}
	if origin.Remembered {
		origin.Changed = origin.ModTime ^ int64(fields.Int())
	}
	if len(fields) > 0 {
		origin.Path = string(fields.Bytes())
	} else {
		origin.Path = t.ID(document)
	}
	return origin
}
