package corpus

import (
	"bufio"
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

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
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
	var name string
	if s.file != nil {
		name = s.file.Name()
	} else {
		// From a pipe, pdftotext would hold the whole file in memory.
		if name, err = copyToTemporary(s.reader()); err != nil {
			return w.skip(s.name, 0, err)
		}
		defer os.Remove(name) //nolint:errcheck // nothing more can be done
	}
	if !filepath.IsAbs(name) {
		name = "." + string(filepath.Separator) + name // not an option or a URL
	}
	return w.visitExtracted(s, formatPDF, "utf-8", func(out *flow.Writer) error {
		return runPDFTool(w.ctx, out, tool, name)
	})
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

func runPDFTool(ctx context.Context, out *flow.Writer, tool, name string) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var complaint lastWords
	command := exec.CommandContext(ctx, tool, "-enc", "UTF-8", name, "-")
	command.Stderr, command.WaitDelay = &complaint, time.Second
	pipe, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return fmt.Errorf("pdftotext: %w", cause(err))
	}
	// A child of a wrapper script would keep the pipe open after the kill.
	defer context.AfterFunc(ctx, func() { _ = pipe.Close() })()

	watchdog := time.AfterFunc(pdfPatience, func() { cancel(errStalled) })
	defer watchdog.Stop()
	pieces := bufio.NewScanner(pipe)
	pieces.Split(wholeCharacters)
	for pieces.Scan() {
		watchdog.Stop() // time spent by the receiver does not count
		if out.Lines(pieces.Bytes()); out.Err() != nil {
			cancel(out.Err())
			break
		}
		watchdog.Reset(pdfPatience)
	}
	err = cmp.Or(command.Wait(), pieces.Err())
	switch last := complaint.line(); {
	case err == nil || ctx.Err() != nil:
		return context.Cause(ctx)
	case strings.Contains(last, "password"):
		return errEncrypted
	default:
		return fmt.Errorf("pdftotext cannot read it: %q", cmp.Or(last, err.Error()))
	}
}

// wholeCharacters is a split function that takes all it can without cutting one.
func wholeCharacters(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if !atEOF {
		data = flow.Whole(data)
	}
	if len(data) == 0 {
		return 0, nil, nil
	}
	return len(data), data, nil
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
