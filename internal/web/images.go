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
	// mediaType is that of the answer at URL, if that is this server's.
	mediaType string
	// canvas is the page's size in IIIF. It is the image's where that is known, since Mirador
	// draws boxes in the pixels of the image, whatever the canvas says.
	canvas image.Point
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

// scans describes the pages of a document, or only some.
func (s *server) scans(ctx context.Context, ix *index.Index, id string, only []string) ([]scan, error) {
	images, err := ix.Images(ctx, id)
	found := []scan{}
	for i, stored := range images {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(only) == 0 || slices.Contains(only, strconv.Itoa(i+1)) {
			found = append(found, s.describeImage(id, i+1, stored))
		}
	}
	return found, err
}

// describeImage prefers a file of this server to a URL.
func (s *server) describeImage(id string, number int, stored index.Image) scan {
	page := scan{Image: number, Offset: stored.Offset, Label: stored.Label, Width: stored.Width, Height: stored.Height}
	file := s.openImage(stored)
	if file == nil {
		page.URL, page.Service = remoteImage(stored)
		page.canvas = image.Pt(stored.Width, stored.Height)
		return page
	}
	defer file.Close() //nolint:errcheck // only read
	page.URL, page.canvas = fmt.Sprintf("%s?id=%s&image=%d", imagePath[1:], url.QueryEscape(id), number), file.Whole().Size()
	page.mediaType, _ = file.Type(file.Whole())
	page.Width, page.Height = pageSize(stored, file)
	return page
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
	Image int `option:"image" default:"1" range:"1..2147483647" help:"the page's number, from 1"`
	X     int `option:"x" range:"0..2147483647" help:"the left edge"`
	Y     int `option:"y" range:"0..2147483647" help:"the top edge"`
	W     int `option:"w" range:"0..2147483647" help:"the part's width"`
	H     int `option:"h" range:"0..2147483647" help:"the part's height"`
	Width int `option:"width" help:"shrink it, to no fewer pixels across than these"`
}

func (r *imageRequest) view(stored index.Image, file *picture.File) picture.View {
	width, height := pageSize(stored, file)
	part := image.Rect(r.X, r.Y, r.X+cmp.Or(r.W, width), r.Y+cmp.Or(r.H, height))
	return file.View(scaled(part, image.Pt(width, height), file.Size), r.Width)
}

// scaled moves a part of a page to a copy of another size.
func scaled(part image.Rectangle, from, to image.Point) image.Rectangle {
	if from == to {
		return part
	}
	scale := func(at, from, to int) int { return int(math.Round(min(float64(at)/float64(from), 1) * float64(to))) }
	return image.Rect(scale(part.Min.X, from.X, to.X), scale(part.Min.Y, from.Y, to.Y), scale(part.Max.X, from.X, to.X), scale(part.Max.Y, from.Y, to.Y))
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
