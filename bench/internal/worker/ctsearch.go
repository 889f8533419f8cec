package worker

import (
	"bytes"
	"context"
	"errors"
	"strconv"

	"github.com/ctsearch/ctsearch/bench/internal/workload"
	"github.com/ctsearch/ctsearch/index"
)

type ctsearchEngine struct{}

// A replaced module has no version of its own.
func (ctsearchEngine) version() string { return "this clone" }

func (ctsearchEngine) build(store, passages string, fieldsFile ...string) (err error) {
	var fields []index.Fields
	if len(fieldsFile) > 0 {
		if fields, err = readFields(fieldsFile[0]); err != nil {
			return err
		}
	}
	ctx := context.Background()
	writer, err := index.OpenWriter(store, index.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	err = workload.ReadPassages(passages, func(number int, text []byte) error {
		if fields != nil {
			return writer.AddWithFields(ctx, strconv.Itoa(number), bytes.NewReader(text), fields[number])
		}
		return writer.Add(ctx, strconv.Itoa(number), bytes.NewReader(text))
	})
	if err != nil {
		return err
	}
	return writer.Commit(ctx)
}

func (ctsearchEngine) open(store string) (answerer, error) {
	ctx := context.Background()
	ix, err := index.Open(store)
	if err != nil {
		return nil, err
	}
	return func(mode Mode, query workload.Query) (int, error) {
		if mode == Count {
			return ix.Count(ctx, query.String(), index.QueryOptions{})
		}
		if mode != Top && mode != Snippets {
			return answerWithFields(ctx, ix, mode, query.String())
		}
		options := index.SearchOptions{Limit: Hits, Snippets: -1, InexactTotal: true} // Lucene too stops counting at 1,000
		if mode == Snippets {
			options.Snippets = 1
		}
		result, err := ix.Search(ctx, query.String(), options)
		if err != nil {
			return 0, err
		}
		hits := 0
		for _, hit := range result.Hits {
			if mode == Top || len(hit.Snippets) > 0 && len(hit.Snippets[0].Marks) > 0 {
				hits++
			}
		}
		return hits, nil
	}, nil
}
