package cli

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
	"time"
)

// serving runs the command on a free port until the test ends, and returns its URL.
func serving(t *testing.T, args ...string) string {
	t.Helper()
	url, _ := servingAloud(t, args...)
	return url
}

// servingAloud also returns the later messages, which the test must read.
func servingAloud(t *testing.T, args ...string) (string, *bufio.Scanner) {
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
			return url, announced
		}
	}
	t.Fatal("it announced no address")
	return "", nil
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

// The cleanup of serving fails the test if the server has said anything.
func TestAServedFolderStaysHealthy(t *testing.T) {
	inFolder(t, library)
	url := serving(t, "docs")
	time.Sleep(600 * time.Millisecond) // a store would have been looked at twice
	for _, path := range []string{"healthz", "metrics", "api/stats", "api/search?q=mar"} {
		if status, body := fetch(t, url+path, ""); status != http.StatusOK {
			t.Errorf("%s gives %d: %s", path, status, body)
		}
	}
}

func TestServePublishes(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"token": "\ufeffsesame\r\n"})
	url, said := servingAloud(t, "s.cts", "--title", "Novelas", "--token-file", "token", "--log")
	logged := make(chan string, 2)
	go func() {
		for i := 0; i < cap(logged) && said.Scan(); i++ {
			logged <- said.Text()
		}
	}()
	if status, body := fetch(t, url+"api/site", ""); status != http.StatusUnauthorized {
		t.Errorf("without the token it gives %d: %s", status, body)
	}
	if _, body := fetch(t, strings.Replace(url, "//", "//ana:sesame@", 1)+"api/site", ""); body != `{"title":"Novelas"}`+"\n" {
		t.Errorf("with the token it gives %s", body)
	}
	outcome{t: t, messages: <-logged}.says(`path=/api/site query="" status=401`)
	outcome{t: t, messages: <-logged}.says(`path=/api/site query="" status=200`)
}

func TestServeRefusesToStart(t *testing.T) {
	inLibrary(t)
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer func() { must(t, taken.Close()) }()
	ctsearch(t, "serve", "s.cts", "--addr", taken.Addr().String()).fails("choose another address with --addr")
	ctsearch(t, "serve", "s.cts", "--timeout", "0").fails("--timeout must be more than 0")
	writeFiles(t, map[string]string{"blank": "\r\n"})
	for file, cause := range map[string]string{"blank": "blank is empty", "missing": "open missing", "": "open", "docs": "read docs"} {
		ctsearch(t, "serve", "s.cts", "--addr", taken.Addr().String(), "--token-file", file).fails("--token-file: " + cause)
	}
	ctsearch(t, "serve", "missing.cts").fails("no such store")
	writeFiles(t, map[string]string{"tags.vert": "<text id=\"a\">\n<sp>\nhola\n</sp>\nmar\n</text>\n"})
	ctsearch(t, "index", "tags.cts", "tags.vert")
	ctsearch(t, "serve", "tags.cts", "--addr", taken.Addr().String(), "--where", "in:sp").fails("parts of")
}

// The store is missing, so nothing listens even where the address passes.
func TestServeRefusesAnOpenAddressUnlessItIsMeant(t *testing.T) {
	inFolder(t, map[string]string{"token": "sesame"})
	for _, address := range []string{":8080", "", "0.0.0.0:0", "[::]:0", "192.0.2.1:80", "[2001:db8::1]:80"} {
		ctsearch(t, "serve", "missing.cts", "--addr", address).fails("give --token-file FILE, or --public")
		ctsearch(t, "serve", "missing.cts", "--addr", address, "--allow-host", "a.example", "--public=false").fails("or --public")
		ctsearch(t, "serve", "missing.cts", "--addr", address, "--public").fails("no such store")
		ctsearch(t, "serve", "missing.cts", "--addr", address, "--token-file", "token").fails("no such store")
	}
	for _, address := range []string{"127.0.0.2:0", "[::1]:0", "localhost:0"} {
		ctsearch(t, "serve", "missing.cts", "--addr", address).fails("no such store")
	}
	ctsearch(t, "serve", "missing.cts", "--public", "--token-file", "token").fails("give either")
}

func TestServeListensOnLoopbackByDefault(t *testing.T) {
	ctsearch(t, "serve", "--help").succeeds().shows(`(default "127.0.0.1:8080")`)
}

func TestServeWarnsOfAPublicAddress(t *testing.T) {
	var said strings.Builder
	newConsole(nil, io.Discard, &said).announce("s.cts", &net.TCPAddr{IP: net.IPv4zero, Port: 80}, false)
	outcome{t: t, messages: said.String()}.says("http://localhost:80/").says("other machines can read every document")
	newConsole(nil, io.Discard, &said).announce("s.cts", &net.TCPAddr{IP: net.IPv4zero, Port: 80}, true)
	outcome{t: t, messages: said.String()}.says("the token crosses the network in clear")
}
