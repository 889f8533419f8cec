package query

import (
	"regexp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/cql"
)

func (p *Parser) cql(o Options) *Node {
	if o.Exact || o.Stem || o.Lemma || o.Any || o.Spellings {
		p.fail(0, message.CQLWithMatching)
		return nil
	}
	parsed, err := cql.Parse(p.text)
	if err != nil {
		p.failWith(err.Offset, err.Message)
		return nil
	}
	node := p.newNode(CQL)
	node.CQL = parsed
	return node
}

// looksLikeCQL finds a test in brackets, or in what parses as CQL a sign that only it has.
func looksLikeCQL(d *draft) bool {
	if regexp.MustCompile(`\[[\s!(]*\pL+\s*!?==?\s*["'“]|\[(word|lemma|pos|tag)!?=`).MatchString(d.masked(true)) {
		return true
	}
	parsed, err := cql.Parse(d.text)
	return err == nil && (parsed.InStructure() || regexp.MustCompile(`\[\s*\]|["']\s*%[cdl]`).MatchString(d.masked(true)))
}

// AbsentValue is a string that no token has, and the nearest values of its attribute that some do.
type AbsentValue struct {
	Attribute, Value string
	Existing         []string
}

func cqlHints(text string, store Store) (hints []Hint) {
	parsed, err := cql.Parse(text)
	if err != nil {
		return nil
	}
	for _, absent := range store.AbsentValues(parsed) {
		for i, value := range absent.Existing {
			absent.Existing[i] = message.Brief(value)
		}
		m := message.HintValue.With(absent.Attribute, message.Brief(absent.Value), strings.Join(absent.Existing, ", "))
		hints = append(hints, Hint{Kind: "value", Message: m.Error(), Code: string(m.Code), Args: m.Args})
	}
	return hints
}
