package corpus

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/picture"
	"github.com/ctsearch/ctsearch/corpus/internal/volume"
	"github.com/ctsearch/ctsearch/internal/input"
)

// assumedDots is the resolution, in an inch, of a page whose image's size is unknown.
const assumedDots = 300

var errManyBoxes = errors.New("it has more than 4 million words, and the rest will have no boxes")

// readOCR visits a file of OCR that belongs to no volume.
func (w *walker) readOCR(s stream, format, encoding string, dialect markup.Dialect) error {
	var scan Scan
	d := &Document{ID: s.name, Format: format, Encoding: encoding, Scan: func() Scan { return scan }}
	return w.visitOrSkip(s, d, nil, func(out *flow.Writer) error {
		pages := markup.NewScan(out, false)
		err := pages.Extract(s.reader(), dialect, nil)
		pages.Close()
		if len(pages.Pages) == 1 && pages.Pages[0].Label == "[1]" { // as most programs call any page
			pages.Pages[0].Label = ""
			out.DropPages()
		}
		images := make([]Image, len(pages.Pages))
		for i, page := range pages.Pages {
			if images[i].Source = imageNamed(s.name, page.Image); s.beside == nil || images[i].Source == "" || isWeb(images[i].Source) {
				continue
			}
			name := path.Base(images[i].Source)
			if width, height := picture.Size(s.beside(name)); width > 0 {
				images[i] = Image{Source: volume.Join(volume.Folder(s.name), name), Width: width, Height: height}
			}
		}
		scan = w.scanOf(s, out, pages.Pages, images)
		return err
	})
}

// besideFile opens the images in a file's own folder, but no link.
func besideFile(file File) func(name string) (io.ReadCloser, error) {
	return func(name string) (io.ReadCloser, error) {
		place := filepath.Join(filepath.Dir(file.Path), name)
		if info, err := os.Lstat(place); err != nil || !info.Mode().IsRegular() || input.IsHidden(name) || !picture.IsNamed(name) {
			return nil, errMissing
		}
		return os.Open(place)
	}
}

// imageNamed returns where to look for the image that a page file names. A whole path is
// one of the machine that did the OCR.
func imageNamed(page, name string) string {
	name, isLocal := volume.Local(name)
	if name == "" || !isLocal && isWeb(name) {
		return name
	}
	if !isLocal {
		name = path.Base(name)
	}
	if strings.HasPrefix(name, "../") {
		return volume.Join(volume.Folder(page), name)
	}
	return volume.Join(volume.ImageFolder(volume.Folder(page)), name)
}

func isWeb(link string) bool {
	return strings.HasPrefix(link, "http://") || strings.HasPrefix(link, "https://")
}

// scanOf completes the images of some pages, which have the size of their files if that is known,
// and finds the boxes of what out has been given.
func (w *walker) scanOf(s stream, out *flow.Writer, pages []markup.ScannedPage, images []Image) Scan {
	if out.TooManyPieces() {
		s.doubts.add(errManyBoxes)
	}
	scan, scales, pieces := Scan{Images: images}, make([][2]float64, len(pages)), out.Pieces()
	for i, page := range pages {
		image := &images[i]
		scales[i], image.Label, image.Offset = scaleOf(page, *image), page.Label, -1
		if page.Width > 0 && page.Height > 0 {
			image.Width, image.Height = pixel(page.Width, scales[i][0]), pixel(page.Height, scales[i][1])
		}
		image.Service = cmp.Or(image.Service, serviceOf(image.Source))
	}
	next := 0
	for _, p := range pieces {
		if next = p.End; images[p.Page].Offset < 0 {
			images[p.Page].Offset = p.Start
		}
	}
	for i := len(images) - 1; i >= 0; i-- {
		if images[i].Offset < 0 {
			images[i].Offset = next
		}
		next = images[i].Offset
	}
	if w.options.NoBoxes {
		return scan
	}
	estimate(pieces, func(p *flow.Piece, at flow.Spot) {
		for spot := &at; spot != nil && p.HasWord; spot = spot.Rest {
			if by := scales[spot.Page]; !spot.IsEmpty() {
				x, y := pixel(spot.Left, by[0]), pixel(spot.Top, by[1])
				scan.Boxes = append(scan.Boxes, Box{p.Start, p.End, spot.Page + 1, x, y, max(pixel(spot.Right, by[0])-x, 1), max(pixel(spot.Bottom, by[1])-y, 1)})
			}
		}
	})
	return scan
}

// scaleOf returns the pixels in a page's unit, across and down.
func scaleOf(page markup.ScannedPage, image Image) [2]float64 {
	if page.Unit != "pixel" && min(float64(page.Width), float64(page.Height), float64(image.Width), float64(image.Height)) > 0 {
		return [2]float64{float64(image.Width) / float64(page.Width), float64(image.Height) / float64(page.Height)}
	}
	scale := 1.0
	switch page.Unit {
	case "mm10":
		scale = assumedDots / 254.0
	case "inch1200":
		scale = assumedDots / 1200.0
	}
	return [2]float64{scale, scale}
}

func pixel(measure float32, scale float64) int {
	return int(min(max(math.Round(float64(measure)*scale), 0), math.MaxInt32))
}

// estimate gives each piece its part of a spot that it shares, as if all lines were as high
// and all characters as wide.
func estimate(pieces []flow.Piece, visit func(*flow.Piece, flow.Spot)) {
	for len(pieces) > 0 {
		whole, shared, lines := *pieces[0].Spot, 1, float32(1)
		for ; shared < len(pieces) && pieces[shared].Spot == pieces[0].Spot; shared++ {
			if pieces[shared].StartsLine {
				lines++
			}
		}
		for line := float32(0); shared > 0; line++ {
			count, width := 1, pieces[0].Characters
			for ; count < shared && !pieces[count].StartsLine; count++ {
				width += 1 + pieces[count].Characters
			}
			part, across, down := whole, (whole.Right-whole.Left)/float32(width), (whole.Bottom-whole.Top)/lines
			part.Top, part.Bottom = whole.Top+line*down, whole.Top+(line+1)*down
			for i := range pieces[:count] {
				if part.Right, part.Rest = part.Left+across*float32(pieces[i].Characters), nil; i == shared-1 {
					part.Right, part.Rest = whole.Right, whole.Rest
				}
				visit(&pieces[i], part)
				part.Left = part.Right + across
			}
			pieces, shared = pieces[count:], shared-count
		}
	}
}

// serviceOf returns the base of a URL that asks a IIIF service for an image or its description, or "".
func serviceOf(link string) string {
	parts := strings.Split(link, "/")
	if !isWeb(link) || len(parts) < 5 {
		return ""
	}
	if base, found := strings.CutSuffix(link, "/info.json"); found {
		return base
	}
	request := parts[len(parts)-4:]
	quality, _, _ := strings.Cut(request[3], ".")
	if len(parts) < 8 || request[0] != "full" || request[2] != "0" || !strings.Contains(" default native color gray grey bitonal ", " "+quality+" ") {
		return ""
	}
	return strings.Join(parts[:len(parts)-4], "/")
}
