package tally

import (
	"cmp"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// A text has nearly as many different runs as words, and one that is rare in each
// segment may be frequent in all. So no segment can drop any, and they do not fit in
// memory together. Instead the runs are dealt into shares by a hash, and the text is
// read once for each share, which is counted exactly.

const (
	// A share takes shareBytes, or more if that would need over fewShares. A tight
	// budget makes it smaller, and ends the query beyond maxShares.
	shareBytes = 192 << 20
	fewShares  = 8
	maxShares  = 64
	// headroom allows for buckets that are larger than the mean.
	headroom = 1.1
	// bucketRuns is how many runs can be counted within the processor's cache.
	bucketRuns = 16 << 10
	maxBuckets = 1 << 10
)

// NgramOptions choose runs of words.
type NgramOptions struct {
	Unit           Unit
	Size, MinCount int
	// Matching keeps only the runs with a word that the query stands for.
	Matching bool
	// Offset is how many of the most frequent to pass over. A Limit of 0 is none.
	Offset, Limit int
}

// Ngrams returns runs of words, the most frequent first, and how many there are
// without Offset and Limit. Each is a Word whose form has spaces.
func Ngrams(s *eval.Search, o NgramOptions) (ngrams []Word, total int) {
	if o.Matching {
		s.ExpectOneWord()
	}
	v, words := readVocabulary(s, vocabularyQuestion{Unit: o.Unit}), s.Extent().Words
	question, expected := shareQuestion{Unit: o.Unit, Size: o.Size}, v.Size
	if o.Matching {
		var occurrences int
		question.Wanted, occurrences = v.matching(s, o.Unit)
		expected = min(v.Size, o.Size*occurrences)
	}
	if expected == 0 {
		return nil, 0
	}
	// The rest of the budget is for the list, and for buckets that outgrow their room.
	bytes := int(headroom * float64(4*(o.Size+1)*expected))
	question.Shares = min(1+bytes/max(min(s.SpareMemory()/2, max(shareBytes, bytes/fewShares)), 1), maxShares)
	question.Buckets = min(1+expected/question.Shares/bucketRuns, maxBuckets)
	question.PerWord = headroom * float64(expected) / float64(max(words, 1)) / float64(question.Shares*question.Buckets)

	best, counter := &ranking{vocabulary: v, search: s}, newCounter(v, o.Size)
	if o.Limit > 0 {
		best.limit = min(o.Offset, v.Size) + min(o.Limit, v.Size)
	}
	wanted := func(words run, count int) bool {
		if count < o.MinCount {
			return false
		}
		total++
		return best.admits(words, count)
	}
	s.Charge(bytes / question.Shares)
	for question.Share = range question.Shares {
		question.eachBucket(s, v, func(buckets []bucket, occurrences int) { counter.count(buckets, occurrences, wanted, best.add) })
	}
	s.Charge(-bytes / question.Shares)

	best.cut()
	rows := best.rows[min(o.Offset, len(best.rows)):]
	s.Charge(wordBytes * len(rows))
	ngrams = make([]Word, len(rows))
	for i, n := range rows {
		guard.Alive(s.Context())
		form := Form{joinRun(n.spelling, o.Size, v.spellingOf), joinRun(n.words, o.Size, v.keyOf)}
		s.Charge(len(form.Spelling) + len(form.Key))
		ngrams[i] = Word{Form: form, Count: n.count, Documents: n.documents}
	}
	return ngrams, total
}

// eachBucket asks for the share, and visits each bucket with its part from every segment.
func (q shareQuestion) eachBucket(s *eval.Search, v *vocabulary, visit func(parts []bucket, occurrences int)) {
	var shares []*share
	extra := 0
	eval.Scatter(s, v.Segments, func(own []numbering) eval.Question[*share] {
		question := q
		question.Numbering = own[0]
		return question
	}, func(part *share) {
		s.Charge(part.Extra)
		shares, extra = append(shares, part), extra+part.Extra
	})
	parts := make([]bucket, len(shares))
	for number := range q.Buckets {
		guard.Alive(s.Context())
		occurrences := 0
		for i, share := range shares {
			parts[i] = share.Buckets[number]
			occurrences += len(parts[i]) / (q.Size + 1)
		}
		s.Charge(occurrenceBytes * occurrences)
		visit(parts, occurrences)
		s.Charge(-occurrenceBytes * occurrences)
	}
	s.Charge(-extra)
}

// matching returns the words that the query stands for, and their occurrences.
// A plain word stands for its own key alone, so its accents count if the unit's do.
func (v *vocabulary) matching(s *eval.Search, unit Unit) (wanted bitset.Set, occurrences int) {
	keys := make(map[string]bool)
	if typed, plain := s.PlainWord(); plain && !unit.isNoted() {
		keys[unit.Key(typed)] = true
	} else {
		for _, word := range Words(s, unit, false) {
			keys[word.Key] = true
		}
	}
	wanted = bitset.New(len(v.Words))
	for i, word := range v.counted() {
		if keys[word.Key] {
			wanted.Add(firstWord + i)
			occurrences += word.Count
		}
	}
	return wanted, occurrences
}

// ranking keeps the most frequent of the runs that it is given.
type ranking struct {
	*vocabulary
	search *eval.Search
	limit  int // 0 for all
	rows   []ngram
	full   bool // the first rows are in order, and as many as the limit
}

// admits reports whether a run may be among them.
func (r *ranking) admits(words run, count int) bool {
	if !r.full {
		return true
	}
	last := &r.rows[r.limit-1]
	return count > last.count || count == last.count && compareRuns(words, last.words, r.keyOf) < 0
}

func (r *ranking) add(n ngram) {
	r.search.Charge(ngramBytes)
	if r.rows = append(r.rows, n); len(r.rows) == 2*r.limit {
		r.cut()
	}
}

// cut sorts the rows, and drops those beyond the limit.
func (r *ranking) cut() {
	guard.Sort(r.search.Context(), r.rows, func(a, b ngram) int {
		if a.count != b.count {
			return cmp.Compare(b.count, a.count)
		}
		return compareRuns(a.words, b.words, r.keyOf)
	})
	if extra := len(r.rows) - r.limit; r.limit > 0 && extra >= 0 {
		r.search.Charge(-ngramBytes * extra)
		r.rows, r.full = r.rows[:r.limit], true
	}
}
