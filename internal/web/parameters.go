package web

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/url"
	"strconv"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// maxQuerySize is in bytes.
const maxQuerySize = 4096

// badParameter is the client's fault.
type badParameter string

func (e badParameter) Error() string { return string(e) }

// parameters reads a request's parameters, and keeps the first fault in err. One
// that is empty counts as absent, as a form sends it.
type parameters struct {
	*asked
	// index is the subcorpus that the request asks about.
	index *index.Index
	where []string // the filters that choose it
	err   error
}

// newParameters restricts the store by every where.
func newParameters(values url.Values, whole *index.Index) *parameters {
	p, size := &parameters{asked: newAsked(values), index: whole}, 0
	for _, filter := range p.all("where") {
		if size += len(filter); size > maxQuerySize {
			p.refuse("the filter is longer than %d bytes", maxQuerySize)
		} else {
			p.index, p.where = p.index.Subcorpus(filter), append(p.where, filter)
		}
	}
	return p
}

func (p *parameters) refuse(format string, args ...any) {
	if p.err == nil {
		p.err = badParameter(fmt.Sprintf(format, args...))
	}
}

// text returns the value of a parameter that takes one.
func (p *parameters) text(name string) string {
	values := p.all(name)
	if len(values) > 1 {
		p.refuse("the parameter %q takes one value, and was given %d", name, len(values))
	}
	return cmp.Or(values...)
}

func (p *parameters) number(name string, otherwise, least, most int) int {
	if p.text(name) == "" {
		return otherwise
	}
	value, err := strconv.Atoi(p.text(name))
	if err != nil || value < least || value > most {
		p.refuse("%s must be a whole number from %d to %d", name, least, most)
		return otherwise
	}
	return value
}

func (p *parameters) flag(name string) bool {
	value, err := strconv.ParseBool(p.text(name))
	if err != nil && p.text(name) != "" {
		p.refuse("%s must be true or false", name)
	}
	return value
}

func (p *parameters) query() (string, index.QueryOptions) {
	options := index.QueryOptions{Exact: p.flag("exact"), Stem: p.flag("stem"), Lemma: p.flag("lemma"), Any: p.flag("any"), CQL: p.flag("cql")}
	if options.Exact && options.Stem {
		p.refuse("give either exact or stem")
	}
	if options.Lemma && (options.Exact || options.Stem) {
		p.refuse("give lemma without exact or stem")
	}
	if len(p.text("q")) > maxQuerySize {
		p.refuse("the query is longer than %d bytes", maxQuerySize)
	}
	return p.text("q"), options
}

func (p *parameters) id() string {
	if id := p.text("id"); p.text("id_base64") == "" {
		if id == "" {
			p.refuse("id is missing")
		}
		return id
	}
	id, err := base64.StdEncoding.DecodeString(p.text("id_base64"))
	if err != nil {
		p.refuse("id_base64 is not base64")
	}
	return string(id)
}

// page is the rows of a list that a request wants, and how.
type page struct {
	offset, size int
	format       table.Format
}

const (
	defaultRows = 50
	maxRows     = 1000
	// maxExport is the most rows of a download, and the farthest that a page may start.
	maxExport = 100_000
	// wholeExport is the rows of a download without n. The last one shows that the list is too long.
	wholeExport = maxExport + 1
)

func (p *parameters) format() table.Format {
	format, known := map[string]table.Format{"": table.JSON, "json": table.JSON, "csv": table.CSV, "tsv": table.TSV}[p.text("format")]
	if !known {
		p.refuse("format must be json, csv or tsv")
	}
	return format
}

func (p *parameters) page() page { return p.pageWithin(defaultRows, maxRows, maxExport) }

// pageWithin is page for a list whose JSON has another usual size, largest size or farthest start.
func (p *parameters) pageWithin(size, most, farthest int) page {
	format := p.format()
	if format != table.JSON {
		size, most = wholeExport, maxExport
	}
	return page{p.number("offset", 0, 0, farthest), p.number("n", size, 1, most), format}
}

// shown returns the fields that an export adds as columns.
func (p *parameters) shown() report.Shown {
	shown, err := report.Show(p.index, p.text("show"))
	p.err = cmp.Or(p.err, err)
	return shown
}

func pageOf[T any](items []T, p page) []T {
	return append([]T{}, items[min(p.offset, len(items)):min(p.offset+p.size, len(items))]...)
}
