package web

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/web/picture"
)

const (
	// imagePath takes the id as a parameter, which no proxy tidies as it does a path.
	imagePath = iiifPath + "image"
	// maxPolicySites is in bytes, and keeps the page's headers within what proxies take.
	maxPolicySites = 2048
)

// webSite is a scheme and a host that can stand in a content policy as they are.
var webSite = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^https?://[\w.-]+(:\d+)?($|[/?#])`) })

// ImageFolder returns [Options.Images].
func ImageFolder(path string) (*picture.Folder, error) { return picture.NewFolder(path) }

// scan is what a visitor may know of a page's image, which is never its path.
type scan struct {
	Image   int    `json:"image"`
	Offset  int    `json:"offset"`
	Label   string `json:"label"`
	Width   int    `json:"width"`
	Height  int    `json:"height"`
	URL     string `json:"url,omitempty"`
	Service string `json:"service,omitempty"`
	// These describe the answer at URL, if that is this server's.
	mediaType string
	sent      image.Point
}

type imagesRequest struct {
	naming
	Only []string `option:"image" served:"..100" help:"list only the page with this number, from 1"`
}

type scanList struct {
	Images []scan `json:"images"`
}

func (s *server) images(ctx context.Context, p *parameters, r *imagesRequest) (any, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	found, err := s.scans(ctx, p.index, id, r.Only)
	return scanList{found}, err
}

// scans describes the pages of a document, or only some. A file of this server goes before a URL.
func (s *server) scans(ctx context.Context, ix *index.Index, id string, only []string) ([]scan, error) {
	images, err := ix.Images(ctx, id)
	found := []scan{}
	for i, stored := range images {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		number := strconv.Itoa(i + 1)
		if len(only) > 0 && !slices.Contains(only, number) {
			continue
		}
		one := scan{Image: i + 1, Offset: stored.Offset, Label: stored.Label, Width: stored.Width, Height: stored.Height}
		if file := s.openImage(stored); file != nil {
			one.URL, one.sent = imagePath[1:]+"?id="+url.QueryEscape(id)+"&image="+number, file.Whole().Size()
			one.mediaType, _ = file.Type(file.Whole())
			one.Width, one.Height = pageSize(stored, file)
			_ = file.Close() // only read
		} else {
			one.URL, one.Service = remoteImage(stored)
		}
		found = append(found, one)
	}
	return found, err
}

// remoteImage returns the URL of a whole image on another site, and that of its IIIF service if it has one.
func remoteImage(stored index.Image) (whole, service string) {
	if webSite().MatchString(stored.Service) {
		service = strings.TrimSuffix(stored.Service, "/")
		whole = service + "/full/max/0/default.jpg"
	}
	if webSite().MatchString(stored.Source) && (service == "" || strings.HasPrefix(stored.Source, service+"/full/")) {
		whole = stored.Source
	}
	return whole, service
}

// pageSize is in the pixels of the page's boxes.
func pageSize(stored index.Image, file *picture.File) (width, height int) {
	if stored.Width > 0 && stored.Height > 0 {
		return stored.Width, stored.Height
	}
	return file.Size.X, file.Size.Y
}

// openImage returns nil for a file that is not served. Only the first few reasons are
// reported, since a visitor can ask any number of times.
func (s *server) openImage(stored index.Image) *picture.File {
	if s.Images == nil || stored.File == "" {
		return nil
	}
	file, err := s.Images.Open(stored.File)
	if err != nil {
		s.reportImage(stored.File, err)
	}
	return file
}

func (s *server) reportImage(path string, err error) {
	const mostReported = 10
	if !errors.Is(err, fs.ErrNotExist) && s.imagesRefused.Add(1) <= mostReported {
		s.Trouble(fmt.Errorf("--images: %s is not served: %w", path, err))
	}
}

// imageRequest has a part of a page, in the pixels of its boxes.
type imageRequest struct {
	naming
	Image int `option:"image,required" range:"1..2147483647" help:"the page's number, from 1"`
	X     int `option:"x" range:"0..2147483647" help:"the left edge"`
	Y     int `option:"y" range:"0..2147483647" help:"the top edge"`
	W     int `option:"w" range:"0..2147483647" help:"the part's width"`
	H     int `option:"h" range:"0..2147483647" help:"the part's height"`
	Width int `option:"width" help:"shrink it, to no fewer pixels across than these"`
}

func (r *imageRequest) view(stored index.Image, file *picture.File) picture.View {
	width, height := pageSize(stored, file)
	scale := func(at, page, actual int) int {
		return int(math.Round(min(float64(at)/float64(page), 1) * float64(actual)))
	}
	corner := func(x, y int) image.Point {
		return image.Pt(scale(x, width, file.Size.X), scale(y, height, file.Size.Y))
	}
	return file.View(image.Rectangle{corner(r.X, r.Y), corner(r.X+cmp.Or(r.W, width), r.Y+cmp.Or(r.H, height))}, r.Width)
}

// serveImage finds the file in a turn, and leaves that before the work on its pixels, which has its own bounds.
func (s *server) serveImage(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
	defer cancel()
	var asked imageRequest
	var stored index.Image
	_, _, err := s.inTurn(ctx, answering[any](func(ctx context.Context, p *parameters, request *imageRequest) (any, error) {
		id, err := request.id()
		if err != nil {
			return nil, err
		}
		images, err := p.index.Images(ctx, id)
		if asked = *request; asked.Image <= len(images) {
			stored = images[asked.Image-1]
		}
		return nil, err
	}, route{}).answer, r.URL.RawQuery)
	if err == nil {
		err = s.sendImage(ctx, w, r, &asked, stored)
	}
	if err != nil {
		w.Header().Del("ETag")
		status, problem := s.explain(err)
		encode(problem).send(w, status)
	}
}

var errNoImage = errors.New("no such image")

func (s *server) sendImage(ctx context.Context, w http.ResponseWriter, r *http.Request, asked *imageRequest, stored index.Image) error {
	file := s.openImage(stored)
	if file == nil {
		return errNoImage
	}
	defer file.Close() //nolint:errcheck // only read
	view := asked.view(stored, file)
	if view.Size().X == 0 {
		return option.Refuse(message.OutsideImage)
	}
	mediaType, asItStands := file.Type(view)
	version := fmt.Sprintf(`"%x"`, sha256.Sum256(fmt.Append(nil, file.Info.Name(), " ", file.Info.ModTime().UnixNano(), file.Info.Size(), view)))
	w.Header().Set("ETag", version)
	var content io.ReadSeeker = file
	if !asItStands {
		if strings.Contains(r.Header.Get("If-None-Match"), version) {
			w.WriteHeader(http.StatusNotModified)
			return nil
		}
		body, err := file.Render(ctx, view)
		if err != nil && ctx.Err() == nil && !errors.Is(err, picture.ErrBusy) {
			s.reportImage(stored.File, err)
			return errNoImage
		} else if err != nil {
			return err
		}
		release, fits := s.holdUnsent(len(body))
		defer release()
		if !fits {
			return picture.ErrBusy
		}
		content = bytes.NewReader(body)
	}
	w.Header().Set("Content-Type", mediaType)
	http.ServeContent(w, r, "", time.Time{}, content)
	return nil
}

// pagePolicy lets the page show images from the sites that the served documents name, and from no other.
func (s *server) pagePolicy(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	sites, _ := s.imageSites.get(ctx, s.commits.Load(), s.index.ImageSites) // the page's first request reports a store's failure
	allowed := strings.Join(slices.DeleteFunc(slices.Clone(sites), func(site string) bool { return !webSite().MatchString(site) }), " ")
	switch {
	case allowed == "":
		return contentPolicy
	case len(allowed) > maxPolicySites:
		allowed = "http: https:"
	}
	return contentPolicy + "; img-src 'self' " + allowed
}
