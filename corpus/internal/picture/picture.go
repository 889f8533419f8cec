// Package picture tells the files of scanned pages, and reads their size.
package picture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"path"
	"strings"

	"golang.org/x/image/tiff"
)

// maxHeader is how far into a file that can only be read in order its size is looked for.
const maxHeader = 128 << 20

// IsNamed reports whether a name is that of an image.
func IsNamed(name string) bool {
	switch strings.ToLower(path.Ext(name)) {
	case ".jpg", ".jpeg", ".png", ".tif", ".tiff", ".jp2", ".jpx", ".j2k", ".gif", ".webp", ".bmp":
		return true
	}
	return false
}

// Size takes what opening a JPEG, PNG, TIFF or JPEG 2000 file gave, and closes it. It returns zeros if it cannot tell.
func Size(file io.ReadCloser, err error) (width, height int) {
	if err != nil {
		return 0, 0
	}
	defer file.Close() //nolint:errcheck // only read
	r := bufio.NewReader(io.LimitReader(file, maxHeader))
	head, _ := r.Peek(r.Size())
	var config image.Config
	switch _, header, found := bytes.Cut(head, []byte("ihdr")); {
	case bytes.HasPrefix(head, []byte("\xff\xd8")):
		config, _ = jpeg.DecodeConfig(r)
	case bytes.HasPrefix(head, []byte("\x89PNG")):
		config, _ = png.DecodeConfig(r)
	case bytes.HasPrefix(head, []byte("II*")), bytes.HasPrefix(head, []byte("MM\x00*")):
		if at, seeks := file.(io.ReaderAt); seeks { // its directory may come last
			config, _ = tiff.DecodeConfig(io.NewSectionReader(at, 0, math.MaxInt64))
		} else {
			config, _ = tiff.DecodeConfig(r)
		}
	case bytes.HasPrefix(head, []byte("\x00\x00\x00\x0cjP")) && found && len(header) >= 8:
		config.Height, config.Width = int(binary.BigEndian.Uint32(header)), int(binary.BigEndian.Uint32(header[4:]))
	}
	return config.Width, config.Height
}
