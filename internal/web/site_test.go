package web

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"testing"
)

func TestTitle(t *testing.T) {
	dir := newStore(t, library)
	plain, titled := start(t, dir, Options{}), start(t, dir, Options{Title: "Niños & </title><b>"})
	plain.get("/api/site").is(`{"title":"ctsearch"}`)
	plain.get("/").has(http.StatusOK, "<title>ctsearch</title>")
	for _, path := range []string{"/", "/?view=words", "/index.html"} {
		titled.get(path).has(http.StatusOK, "<title>Niños &amp; &lt;/title&gt;&lt;b&gt;</title>")
	}
	r := titled.get("/api/site")
	if title := decode[map[string]string](r)["title"]; title != titled.Title {
		t.Errorf("the title is %q", title)
	}
	readSpecification(t).check("/api/site", r)
}

func TestWorksBehindAProxyUnderAPrefix(t *testing.T) {
	s := start(t, newStore(t, library), Options{Title: "Novels"})
	backend, err := url.Parse(s.url)
	must(t, err)
	proxy := httptest.NewServer(http.StripPrefix("/library/novels", httputil.NewSingleHostReverseProxy(backend)))
	defer proxy.Close()
	outside := site{t: t, url: proxy.URL + "/library/novels"}
	outside.get("/index.html").has(http.StatusOK, "<title>Novels</title>")
	outside.get("/api/search?q=mar").has(http.StatusOK, `"total":2`)
	outside.get("/api").has(http.StatusNotFound, "no such route") // and no redirect out of the prefix
	outside.get(healthPath).has(http.StatusOK)
}
