package worker

import (
	"bytes"
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/analysis/char/asciifolding"
	"github.com/blevesearch/bleve/v2/analysis/token/lowercase"
	"github.com/blevesearch/bleve/v2/analysis/tokenizer/character"
	"github.com/blevesearch/bleve/v2/registry"

	"github.com/ctsearch/ctsearch/tokenize"
)

const bleveAnalyzerName = "folded"

// bleveAnalyzer ends words where the other engines do. Bleve's usual tokenizer
// would keep "l'homme" whole.
var bleveAnalyzer = &analysis.DefaultAnalyzer{
	Tokenizer:    character.NewCharacterTokenizer(tokenize.IsWordRune),
	TokenFilters: []analysis.TokenFilter{accentFilter{asciifolding.New()}, lowercase.NewLowerCaseFilter()},
}

func registerBleveAnalyzer() error {
	return registry.RegisterAnalyzer(bleveAnalyzerName, func(map[string]any, *registry.Cache) (analysis.Analyzer, error) {
		return bleveAnalyzer, nil
	})
}

// accentFilter folds word by word. Bleve's own filter folds the text before it
// is cut, which shifts the offsets that snippets are marked by.
type accentFilter struct{ folding analysis.CharFilter }

func (f accentFilter) Filter(tokens analysis.TokenStream) analysis.TokenStream {
	for _, token := range tokens {
		if bytes.ContainsFunc(token.Term, func(r rune) bool { return r >= utf8.RuneSelf }) {
			token.Term = f.folding.Filter(token.Term)
		}
	}
	return tokens
}

func bleveFold(word string) string {
	return string(bleveAnalyzer.Analyze([]byte(word))[0].Term)
}
