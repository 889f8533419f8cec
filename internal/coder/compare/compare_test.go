package compare

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/coder"
)

var sample = []byte(strings.Repeat("la mar, el mar y la mar. ", 40))

func TestEveryRowIsARealCompression(t *testing.T) {
	report, err := Run(t.Context(), sample, Options{})
	if err != nil || len(report.Results) != 34 || len(Methods()) != 19 {
		t.Fatalf("got %+v and %v, of %v", report, err, Methods())
	}
	for _, r := range report.Results {
		isWordCode := slices.Contains([]string{"scdc", "etdc", "tagged", "plain"}, r.Method)
		if r.Bytes >= len(sample) || r.CompressSpeed <= 0 || r.DecompressSpeed <= 0 || r.Searchable != isWordCode || (r.CodeBytes != nil) != isWordCode {
			t.Errorf("%+v", r)
		}
		if r.Method == "gzip" || r.Method == "zstd" {
			continue
		}
		var out bytes.Buffer
		_, err := coder.Compress(t.Context(), &out, bytes.NewReader(sample), coder.Options{Method: r.Method, Model: r.Model, Coder: r.Coder})
		if err != nil || out.Len() != r.Bytes {
			t.Errorf("%+v, but compress writes %d bytes: %v", r, out.Len(), err)
		}
	}
}

func TestCodeBytesCountTheSymbolsOfEachModel(t *testing.T) {
	report, err := Run(t.Context(), sample, Options{Methods: []string{"etdc"}})
	if err != nil {
		t.Fatal(err)
	}
	// Each sentence has 7 words and 2 marks, and each code takes one byte.
	for i, want := range []int64{40 * (7 + 2), 40*(7+7) + 1, 40 * (7 + 7 + 2)} {
		if r := report.Results[i]; *r.CodeBytes != want {
			t.Errorf("%s takes %d bytes, want %d", r.Model, *r.CodeBytes, want)
		}
	}
}

func TestEntropy(t *testing.T) {
	for text, want := range map[string]Report{
		"":         {},
		"aaaa":     {Bytes: 4},
		"aaaabbcd": {Bytes: 8, Entropy: 1.75, EntropyBytes: 2},
	} {
		got, err := Run(t.Context(), []byte(text), Options{Methods: []string{"huffman", "gzip", "zstd"}})
		if err != nil || got.Bytes != want.Bytes || got.Entropy != want.Entropy || got.EntropyBytes != want.EntropyBytes {
			t.Errorf("%q: got %+v and %v", text, got, err)
		}
	}
}

func TestAMethodThatLosesTextIsAnError(t *testing.T) {
	for _, restored := range [][]byte{sample[:10], bytes.ToUpper(sample), slices.Concat(sample, sample)} {
		c := peers()[0]
		c.decompress = func(_ context.Context, out io.Writer, _ io.Reader) error {
			_, err := out.Write(restored)
			return err
		}
		if _, err := c.measure(t.Context(), sample); !errors.Is(err, errNotRestored) {
			t.Errorf("for %d other bytes: %v", len(restored), err)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Run(ctx, sample, Options{Methods: []string{"gzip"}, Starting: func(string, int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
