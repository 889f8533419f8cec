package workload

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
)

// passageBytes is the least size of any passage but a document's last.
const passageBytes = 1000

// cut yields passages that add up to text.
func cut(text []byte, whole bool) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest := text; len(rest) > 0; {
			end := len(rest)
			if !whole {
				end = passageEnd(rest)
			}
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// passageEnd prefers a near line end, and otherwise takes any gap between words.
func passageEnd(text []byte) int {
	if len(text) <= passageBytes {
		return len(text)
	}
	tail := text[passageBytes:]
	gap := bytes.IndexByte(tail[:min(len(tail), passageBytes)], '\n')
	if gap < 0 {
		gap = bytes.IndexAny(tail, " \t\n")
	}
	if gap < 0 {
		return len(text)
	}
	return passageBytes + gap + 1
}

func writePassage(w io.Writer, passage []byte) error {
	if len(passage) > math.MaxInt32 {
		return fmt.Errorf("a passage of %d bytes is more than the peers can hold", len(passage))
	}
	if err := binary.Write(w, binary.BigEndian, int32(len(passage))); err != nil {
		return err
	}
	_, err := w.Write(passage)
	return err
}

// ReadPassages passes to visit each passage of a PassagesFile, in which each
// comes after its size as four big-endian bytes. The text is valid only during
// the call.
func ReadPassages(path string, visit func(number int, text []byte) error) (err error) {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	in := bufio.NewReaderSize(file, 1<<16)
	var text bytes.Buffer
	for number := 0; ; number++ {
		var size int32
		if err := binary.Read(in, binary.BigEndian, &size); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		text.Reset()
		if _, err := io.CopyN(&text, in, int64(size)); err != nil {
			return err
		}
		if err := visit(number, text.Bytes()); err != nil {
			return err
		}
	}
}
