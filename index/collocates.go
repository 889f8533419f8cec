package index

import (
	"cmp"
	"context"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/concord"
)

const (
	// DefaultWindow is the words on each side of a match in which collocates are
	// looked for, unless told otherwise.
	DefaultWindow = 5
	// DefaultMinCount keeps out the words that met the matches once or twice, which
	// would otherwise lead by mutual information.
	DefaultMinCount = 3
)

// CollocateOptions say where to look for collocates, and how to score them.
type CollocateOptions struct {
	QueryOptions
	Counting
	// Window is the words on each side, or DefaultWindow if 0. Left and Right, unless 0,
	// take its place on one side. A negative number stands for none.
	Window int `option:"window,none" short:"w" default:"5" range:"0..1000" served:"1..50" help:"look this many words to each side"`
	Left   int `option:"left,none" range:"0..1000" served:"0..50" help:"look this many words to the left (default: the window)"`
	Right  int `option:"right,none" range:"0..1000" served:"0..50" help:"look this many words to the right (default: the window)"`
	// MinCount is the fewest occurrences in the windows, or DefaultMinCount if 0.
	MinCount int `option:"min_freq,none" default:"3" served:"1.." help:"list words that are in the windows this often"`
	// Measure is "logdice", which "" stands for, "mi" for mutual information, or
	// "ll" for log-likelihood.
	Measure string `option:"measure" choices:"logdice,mi,ll" default:"logdice" help:"how to score"`
}

// Collocate is a word that occurs near the matches of a query.
type Collocate struct {
	// Word is its most frequent spelling there, and Key what its spellings share: see [Counting].
	Word  string  `json:"word"`
	Key   string  `json:"key"`
	Score float64 `json:"score"`
	// Count is its occurrences in the windows, Expected what chance predicts for
	// that, and Frequency its occurrences in the whole store.
	Count     int     `json:"count"`
	Expected  float64 `json:"expected"`
	Frequency int     `json:"frequency"`
}

// Collocates returns the words near the matches of a query, the highest score
// first. A word counts once however many windows it is in, and not while it is
// part of a match. No window leaves its document.
func (ix *Index) Collocates(ctx context.Context, query string, options CollocateOptions) (collocates []Collocate, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	score := map[string]func(concord.Collocate) float64{
		"logdice": concord.Collocate.LogDice, "mi": concord.Collocate.MutualInformation, "ll": concord.Collocate.LogLikelihood,
	}[cmp.Or(options.Measure, "logdice")]
	left, right := cmp.Or(options.Left, options.Window, DefaultWindow), cmp.Or(options.Right, options.Window, DefaultWindow)
	if max(left, right) < 0 {
		return nil, option.Refuse(message.NoWindow)
	}
	collocates = []Collocate{}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		for _, c := range concord.Collocates(s, options.unit(s), left, right, max(cmp.Or(options.MinCount, DefaultMinCount), 1)) {
			collocates = append(collocates, Collocate{c.Spelling, c.Key, score(c), c.Count, c.Expected(), c.Frequency})
		}
		options.mustKnowPos(s, len(collocates))
		guard.Sort(ctx, collocates, func(a, b Collocate) int {
			return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(b.Count, a.Count), strings.Compare(a.Key, b.Key))
		})
	})
	if err != nil {
		return nil, err
	}
	return collocates, nil
}
