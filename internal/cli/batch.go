package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/jsontext"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// flushingReader flushes the output before it waits for input, so a program can
// send a query and wait for its answer.
type flushingReader struct {
	io.Reader
	out *bufio.Writer
}

func (r flushingReader) Read(buffer []byte) (int, error) {
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return r.Reader.Read(buffer)
}

// answerLines answers each line of standard input on one line.
func (s *search) answerLines(ctx context.Context) error {
	// A line that fills the buffer is past the limit, which the parser then reports.
	in := bufio.NewReaderSize(flushingReader{s.in, s.out}, query.MaxLength+16)
	var answer []byte
	var failure error
	for {
		line, err := in.ReadSlice('\n')
		text := string(bytes.TrimPrefix(bytes.TrimRight(line, "\r\n"), []byte("\ufeff")))
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = in.ReadSlice('\n')
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if len(line) == 0 {
			return failure
		}
		if answer, _, err = s.appendAnswer(ctx, answer[:0], text); err != nil {
			answer, failure = s.appendFailure(answer[:0], text, err), errReported
		}
		answer = append(answer, '\n')
		if _, err := s.out.Write(answer); err != nil {
			return err
		}
	}
}

func (s *search) appendFailure(dst []byte, query string, err error) []byte {
	if s.flags.counts() {
		return append(append(dst, "error: "...), display.Name(err.Error(), false)...)
	}
	dst = jsontext.AppendString(append(dst, `{"query":`...), query)
	dst = jsontext.AppendString(append(dst, `,"error":`...), err.Error())
	if code, _ := index.ErrorCode(err); code != "" {
		dst = jsontext.AppendString(append(dst, `,"code":`...), code)
	}
	return append(dst, '}')
}
