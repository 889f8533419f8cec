// Package compare measures compression methods on a text, by running them.
package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/ctsearch/ctsearch/internal/coder"
)

// Options narrow a comparison. What is left empty allows all.
type Options struct {
	Methods      []string
	Model, Coder string
	// Starting, if set, is told of each method before it runs, and of its number from 1.
	Starting func(method string, number, total int)
}

// Report has the measurements of one text.
type Report struct {
	Bytes int `json:"bytes"`
	// Entropy is that of the bytes without a context, in bits for each.
	Entropy      float64  `json:"entropy"`
	EntropyBytes int      `json:"entropy_bytes"`
	Results      []Result `json:"results"`
}

// Result is what one variant of a method did.
type Result struct {
	Method string `json:"method"`
	Model  string `json:"model,omitempty"`
	Coder  string `json:"coder,omitempty"`
	// Bytes is the size of the whole compressed file.
	Bytes int `json:"bytes"`
	// CodeBytes is, for a word code, the size of the codes without their vocabulary.
	CodeBytes *int64 `json:"code_bytes,omitempty"`
	// The speeds are in millions of bytes of the text a second.
	CompressSpeed   float64 `json:"compress_mb_per_s"`
	DecompressSpeed float64 `json:"decompress_mb_per_s"`
	// Searchable says that a word can be found by its code, without decoding the text.
	Searchable bool `json:"searchable"`
}

// contender is a variant of a method, with the part of its result that is known beforehand.
type contender struct {
	Result
	compress   func(ctx context.Context, out io.Writer, in io.Reader) (codeBytes int64, err error)
	decompress func(ctx context.Context, out io.Writer, in io.Reader) error
}

// Methods returns the names of all that can be compared.
func Methods() (names []string) {
	for _, c := range contenders(Options{}) {
		names = append(names, c.Method)
	}
	return slices.Compact(names)
}

func contenders(options Options) (all []contender) {
	wanted := coder.Options{Model: options.Model, Coder: options.Coder}
	for _, method := range coder.Methods() {
		for _, variant := range method.Family.Variants() {
			if only := wanted.Variant(method.Family); only == "" || only == variant {
				all = append(all, ownContender(method, variant))
			}
		}
	}
	return slices.DeleteFunc(append(all, peers()...), func(c contender) bool {
		return len(options.Methods) > 0 && !slices.Contains(options.Methods, c.Method)
	})
}

func ownContender(method coder.Method, variant string) contender {
	c := contender{Result: Result{Method: method.Name}, decompress: coder.Decompress}
	if method.Family == coder.Words {
		c.Model, c.Searchable = variant, true
	} else {
		c.Coder = variant
	}
	c.compress = func(ctx context.Context, out io.Writer, in io.Reader) (int64, error) {
		return coder.Compress(ctx, out, in, coder.Options{Method: c.Method, Model: c.Model, Coder: c.Coder})
	}
	return c
}

// Run compresses and restores text with each method in turn, on one core. A
// method that does not give the text back is an error.
func Run(ctx context.Context, text []byte, options Options) (*Report, error) {
	report := &Report{Bytes: len(text), Entropy: entropy(text)}
	report.EntropyBytes = int(math.Ceil(report.Entropy * float64(len(text)) / 8))
	all := contenders(options)
	for i, c := range all {
		if options.Starting != nil {
			options.Starting(c.Method, i+1, len(all))
		}
		result, err := c.measure(ctx, text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Method, err)
		}
		report.Results = append(report.Results, result)
	}
	return report, nil
}

func (c contender) measure(ctx context.Context, text []byte) (result Result, err error) {
	result = c.Result
	var coded bytes.Buffer
	result.CompressSpeed, err = speed(ctx, len(text), func() error {
		coded.Reset()
		codeBytes, err := c.compress(ctx, &coded, bytes.NewReader(text))
		if result.Bytes = coded.Len(); c.Model != "" {
			result.CodeBytes = &codeBytes
		}
		return err
	})
	if err != nil {
		return result, err
	}
	result.DecompressSpeed, err = speed(ctx, len(text), func() error {
		rest := expected(text)
		err := c.decompress(ctx, &rest, bytes.NewReader(coded.Bytes()))
		if err == nil && len(rest) > 0 {
			return errNotRestored
		}
		return err
	})
	return result, err
}

// speed returns the best of a few runs, or of one if that is long.
func speed(ctx context.Context, size int, run func() error) (megabytesPerSecond float64, err error) {
	const mostRuns, longEnough = 3, 100 * time.Millisecond
	var spent time.Duration
	for runs := 0; runs < mostRuns && spent < longEnough; runs++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		start := time.Now()
		if err := run(); err != nil {
			return 0, err
		}
		took := max(time.Since(start), time.Microsecond)
		megabytesPerSecond, spent = max(megabytesPerSecond, float64(size)/1e6/took.Seconds()), spent+took
	}
	return math.Round(1000*megabytesPerSecond) / 1000, nil
}

var errNotRestored = errors.New("the text did not come back as it was")

// expected is a writer that accepts only the bytes that it still holds.
type expected []byte

func (e *expected) Write(piece []byte) (int, error) {
	rest, same := bytes.CutPrefix(*e, piece)
	if !same {
		return 0, errNotRestored
	}
	*e = rest
	return len(piece), nil
}

func entropy(text []byte) (bitsPerByte float64) {
	var counts [256]int
	for _, b := range text {
		counts[b]++
	}
	for _, count := range counts {
		if share := float64(count) / float64(len(text)); count > 0 {
			bitsPerByte -= share * math.Log2(share)
		}
	}
	return bitsPerByte
}
