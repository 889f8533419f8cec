package web

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// route declares what a path takes and answers. The API's description comes from it too.
type route struct {
	summary string
	// takes names its common parameters besides where. A q that may be left out is "q?".
	takes  string
	paging paging
	// request is a struct with its other options, and shape the type of its JSON.
	request, shape reflect.Type
	work           func(ctx context.Context, p *parameters, request any) (any, error)
}

const paged = " n offset format"

func (s *server) routes() map[string]route {
	routes := map[string]route{
		"/api/search": answering[result](s.search, route{summary: "The best documents, with snippets",
			takes: "q show" + paged, paging: paging{index.DefaultLimit, 0, 100, 10_000}}),
		"/api/suggest":     answering[suggestions](s.suggest, route{summary: "Near words for those of a query that no document has", takes: "q"}),
		"/api/hints":       answering[hints](s.hints, route{summary: "What a query may have been meant to say, even one that cannot be run", takes: "q"}),
		"/api/forms":       answering[forms](s.forms, route{summary: "The words that each term of a query stands for", takes: "q"}),
		"/api/concordance": answering[concordance](s.concordance, route{summary: "Every match in its context", takes: "q show" + paged}),
		"/api/dispersion": answering[dispersion](s.dispersion, route{summary: "Where the matches fall, in the documents with the most first",
			takes: "q show" + paged, paging: paging{defaultRows, 1, 200, maxExport}}),
		"/api/words": answering[wordList](s.words, route{summary: "The words that one pattern stands for, or all, or their groups, the most frequent first", takes: "q?" + paged}),
		"/api/text":  answering[excerpt](s.text, route{summary: "A part of a document, with any query's matches marked", takes: "q?"}),
		"/api/documents": answering[documents](s.documents, route{summary: "The documents, in the order of adding",
			takes: "show" + paged, paging: paging{defaultRows, 1, maxRows, math.MaxInt32}}),
		"/api/stats":      answering[statistics](s.statistics, route{summary: "The store's size, entropy, and fit to the laws of Zipf and Heaps"}),
		"/api/fields":     answering[fieldList](s.fields, route{summary: "The fields, or the values of one", takes: paged}),
		"/api/images":     answering[scanList](s.images, route{summary: "The scanned pages of a document, and where their images are"}),
		"/api/attributes": answering[attributes](s.attributes, route{summary: "The attributes that the tokens have, with word first"}),
	}
	for _, list := range report.Lists {
		routes["/api/"+list.Name()] = listRoute(list)
	}
	return routes
}

func answering[Shape, Request any](work func(context.Context, *parameters, *Request) (any, error), r route) route {
	r.request, r.shape = reflect.TypeFor[Request](), reflect.TypeFor[Shape]()
	r.work = func(ctx context.Context, p *parameters, request any) (any, error) {
		return work(ctx, p, request.(*Request))
	}
	return r
}

// linked is the parameters of the concordance that a row leads to.
type linked struct {
	Lines map[string]string `json:"lines"`
}

func (p *parameters) link(lines index.Lines) linked { return linked{lines.Parameters(p.Where...)} }

func jsonField(name string, t reflect.Type) reflect.StructField {
	return reflect.StructField{Name: strings.ToUpper(name), Type: t, Tag: reflect.StructTag(`json:"` + name + `"`)}
}

func listRoute(list report.List) route {
	fields := []reflect.StructField{{Name: "Row", Type: list.Row, Anonymous: true}}
	for _, link := range list.Links {
		fields = append(fields, jsonField(link.Name, reflect.TypeFor[map[string]string]()))
	}
	linkedRows := reflect.SliceOf(reflect.StructOf(fields))
	shape := []reflect.StructField{jsonField(list.Key, linkedRows), jsonField("total", reflect.TypeFor[int]())}
	if list.Options == reflect.TypeFor[index.KeywordOptions]() {
		shape = slices.AppendSeq(shape, reflect.TypeFor[index.Sides]().Fields())
	}
	r := route{summary: list.Summary, takes: paged, request: list.Options, shape: reflect.StructOf(shape)}
	if list.NeedsQuery() || list.NeedsLemma() {
		r.takes += " q"
	} else if list.TakesWord() {
		r.takes += " q?"
	}
	r.work = func(ctx context.Context, p *parameters, options any) (any, error) {
		found, total, err := list.Find(ctx, p.index, p.Query, options, p.page())
		if err != nil {
			return nil, err
		} else if p.isTable() {
			return p.export(cmp.Or(list.File, list.Key), func(w io.Writer) error { return report.Table(w, p.format(), options, found) })
		}
		own := reflect.ValueOf(found)
		rows := reflect.MakeSlice(linkedRows, own.Len(), own.Len())
		for i := range own.Len() {
			rows.Index(i).Field(0).Set(own.Index(i))
			for j, link := range list.Links {
				rows.Index(i).Field(1 + j).Set(reflect.ValueOf(p.link(link.Lines(p.index, p.Query, options, own.Index(i).Interface())).Lines))
			}
		}
		answer := map[string]any{"total": total, list.Key: rows.Interface()}
		if o, is := options.(*index.KeywordOptions); is {
			var sides index.Sides
			sides, err = p.index.KeywordSides(ctx, *o)
			answer["subcorpus"], answer["reference"] = sides.Subcorpus, sides.Reference
		}
		return answer, err
	}
	return r
}

// options returns the route's common ones, for JSON or for a table, and then its own. A
// route with a where of its own is asked about all that is served, and not about a subcorpus.
func (r route) options(isTable bool) (shared, own []option.Option) {
	own, rows := option.For("api", r.request), cmp.Or(r.paging, usualPaging)
	takes := strings.Fields(r.takes)
	if !slices.ContainsFunc(own, func(o option.Option) bool { return o.Name == "where" }) {
		takes = append(takes, "where")
	}
	for _, o := range option.For("api", reflect.TypeFor[common]()) {
		switch o.Name {
		case "q":
			o.Required = slices.Contains(takes, "q")
		case "offset":
			o.Range.Most = rows.farthest
		case "n":
			if o.Range, o.Default = (option.Range{Least: rows.least, Most: rows.most}), strconv.Itoa(rows.usual); isTable {
				o.Range.Most, o.Default = maxExport, ""
				o.Help += fmt.Sprintf(": in JSON %d by default and %d at most; a table has all by default, and is refused beyond the maximum", rows.usual, rows.most)
			}
		}
		if slices.Contains(takes, o.Name) || slices.Contains(takes, o.Name+"?") {
			shared = append(shared, o)
		}
	}
	return shared, own
}

func (r route) answer(ctx context.Context, p *parameters) (any, error) {
	isTable := slices.Contains(p.values["format"], "csv") || slices.Contains(p.values["format"], "tsv")
	shared, own := r.options(isTable)
	request := reflect.New(r.request).Interface()
	p.Size = wholeExport // which stays only in a table without n
	if err := cmp.Or(p.fill(&p.common, shared), p.fill(request, own)); err != nil {
		return nil, err
	}
	for _, filter := range p.Where {
		p.index = p.index.Subcorpus(filter)
	}
	return r.work(ctx, p, request)
}
