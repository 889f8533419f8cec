package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/bench/internal/load"
	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/report"
)

const (
	mostClients = 1000
	// commitEvery is the pause between two commits while the server is under load.
	commitEvery = time.Second
)

// measureServer loads ctsearch serve, on loopback, while another process commits to its store.
func (b *benchmark) measureServer(ctx context.Context) error {
	ctsearch, err := b.buildFileStore(ctx)
	if err != nil {
		return err
	}
	serving, stop := context.WithCancel(ctx)
	server := b.scratch.Command(serving, ctsearch, "serve", fileStore, "--addr", "127.0.0.1:0")
	server.Stderr = nil
	messages, err := server.StderrPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		stop()
		return err
	}
	defer func() {
		stop()
		_ = server.Wait() // it was killed
	}()
	announcement, _ := bufio.NewReader(messages).ReadString('\n')
	site := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(announcement)
	if site == "" {
		return fmt.Errorf("ctsearch serve did not start: %s", announcement)
	}
	go func() { _, _ = io.Copy(io.Discard, messages) }() // so that it never waits to write

	b.say("loading the server with %d clients", b.clients)
	result, done := new(report.Server), make(chan struct{})
	var beside sync.WaitGroup
	beside.Go(func() { err = b.commitUntil(ctx, done, ctsearch, site, result) })
	beside.Go(func() { result.PeakBytes = peakMemory(done, server.Process.Pid) })
	result.Outcome = load.Run(ctx, b.serverURLs(site), b.clients, time.Duration(b.seconds*float64(time.Second)), b.seed)
	close(done)
	beside.Wait()
	b.report.Server = result
	return err
}

// serverURLs returns what the page would ask for each query.
func (b *benchmark) serverURLs(site string) (urls []string) {
	for _, class := range b.load.Classes {
		b.recordQueries(class.Name, class.Queries)
		for _, query := range class.Queries {
			for _, route := range []string{"search?rank=best&", "search?", "search?offset=10&", "concordance?n=50&", "dispersion?n=20&", "forms?"} {
				urls = append(urls, site+"api/"+route+"q="+url.QueryEscape(query.String()))
			}
		}
	}
	return urls
}

// commitUntil adds one document after another, and times how long the server takes to find each.
func (b *benchmark) commitUntil(ctx context.Context, done <-chan struct{}, ctsearch, site string, result *report.Server) error {
	const patience = time.Minute
	client := load.NewClient(1)
	defer client.CloseIdleConnections()
	for {
		word := "commit" + strconv.Itoa(result.Commits) + "x"
		if err := os.WriteFile(b.scratch.Path(word+".txt"), []byte(word+"\n"), 0o600); err != nil {
			return err
		}
		if _, err := process.Output(b.scratch.Command(ctx, ctsearch, "index", fileStore, word+".txt")); err != nil {
			return err
		}
		committed := time.Now()
		for answer := new(bytes.Buffer); !bytes.Contains(answer.Bytes(), []byte(word+".txt")); time.Sleep(10 * time.Millisecond) {
			if err := load.Fetch(ctx, client, site+"api/search?q="+word, answer); err != nil {
				return err
			}
			if time.Since(committed) > patience {
				return errors.New("the server did not follow a commit")
			}
		}
		result.Commits, result.SlowestCommit = result.Commits+1, max(result.SlowestCommit, time.Since(committed).Seconds())
		select {
		case <-done:
			return nil
		case <-time.After(commitEvery):
		}
	}
}

// peakMemory samples a process's memory, less mapped files. Only Linux tells it.
func peakMemory(done <-chan struct{}, process int) (peak int64) {
	anonymous := regexp.MustCompile(`RssAnon:\s*(\d+) kB`)
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process))
		if found := anonymous.FindSubmatch(status); found != nil {
			kibibytes, _ := strconv.ParseInt(string(found[1]), 10, 64)
			peak = max(peak, kibibytes<<10)
		}
		select {
		case <-done:
			return peak
		case <-time.After(100 * time.Millisecond):
		}
	}
}
