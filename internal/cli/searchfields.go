package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// fieldFlags are those of search that are about fields.
type fieldFlags struct {
	facets index.FacetOptions
	sort   string
	show   []string
}

// facetValuesShown is for each facet in text, unless told otherwise.
const facetValuesShown = 10

func (f *fieldFlags) registerFields(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.facets.Fields, "facet", nil, "count all matching documents by this `FIELD`, or by tens with FIELD/10; may be repeated")
	naturalFlag(cmd, &f.facets.Limit, "facet-limit", "", 0, "show this many values of each facet (default: 10, or all in JSON)")
	cmd.Flags().StringVar(&f.sort, "sort", "", "sort by this `FIELD`, or with -FIELD backwards (default: by score)")
	showFlag(cmd, &f.show, "show these `FIELDS` of each hit in place of the usual ones")
}

// setFieldOptions passes the flags on.
func (f *searchFlags) setFieldOptions(options *index.SearchOptions) error {
	if f.counts() && len(f.facets.Fields) > 0 {
		return errors.New("a count has no facets; use -n 0 for the facets alone")
	}
	options.Sort, options.Facets = f.sort, new(f.facets)
	if !f.json && !f.stdin {
		options.Facets.Limit = cmp.Or(f.facets.Limit, facetValuesShown)
	}
	return nil
}

// shownFields returns those to print under each hit: the ones asked for, or else those of
// title, author and date that the store has, and then the one that sorts.
func (f *fieldFlags) shownFields(ix *index.Index) (report.Shown, error) {
	shown, err := report.Show(ix, f.show...)
	if err != nil {
		return nil, err
	}
	if len(f.show) == 0 {
		for _, usual := range []string{"title", "author", "date"} {
			if name, err := ix.FieldName(usual); err == nil {
				shown = append(shown, name)
			}
		}
	}
	if f.sort == "" {
		return shown, nil
	}
	name, err := ix.FieldName(strings.TrimPrefix(f.sort, "-"))
	if !slices.Contains(shown, name) {
		shown = append(shown, name)
	}
	return shown, err
}

// printFields prints a line of a hit's values, if it has any.
func (s *search) printFields(fields index.Fields) error {
	const indent = 2
	var values []string
	for _, name := range s.shown {
		if value := report.Values(fields, name); value != "" {
			values = append(values, display.Flowing(value))
		}
	}
	if len(values) == 0 {
		return nil
	}
	return s.writeWrapped(append(display.AppendSpaces(nil, indent), strings.Join(values, " · ")...), indent)
}

func (s *search) printFacets(result *index.Result) (err error) {
	const countWidth = 7
	for i, facet := range result.Facets {
		if i > 0 || len(result.Hits) > 0 {
			err = cmp.Or(err, s.writeLine(nil))
		}
		err = cmp.Or(err, s.writeLine(s.appendStyled(nil, styleID, display.Flowing(facet.Field))))
		for _, value := range facet.Values {
			line := fmt.Appendf(nil, "%*d  %s", countWidth, value.Count, display.Flowing(value.Value))
			err = cmp.Or(err, s.writeWrapped(line, countWidth+2))
		}
		if facet.Omitted > 0 {
			note := fmt.Sprintf("%*s  and %s; --facet-limit shows others", countWidth, "", counted(facet.Omitted, "more value"))
			err = cmp.Or(err, s.writeLine(s.appendStyled(nil, styleFaint, note)))
		}
	}
	return err
}
