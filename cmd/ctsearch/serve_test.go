package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"regexp"
	"strings"
	"testing"
)

// serving runs the command on a free port until the test ends, and returns its URL.
func serving(t *testing.T, args ...string) string {
	t.Helper()
	said, messages := io.Pipe()
	ctx, stop := context.WithCancel(t.Context())
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, newConsole(strings.NewReader(""), io.Discard, messages), append([]string{"serve", "--addr", "127.0.0.1:0"}, args...))
		_ = messages.Close()
	}()
	t.Cleanup(func() {
		stop()
		if rest, _ := io.ReadAll(said); <-status != 0 || len(rest) > 0 {
			t.Errorf("it did not end cleanly, and said %q", rest)
		}
	})
	for announced := bufio.NewScanner(said); announced.Scan(); {
		if url := regexp.MustCompile(`http://\S+/`).FindString(announced.Text()); url != "" {
			return url
		}
	}
	t.Fatal("it announced no address")
	return ""
}

func fetch(t *testing.T, url, host string) (status int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	request.Host = host
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	data, err := io.ReadAll(response.Body)
	must(t, errors.Join(err, response.Body.Close()))
	return response.StatusCode, string(data)
}

func TestServeAnswersAsTheCommandsDo(t *testing.T) {
	inLibrary(t)
	url := serving(t, "s.cts")
	for path, args := range map[string][]string{
		"search?q=mar&n=1&offset=1":               {"search", "s.cts", "mar", "-n", "1", "--offset", "1", "--json"},
		"concordance?q=mar&sort=right&format=csv": {"kwic", "s.cts", "mar", "--sort", "right", "--csv"},
		"collocates?q=mar&min_freq=1&format=tsv":  {"collocates", "s.cts", "mar", "--min-freq", "1", "--tsv"},
		"words?by=stem&format=csv":                {"words", "s.cts", "--by", "stem", "--csv"},
		"stats":                                   {"stats", "s.cts", "--json"},
	} {
		_, body := fetch(t, url+"api/"+path, "")
		ctsearch(t, args...).succeeds().prints(strings.TrimPrefix(body, "\ufeff"))
	}
}

func TestServeTakesAFolderAndAHostName(t *testing.T) {
	inFolder(t, library)
	url := serving(t, "docs", "--allow-host", "corpus.example") + "api/search?q=comio"
	if status, body := fetch(t, url, "corpus.example"); status != http.StatusOK || !strings.Contains(body, "docs/b.txt") {
		t.Errorf("the allowed host got %d: %s", status, body)
	}
	if status, body := fetch(t, url, "other.example"); status != http.StatusForbidden {
		t.Errorf("another host got %d: %s", status, body)
	}
}

func TestServeRefusesToStart(t *testing.T) {
	inLibrary(t)
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer func() { must(t, taken.Close()) }()
	ctsearch(t, "serve", "s.cts", "--addr", taken.Addr().String()).fails("choose another address with --addr")
	ctsearch(t, "serve", "s.cts", "--timeout", "0").fails("--timeout must be more than 0")
	ctsearch(t, "serve", "missing.cts").fails("no such store")
}

func TestServeListensOnLoopbackByDefault(t *testing.T) {
	ctsearch(t, "serve", "--help").succeeds().shows(`(default "127.0.0.1:8080")`)
}

func TestServeWarnsOfAPublicAddress(t *testing.T) {
	var said strings.Builder
	newConsole(nil, io.Discard, &said).announce("s.cts", &net.TCPAddr{IP: net.IPv4zero, Port: 80})
	outcome{t: t, messages: said.String()}.says("http://localhost:80/").says("other machines can read every document")
}
