package picture

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/tiff"
)

const jpegType, pngType, tiffType = "image/jpeg", "image/png", "image/tiff"

var formatsByStart = map[string]string{"\xff\xd8": jpegType, "\x89P": pngType, "II": tiffType, "MM": tiffType}

// formats are not left to [image.Decode], which would have all of a TIFF file copied to memory.
var formats = map[string]struct {
	header func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}{
	jpegType: {jpeg.DecodeConfig, jpeg.Decode},
	pngType:  {png.DecodeConfig, png.Decode},
	tiffType: {tiff.DecodeConfig, tiff.Decode},
}

// ErrBusy says that too many wait for their turn to render.
var ErrBusy = errors.New("too many images are being made")

// View is a part of an image, shrunk by a whole factor.
type View struct {
	part   image.Rectangle
	factor int
}

// View returns a part, shrunk as far as leaves it width pixels across, or not at all if
// width is 0. One that would be too large to send is shrunk further.
func (f *File) View(part image.Rectangle, width int) View {
	v := View{part.Intersect(image.Rectangle{Max: f.Size}), 1}
	if width > 0 {
		v.factor = max(v.part.Dx()/width, 1)
	}
	for size := v.Size(); size.X*size.Y > maxSent; size = v.Size() {
		v.factor++
	}
	return v
}

// Whole returns the view of all of it, as large as it is sent.
func (f *File) Whole() View { return f.View(image.Rectangle{Max: f.Size}, 0) }

// Size is in pixels.
func (v View) Size() image.Point {
	return v.part.Size().Add(image.Pt(v.factor-1, v.factor-1)).Div(v.factor)
}

// Type returns the media type of a view, and whether the file is that view as it stands.
func (f *File) Type(v View) (mediaType string, asItStands bool) {
	if v.Size() == f.Size && f.format != tiffType {
		return f.format, true
	}
	return jpegType, false
}

// Render waits for its turn, and returns a view as JPEG.
func (f *File) Render(ctx context.Context, v View) ([]byte, error) {
	select {
	case f.folder.waiting <- struct{}{}:
		defer func() { <-f.folder.waiting }()
	default:
		return nil, ErrBusy
	}
	weight := int64(max(f.Size.X*f.Size.Y, maxPixels/f.folder.workers))
	if err := f.folder.pixels.Acquire(ctx, weight); err != nil {
		return nil, err
	}
	defer f.folder.pixels.Release(weight)
	decoded, err := formats[f.format].decode(io.NewSectionReader(stoppable{f, ctx.Err}, 0, f.Info.Size()))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = jpeg.Encode(&out, shrink(decoded, v), &jpeg.Options{Quality: 85})
	return out.Bytes(), err
}

// stoppable ends a decoding that nobody waits for.
type stoppable struct {
	io.ReaderAt
	stopped func() error
}

func (s stoppable) ReadAt(data []byte, offset int64) (int, error) {
	if err := s.stopped(); err != nil {
		return 0, err
	}
	return s.ReaderAt.ReadAt(data, offset)
}

// shrink averages squares of pixels, on white. It keeps thin strokes, as sampling would
// not, and works a row at a time, where the kernels of x/image/draw hold a copy in floats.
func shrink(from image.Image, v View) *image.RGBA {
	to := image.NewRGBA(image.Rectangle{Max: v.Size()})
	row, sums := image.NewRGBA(image.Rect(0, 0, v.part.Dx(), 1)), make([][4]int64, to.Rect.Dx())
	for y := range to.Rect.Dy() {
		clear(sums)
		for line := y * v.factor; line < min((y+1)*v.factor, v.part.Dy()); line++ {
			draw.Draw(row, row.Rect, from, v.part.Min.Add(image.Pt(0, line)), draw.Src)
			for x := range v.part.Dx() {
				pixel, sum := row.Pix[4*x:4*x+4], &sums[x/v.factor]
				for channel := range 3 {
					sum[channel] += int64(pixel[channel]) + 255 - int64(pixel[3])
				}
				sum[3]++
			}
		}
		for x, sum := range sums {
			copy(to.Pix[to.PixOffset(x, y):], []uint8{uint8(sum[0] / sum[3]), uint8(sum[1] / sum[3]), uint8(sum[2] / sum[3]), 255})
		}
	}
	return to
}
