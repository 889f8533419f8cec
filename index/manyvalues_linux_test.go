package index_test

import (
	"errors"
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/index"
)

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkAValueForEachDocument opens the store for each request, so that none gains from an earlier one.
func BenchmarkAValueForEachDocument(b *testing.B) {
	for _, documents := range []int{500_000, 5_000_000} {
		b.Run(fmt.Sprint(documents), func(b *testing.B) {
			dir := storeOfURLs(b, documents)
			for _, r := range urlRequests() {
				b.Run(r.name, func(b *testing.B) {
					start := cpuTime(b)
					for b.ReportAllocs(); b.Loop(); {
						ix, err := index.Open(dir)
						if err != nil {
							b.Fatal(err)
						}
						ix.SetQueryMemory(256 << 20)
						_, err = r.ask(b.Context(), ix)
						if err := errors.Join(err, ix.Close()); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(1e3*(cpuTime(b)-start).Seconds()/float64(b.N), "cpu-ms/op")
				})
			}
		})
	}
}
