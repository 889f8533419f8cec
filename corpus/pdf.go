package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/pdflabel"
	"github.com/ctsearch/ctsearch/internal/input"
)

// pdfPatience is how long pdftotext may go without writing. Tests shorten it.
var pdfPatience = 2 * time.Minute

var (
	errNoPDFTool = errors.New("reading PDF needs pdftotext, which is not installed (it is in poppler-utils, or poppler)")
	errNotPDF    = errors.New("damaged, or not a PDF file")
	errScanned   = errors.New("no text: if its pages are scanned images, run OCR on it first")
	errStalled   = errors.New("pdftotext made no progress and was stopped")
)

func (w *walker) readPDF(s stream) error {
	if !looksLikePDF(s.head) {
		return w.skip(s.name, 0, errNotPDF)
	}
	tool, err := exec.LookPath("pdftotext")
	if err != nil {
		return w.skip(s.name, 0, errNoPDFTool)
	}
	name, shared := sharedName(s.file)
	if !shared {
		// From a pipe, pdftotext would hold the whole file in memory.
		if name, err = copyToTemporary(s.reader()); err != nil {
			return w.skip(s.name, 0, err)
		}
		defer os.Remove(name) //nolint:errcheck // nothing more can be done
	}
	if !filepath.IsAbs(name) {
		name = "." + string(filepath.Separator) + name // not an option or a URL
	}
	facts := new(about.Facts)
	return w.visitExtracted(s, formatPDF, "utf-8", facts, func(out *flow.Writer) error {
		text := pdfText{out: out, facts: facts, labels: readLabels(name)}
		err := runPDFTool(w.ctx, tool, name, text.read)
		s.doubts.add(text.doubt())
		return err
	})
}

// readLabels leaves it to pdftotext to report a file that cannot be read.
func readLabels(name string) (labels pdflabel.Labels) {
	file, err := os.Open(name)
	if err != nil {
		return labels
	}
	defer file.Close() //nolint:errcheck // only read
	if info, err := file.Stat(); err == nil {
		labels = pdflabel.Read(file, info.Size())
	}
	return labels
}

// sharedName returns a path by which another process finds the same
// file. It would not by /dev/stdin or /dev/fd/3.
func sharedName(file *os.File) (name string, found bool) {
	if file == nil {
		return "", false
	}
	name = input.Resolve(file.Name())
	named, err := os.Stat(name)
	opened, _ := file.Stat()
	return name, err == nil && os.SameFile(named, opened) && !strings.HasPrefix(name, "/dev/")
}

func copyToTemporary(r io.Reader) (name string, err error) {
	file, err := createTemporary()
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, r)
	if err = cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(file.Name())
	}
	return file.Name(), err
}

func runPDFTool(ctx context.Context, tool, name string, read func(io.Reader) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var complaint lastWords
	command := exec.CommandContext(ctx, tool, "-bbox-layout", "-enc", "UTF-8", name, "-")
	command.Stderr, command.WaitDelay = &complaint, time.Second
	pipe, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return fmt.Errorf("pdftotext: %w", input.Cause(err))
	}
	// A child of a wrapper script would keep the pipe open after the kill.
	defer context.AfterFunc(ctx, func() { _ = pipe.Close() })()

	if err := read(watched{pipe, func() { cancel(errStalled) }}); err != nil {
		cancel(err)
	}
	err = command.Wait()
	switch last := complaint.line(); {
	case err == nil || ctx.Err() != nil:
		return context.Cause(ctx)
	case strings.Contains(last, "password"):
		return errEncrypted
	default:
		return fmt.Errorf("pdftotext cannot read it: %q", cmp.Or(last, err.Error()))
	}
}

// A watched reader gives the alarm when a Read waits too long. Time spent by the
// receiver does not count.
type watched struct {
	r     io.Reader
	alarm func()
}

func (w watched) Read(p []byte) (int, error) {
	defer time.AfterFunc(pdfPatience, w.alarm).Stop()
	return w.r.Read(p)
}

// lastWords keeps the end of what is written to it.
type lastWords []byte

func (l *lastWords) Write(p []byte) (int, error) {
	const kept = 200
	all := append(*l, p[max(0, len(p)-kept):]...)
	*l = all[max(0, len(all)-kept):]
	return len(p), nil
}

func (l *lastWords) line() string {
	text := bytes.TrimSpace(*l)
	return string(text[bytes.LastIndexByte(text, '\n')+1:])
}
