package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
)

const iiifPath = "/iiif/"

// volume is a scanned document, as a request for IIIF sees it.
type volume struct {
	index.Document
	// site is the URL of the page, and base that of the volume. Both end in a slash.
	site, base string
}

// serveIIIF reads the path itself, as a proxy may have decoded the slashes of an id.
func (s *server) serveIIIF(w http.ResponseWriter, r *http.Request) {
	rest := strings.TrimPrefix(r.URL.Path, iiifPath)
	w.Header().Add("Vary", "X-Forwarded-Proto, X-Forwarded-Host, X-Forwarded-Prefix")
	if id, found := strings.CutSuffix(rest, "/manifest"); found {
		s.endpoint(aboutVolume(id, s.siteURL(r), "", s.manifest))(w, r)
	} else if id, found := strings.CutSuffix(rest, "/search"); found {
		s.endpoint(aboutVolume(id, s.siteURL(r), "q?", s.searchVolume))(w, r)
	} else if r.URL.Path == imagePath {
		s.serveImage(w, r)
	} else {
		writeProblem(w, http.StatusNotFound, message.NoRoute)
	}
}

var errNotScanned = errors.New("the document has no scanned pages")

func aboutVolume[Request any](id, site, takes string, work func(context.Context, *parameters, volume, *Request) (any, error)) answer {
	return answering[any](func(ctx context.Context, p *parameters, request *Request) (any, error) {
		d, err := p.index.Document(id)
		if errors.Is(err, index.ErrNoDocument) {
			d, err = p.index.Document("/" + id) // such a proxy also merges slashes
		}
		if err != nil {
			return nil, err
		}
		segment := strings.ReplaceAll(url.QueryEscape(d.ID), "+", "%20")
		return work(ctx, p, volume{d, site, site + iiifPath[1:] + segment + "/"}, request)
	}, route{takes: takes}).answer
}

func (v volume) canvas(image int) string { return fmt.Sprintf("%scanvas/%d", v.base, image) }

// siteURL is the page's, as the client knows it. Any client can send these headers, but they change only its own answer.
func (s *server) siteURL(r *http.Request) string {
	if s.URL != nil {
		return strings.TrimSuffix(s.URL.String(), "/") + "/"
	}
	forwarded := func(name string) string {
		first, _, _ := strings.Cut(r.Header.Get("X-Forwarded-"+name), ",")
		return strings.TrimSpace(first)
	}
	site := url.URL{Scheme: "http", Host: cmp.Or(forwarded("Host"), r.Host)}
	if strings.EqualFold(forwarded("Proto"), "https") {
		site.Scheme = "https"
	}
	return strings.TrimSuffix(site.JoinPath("/", forwarded("Prefix")).String(), "/") + "/"
}

// ParseURL reads [Options.URL].
func ParseURL(text string) (*url.URL, error) {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" || parsed.User != nil || strings.ContainsAny(text, "?#*") {
		return nil, fmt.Errorf("%q is not a plain web address, such as https://library.example", text)
	}
	return parsed, nil
}

// ParseOrigin returns one of [Options.Origins]: the site of a URL as browsers name it, or "*".
func ParseOrigin(text string) (string, error) {
	if text == "*" {
		return text, nil
	}
	page, _, _ := strings.Cut(strings.ReplaceAll(text, "#", "?"), "?")
	parsed, err := ParseURL(page)
	if err != nil {
		return "", err
	}
	if strings.ContainsFunc(parsed.Host, func(r rune) bool { return r > unicode.MaxASCII }) {
		return "", fmt.Errorf("write the host of %q as browsers send it, with xn--", text)
	}
	usualPort := map[string]string{"http": ":80", "https": ":443"}[parsed.Scheme]
	return parsed.Scheme + "://" + strings.TrimSuffix(strings.ToLower(parsed.Host), usualPort), nil
}

// share lets the allowed sites read an answer under iiifPath. It reports whether the
// request only asks leave for another, which a browser does without the token.
func (s *server) share(header http.Header, r *http.Request) (isPreflight bool) {
	if len(s.Origins) == 0 || !strings.HasPrefix(r.URL.Path, iiifPath) {
		return false
	}
	if r.URL.Path == imagePath { // a browser names no origin for an image that it only shows
		header.Set("Cross-Origin-Resource-Policy", "cross-origin")
	}
	header.Add("Vary", "Origin")
	switch origin := r.Header.Get("Origin"); {
	case slices.Contains(s.Origins, origin) && origin != "*":
		header.Set("Access-Control-Allow-Origin", origin)
		header.Set("Access-Control-Allow-Credentials", "true")
	case slices.Contains(s.Origins, "*"):
		header.Set("Access-Control-Allow-Origin", "*")
	default:
		return false
	}
	if r.Method == http.MethodOptions {
		header.Set("Access-Control-Allow-Headers", "Accept, Authorization")
	}
	return r.Method == http.MethodOptions
}

// plain keeps a text from being taken for HTML, as viewers take IIIF's. It puts a word
// joiner after each <, since an entity would show in those that follow the standard.
func plain(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "?"), "<", "<\u2060")
}
