package worker

import (
	"context"
	"hash/crc32"
	"math"
	"regexp"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/workload"
	"github.com/ctsearch/ctsearch/index"
)

// The modes that use fields are one of these, a colon, and an argument.
const (
	byValue = "value" // NAME=VALUE
	byRange = "range" // NAME=LOW..HIGH
	byFacet = "facet" // NAME
	check   = "check" // one of those modes
)

var rangeFilter = regexp.MustCompile(`^[^=]+=-?\d+\.\.-?\d+$`)

// Filtered is [Top] among the passages that pass NAME=VALUE, or NAME=LOW..HIGH for whole numbers.
func Filtered(filter string) Mode {
	if rangeFilter.MatchString(filter) {
		return Mode(byRange + ":" + filter)
	}
	return Mode(byValue + ":" + filter)
}

// Faceted is [Top] with the [Hits] most frequent values of a field among all that match.
func Faceted(field string) Mode { return Mode(byFacet + ":" + field) }

// Checked gives the answer by which engines are compared in a mode that uses fields: a
// filter's total, or the sum of each count of a facet times its value's CRC-32, in 31 bits.
func Checked(mode Mode) Mode { return check + ":" + mode }

func readFields(path string) (ofPassage []index.Fields, err error) {
	err = workload.ReadFields(path, func(passages int, values map[string][]string) {
		fields := index.NewFields(values)
		for range passages {
			ofPassage = append(ofPassage, fields)
		}
	})
	return ofPassage, err
}

func answerWithFields(ctx context.Context, ix *index.Index, mode Mode, query string) (int, error) {
	job, checking := strings.CutPrefix(string(mode), check+":")
	kind, argument, _ := strings.Cut(job, ":")
	name, value, _ := strings.Cut(argument, "=")
	options := index.SearchOptions{Limit: Hits, Snippets: -1, InexactTotal: kind != byFacet} // as Lucene is asked
	switch kind {
	case byValue:
		options.Where = index.Quote(name) + "=" + index.Quote(value)
	case byRange:
		options.Where = index.Quote(name) + ":[" + strings.Replace(value, "..", " TO ", 1) + "]"
	default:
		options.Facets = &index.FacetOptions{Fields: []string{argument}}
		if !checking {
			options.Facets.Limit = Hits
		}
	}
	if checking && kind != byFacet {
		return ix.Count(ctx, query, options.QueryOptions)
	}
	result, err := ix.Search(ctx, query, options)
	if err != nil {
		return 0, err
	}
	if !checking {
		return len(result.Hits), nil
	}
	var digest uint32
	for _, v := range result.Facets[0].Values {
		digest += uint32(v.Count) * crc32.ChecksumIEEE([]byte(v.Value))
	}
	return int(digest & math.MaxInt32), nil
}
