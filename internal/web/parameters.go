package web

import (
	"cmp"
	"net/url"
	"reflect"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

const (
	// maxQuerySize is in bytes, and holds for a list of filters too.
	maxQuerySize = 4096
	defaultRows  = 50
	maxRows      = 1000
	// maxExport is the most rows of a download, and the farthest that a page may start.
	maxExport = 100_000
	// wholeExport is the rows of a download without n. The last one shows that the list is too long.
	wholeExport = maxExport + 1
)

// common has the parameters that are the server's own, and not the library's.
type common struct {
	Where  []string `option:"where,filter" help:"use only the documents that pass this filter, such as author:galdos year>=1880"`
	Query  string   `option:"q" served:"..4096" help:"the query"`
	Size   int      `option:"n" help:"the rows to return"`
	Offset int      `option:"offset" default:"0" help:"the rows to pass over"`
	Format string   `option:"format" choices:"json,csv,tsv" default:"json" help:"JSON, or a table to download"`
	Show   string   `option:"show" help:"fields between commas, which a table adds as columns; a concordance also takes page, and attributes such as sp.name and match.lemma, which JSON adds to fields"`
}

// paging has the usual, least and most rows of a page in JSON, and the farthest that it may start.
type paging struct{ usual, least, most, farthest int }

var usualPaging = paging{defaultRows, 1, maxRows, maxExport}

// parameters are those of a request. One that is empty counts as absent, as a form sends it.
type parameters struct {
	*asked
	common
	// index is the subcorpus that the request asks about.
	index *index.Index
}

func newParameters(values url.Values, whole *index.Index) *parameters {
	return &parameters{asked: newAsked(values), index: whole}
}

// fill sets some options of the struct that target points to. It reads them all, and returns the first fault.
func (p *parameters) fill(target any, options []option.Option) (fault error) {
	for _, o := range options {
		values := p.all(o.Name)
		switch {
		case len(values) == 0 && o.Default != "":
			fault = cmp.Or(fault, o.Set(target, o.Default))
		case len(values) > 1 && o.Kind != reflect.Slice:
			fault = cmp.Or(fault, option.Refuse(message.ParameterRepeated, o.Name, len(values)))
		case o.Filter && len(strings.Join(values, "")) > maxQuerySize:
			fault = cmp.Or(fault, option.Refuse(message.OptionTooLong, o.Name, maxQuerySize))
		}
		for _, value := range values {
			fault = cmp.Or(fault, o.Set(target, value))
		}
	}
	return fault
}

func (p *parameters) format() table.Format {
	return map[string]table.Format{"": table.JSON, "json": table.JSON, "csv": table.CSV, "tsv": table.TSV}[p.Format]
}

func (p *parameters) isTable() bool { return p.format() != table.JSON }

func (p *parameters) page() report.Page { return report.Page{Offset: p.Offset, Limit: p.Size} }
