package index

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Stats is the size of a store, and where its bytes go.
type Stats struct {
	Documents int `json:"documents"`
	Words     int `json:"words"`
	// TextBytes is the size of the documents as UTF-8.
	TextBytes int64 `json:"text_bytes"`
	// StoreTextBytes is that of the whole store, and is set only in a subcorpus. The
	// sizes that follow, Segments and Deleted are always the whole store's, or else 0
	// after [Index.Isolate].
	StoreTextBytes int64 `json:"store_text_bytes,omitempty"`
	// StoreBytes is the sum of the files' sizes, and of the four that follow.
	StoreBytes int64 `json:"store_bytes"`
	// CodeBytes is the coded text alone. Like the others, it includes deleted
	// documents until their segment is rewritten.
	CodeBytes       int64 `json:"code_bytes"`
	VocabularyBytes int64 `json:"vocabulary_bytes"`
	PostingsBytes   int64 `json:"postings_bytes"`
	// OtherBytes is the document table, marks, checksums and bbolt's own pages.
	OtherBytes int64 `json:"other_bytes"`

	Segments int `json:"segments"`
	// Deleted counts the documents that still take room.
	Deleted int    `json:"deleted"`
	Codec   string `json:"codec"`
	Model   string `json:"model"`
	// NeedsCompact is what [Index.NeedsCompact] returns.
	NeedsCompact string `json:"needs_compact,omitempty"`
	// Languages has the documents of each language, the most text first.
	Languages []LanguageStats `json:"languages"`
}

// LanguageStats is the share of one language in a store.
type LanguageStats struct {
	Language  string `json:"language"`
	Documents int    `json:"documents"`
	TextBytes int64  `json:"text_bytes"`
}

// Stats measures the store, without decoding any text.
func (ix *Index) Stats(ctx context.Context) (stats *Stats, err error) {
	err = ix.survey(ctx, func(s *snapshot, search *eval.Search) {
		found := &Stats{Languages: []LanguageStats{}, Codec: s.commit.Manifest.Codec, Model: s.commit.Manifest.Model, StoreBytes: s.commit.Manifest.StoredSize()}
		found.NeedsCompact = outdated(s.commit.Manifest)
		eval.Gather(search, statsQuestion{}, found.merge)
		for _, in := range s.Segments {
			if found.Deleted += in.Documents.Count - in.Count; len(ix.filtersAnd("")) > 0 {
				found.StoreTextBytes += int64(in.Bytes)
			}
		}
		found.OtherBytes = found.StoreBytes - found.CodeBytes - found.VocabularyBytes - found.PostingsBytes
		slices.SortFunc(found.Languages, func(a, b LanguageStats) int {
			return cmp.Or(cmp.Compare(b.TextBytes, a.TextBytes), strings.Compare(a.Language, b.Language))
		})
		if stats = found; ix.Isolated() {
			stats = &Stats{
				Documents: found.Documents, Words: found.Words, TextBytes: found.TextBytes, StoreTextBytes: found.StoreTextBytes,
				Codec: found.Codec, Model: found.Model, Languages: found.Languages,
			}
		}
	})
	return stats, err
}

type statsQuestion struct{}

func (statsQuestion) Answer(s *eval.Searcher) *Stats {
	in := s.Segment()
	table := in.Documents
	part := &Stats{
		Documents: in.Count, Words: in.Words, CodeBytes: int64(in.CodeSize + in.RootSize),
		VocabularyBytes: in.Group(segment.GroupVocabulary).Size(), PostingsBytes: in.Group(segment.GroupPostings).Size(),
		Segments: 1,
	}
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		size := table.Bytes.Get(number)
		if in.Stretches != nil {
			guard.Alive(s.Context())
			size = 0
			for from, to := range in.NewReader().Ranges(number, in.Stretches) {
				size += to - from
			}
		}
		part.TextBytes += int64(size)
		part.addLanguage(LanguageStats{table.Language(number).String(), 1, int64(size)})
	}
	return part
}

func (s *Stats) merge(part *Stats) {
	s.Documents += part.Documents
	s.Words += part.Words
	s.TextBytes += part.TextBytes
	s.CodeBytes += part.CodeBytes
	s.VocabularyBytes += part.VocabularyBytes
	s.PostingsBytes += part.PostingsBytes
	s.Segments += part.Segments
	for _, share := range part.Languages {
		s.addLanguage(share)
	}
}

func (s *Stats) addLanguage(share LanguageStats) {
	at := slices.IndexFunc(s.Languages, func(l LanguageStats) bool { return l.Language == share.Language })
	if at < 0 {
		at, s.Languages = len(s.Languages), append(s.Languages, LanguageStats{Language: share.Language})
	}
	s.Languages[at].Documents += share.Documents
	s.Languages[at].TextBytes += share.TextBytes
}
