package web

import (
	"bytes"
	"html"
	"net/http"
	"time"
)

const (
	sitePath        = "/api/site"
	descriptionPath = "/api/openapi.json"
	// defaultTitle is also what index.html has.
	defaultTitle = "ctsearch"
)

type siteName struct {
	Title string `json:"title"`
}

// describeSite does not read the store, and so needs no turn.
func (s *server) describeSite(w http.ResponseWriter, r *http.Request) {
	encode(siteName{s.Title}).warn(newAsked(r.URL.Query()).warnings()).send(w, http.StatusOK)
}

// frontPage has the title in its HTML, for link previews and crawlers, which run no scripts.
func (s *server) frontPage() http.HandlerFunc {
	element := func(title string) []byte { return []byte("<title>" + html.EscapeString(title) + "</title>") }
	page, _ := files.ReadFile("page/index.html") // it is embedded
	page = bytes.Replace(page, element(defaultTitle), element(s.Title), 1)
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", s.pagePolicy(r.Context()))
		http.ServeContent(w, r, "index.html", time.Time{}, bytes.NewReader(page))
	}
}
