// Package load sends requests to a server from many clients at once, for a set time.
package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"time"
)

// Outcome is what the clients saw. Times are in seconds.
type Outcome struct {
	Clients  int     `json:"clients"`
	Requests int     `json:"requests"`
	Seconds  float64 `json:"seconds"`
	// Errors counts the requests without a whole answer of status 200.
	Errors     int     `json:"errors"`
	FirstError string  `json:"first_error,omitempty"`
	Median     float64 `json:"median"`
	Slowest    float64 `json:"percentile_99"`
}

// Run has each client fetch one of urls after another, chosen at random, until the time is
// up. Each sends at least one request, and waits for its answer before the next.
func Run(ctx context.Context, urls []string, clients int, length time.Duration, seed uint64) Outcome {
	client := NewClient(clients)
	defer client.CloseIdleConnections()
	outcome, start := Outcome{Clients: clients}, time.Now()
	var (
		times   []time.Duration
		mutex   sync.Mutex
		running sync.WaitGroup
	)
	for number := range clients {
		running.Go(func() {
			random := rand.New(rand.NewPCG(seed, uint64(number)))
			for more := true; more; more = time.Since(start) < length && ctx.Err() == nil {
				sent := time.Now()
				err := Fetch(ctx, client, urls[random.IntN(len(urls))], io.Discard)
				took := time.Since(sent)
				mutex.Lock()
				if times = append(times, took); err != nil {
					if outcome.Errors++; outcome.Errors == 1 {
						outcome.FirstError = err.Error()
					}
				}
				mutex.Unlock()
			}
		})
	}
	running.Wait()
	slices.Sort(times)
	outcome.Requests, outcome.Seconds = len(times), time.Since(start).Seconds()
	outcome.Median, outcome.Slowest = times[len(times)/2].Seconds(), times[len(times)*99/100].Seconds()
	return outcome
}

// NewClient returns one that keeps that many connections open, and uses no proxy.
func NewClient(connections int) *http.Client {
	return &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: connections, DisableCompression: true}, Timeout: time.Minute}
}

// Fetch copies an answer to body. Any status but 200 is an error.
func Fetch(ctx context.Context, client *http.Client, url string, body io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	_, err = io.Copy(body, response.Body)
	if response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", url, response.Status)
	}
	return errors.Join(err, response.Body.Close())
}
