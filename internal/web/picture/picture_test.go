package picture

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// claiming opens a small JPEG file whose header has that size.
func claiming(t *testing.T, width, height uint16) (*File, error) {
	t.Helper()
	var data bytes.Buffer
	dir := t.TempDir()
	err := jpeg.Encode(&data, image.NewGray(image.Rect(0, 0, 8, 8)), nil)
	_, frame, _ := bytes.Cut(data.Bytes(), []byte("\xff\xc0"))
	binary.BigEndian.PutUint32(frame[3:], uint32(height)<<16|uint32(width))
	folder, folderErr := NewFolder(dir)
	if err := errors.Join(err, folderErr, os.WriteFile(filepath.Join(dir, "a"), data.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	file, err := folder.Open(filepath.Join(dir, "a"))
	if err == nil {
		t.Cleanup(func() { _ = file.Close() })
	}
	return file, err
}

func TestPixelsAreBounded(t *testing.T) {
	for _, size := range [][2]uint16{{9000, 9000}, {65535, 1}, {8, 0}} {
		if _, err := claiming(t, size[0], size[1]); err == nil {
			t.Errorf("%v was opened", size)
		}
	}
	file, err := claiming(t, 8000, 10000)
	if err != nil {
		t.Fatal(err)
	}
	if _, asItStands := file.Type(file.Whole()); asItStands || file.Whole().Size() != image.Pt(2667, 3334) {
		t.Errorf("it is sent with %v", file.Whole().Size())
	}
}

func TestRenderingWaitsForRoomAndFewMayWait(t *testing.T) {
	file, err := claiming(t, 8, 8)
	if err != nil || !file.folder.pixels.TryAcquire(maxPixels) {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := file.Render(ctx, file.Whole()); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("without room: %v", err)
	}
	file.folder.pixels.Release(maxPixels)
	if _, err := file.Render(t.Context(), file.Whole()); err != nil || len(file.folder.waiting) > 0 || !file.folder.pixels.TryAcquire(maxPixels) {
		t.Errorf("with room: %v, or it kept its turn", err)
	}
	for range maxWaiting {
		file.folder.waiting <- struct{}{}
	}
	if _, err := file.Render(t.Context(), file.Whole()); !errors.Is(err, ErrBusy) {
		t.Errorf("behind a full queue: %v", err)
	}
}

func TestShrinkingAveragesOnWhite(t *testing.T) {
	from := image.NewNRGBA(image.Rect(0, 0, 4, 2))
	from.Set(1, 0, color.Black)
	from.Set(3, 1, color.Black)
	got := shrink(from, View{image.Rect(1, 0, 4, 2), 2})
	if want := []uint8{191, 191, 191, 255, 127, 127, 127, 255}; !bytes.Equal(got.Pix, want) {
		t.Errorf("got %v, want %v", got.Pix, want)
	}
}
