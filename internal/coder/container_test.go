package coder

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

const headerSize = len(magic) + 3

func TestBlocksAndStreamsJoin(t *testing.T) {
	text := slices.Concat(babble(6000), randomBytes(2000), babble(1000))
	eachVariant(t, func(t *testing.T, v variant) {
		whole, ragged := compressed(t, text, v.Options, 3000), compressed(t, text, v.Options, 2000)
		if !bytes.Equal(ragged, compressed(t, text, v.Options, 2000)) {
			t.Error("two runs differ")
		}
		empty := compressed(t, nil, Options{Method: "lzw"}, blockSize)
		checkStream(t, slices.Concat(whole, empty, ragged), slices.Concat(text, text))
	})
}

func TestTextLongerThanABlock(t *testing.T) {
	text := bytes.Repeat([]byte("0123456"), blockSize/7+100)
	var stream bytes.Buffer
	if _, err := Compress(t.Context(), &stream, iotest.HalfReader(bytes.NewReader(text)), Options{Method: "lzp"}); err != nil {
		t.Fatal(err)
	}
	if size, _ := binary.Uvarint(stream.Bytes()[headerSize:]); size != blockSize {
		t.Errorf("the first block has %d bytes", size)
	}
	checkStream(t, stream.Bytes(), text)
}

func TestAnyDamageIsFoundBeforeItsBlockIsWritten(t *testing.T) {
	const block = 300
	text := slices.Concat(bytes.Repeat([]byte("la mar "), 80), randomBytes(100))
	stream := compressed(t, text, Options{Method: "lzss"}, block)
	check := func(damaged []byte) error {
		got, err := decompressed(t, damaged)
		if err == nil || !bytes.HasPrefix(text, got) || len(got)%block != 0 && len(got) != len(text) {
			t.Fatalf("%x gives %d bytes and %v", damaged, len(got), err)
		}
		return err
	}
	for at := range stream {
		if err := check(stream[:at]); !errors.Is(err, errTruncated) {
			t.Errorf("cut at %d: %v", at, err)
		}
		for bit := range 8 {
			flipped := slices.Clone(stream)
			flipped[at] ^= 1 << bit
			_ = check(flipped)
		}
	}
}

func TestLostAndSwappedBlocksAreFound(t *testing.T) {
	const framed = 1 + 1 + 1 + 4 + 4 // a stored block of one byte
	stream := compressed(t, []byte("abc"), Options{Method: "huffman"}, 1)
	block := func(i int) []byte { return stream[headerSize+i*framed:][:framed] }
	start, end := stream[:headerSize+framed], stream[headerSize+3*framed:]
	checkStream(t, slices.Concat(start, block(1), block(2), end), []byte("abc"))
	foreign := compressed(t, []byte("xyz"), Options{Method: "huffman"}, 1)[len(start):][:framed]
	for _, rest := range [][]byte{nil, block(2), slices.Concat(block(2), block(1)), slices.Concat(foreign, block(2))} {
		if got, err := decompressed(t, slices.Concat(start, rest, end)); string(got) != "a" || !errors.Is(err, errDamaged) {
			t.Errorf("got %q and %v", got, err)
		}
	}
}

// forged returns a stream of one block with sound seals, whatever it holds.
func forged(v variant, size, codedSize uint64, coded []byte) []byte {
	var out bytes.Buffer
	w := streamWriter{out: &out, pending: append([]byte(magic), version, v.method, v.number), length: size}
	w.pending = binary.AppendUvarint(binary.AppendUvarint(w.pending, size), codedSize)
	w.pending = append(append(w.pending, "sum?"...), coded...)
	_, _ = w.seal(), w.writeEnd() // a buffer takes everything
	return out.Bytes()
}

func TestEachFaultHasItsMessage(t *testing.T) {
	good := string(compressed(t, []byte("a"), Options{Method: "bwt"}, blockSize))
	var longer bytes.Buffer
	w := streamWriter{out: &longer, pending: []byte(good[:headerSize]), length: 1}
	if err := w.writeEnd(); err != nil {
		t.Fatal(err)
	}
	for stream, want := range map[string]string{
		"plain text":           "not in the format",
		good + "\n":            "trailing garbage",
		good + good[:2]:        "truncated",
		magic + "\x02":         "newer version of ctsearch, or is damaged: its format is version 2",
		magic + "\x01\x11\x00": "method 17, variant 0 is unknown",
		magic + "\x01\x04\x01": "method 4, variant 1 is unknown",
		longer.String():        "the length is wrong",
		good[:headerSize] + strings.Repeat("\xff", 20):      "a length is impossible",
		string(forged(allVariants()[0], 1, 1, []byte{'a'})): "does not give the text back, in the block at byte 0",
	} {
		if _, err := decompressed(t, []byte(stream)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", stream, err, want)
		}
	}
}

func TestFalseLengthsAllocateLittle(t *testing.T) {
	text := readFile(t, frozenFolder, "text.txt")
	for _, v := range allVariants() {
		coded := checkCodec(t, v.codec(), v.name, text)
		actual := uint64(len(coded))
		for _, lengths := range [][2]uint64{{1 << 60, actual}, {1 << 60, 1 << 59}, {blockSize, blockSize}, {blockSize, actual}} {
			stream := forged(v, lengths[0], lengths[1], coded)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			got, err := decompressed(t, stream)
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || len(got) > 0 || allocated > 2<<20 {
				t.Errorf("%s, lengths %v: %d bytes written, %d allocated, error %v", v.name, lengths, len(got), allocated, err)
			}
		}
	}
}

func TestFailuresOfInputAndOutputAreReturned(t *testing.T) {
	failure, options := errors.New("no disk"), Options{Method: "lzw"}
	stream := compressed(t, []byte("text"), options, blockSize)
	failing := func(start []byte) io.Reader { return io.MultiReader(bytes.NewReader(start), iotest.ErrReader(failure)) }
	reader, refusing := io.Pipe()
	reader.CloseWithError(failure)
	_, reading := Compress(t.Context(), io.Discard, failing([]byte("text")), options)
	_, writing := Compress(t.Context(), refusing, strings.NewReader("text"), options)
	for i, err := range []error{
		reading, writing,
		Decompress(t.Context(), io.Discard, failing(stream[:10])),
		Decompress(t.Context(), io.Discard, failing(stream)),
		Decompress(t.Context(), refusing, bytes.NewReader(stream)),
	} {
		if !errors.Is(err, failure) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestCancellingDoesNotWaitForABlock(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	options := Options{Method: "ppmc"}
	var out bytes.Buffer
	during := await(ctx, func() {
		cancel()
		<-t.Context().Done()
	})
	_, compressing := Compress(ctx, &out, strings.NewReader("text"), options)
	decompressing := Decompress(ctx, &out, bytes.NewReader(compressed(t, []byte("text"), options, blockSize)))
	for i, err := range []error{during, compressing, decompressing} {
		if !errors.Is(err, context.Canceled) || out.Len() > 0 {
			t.Errorf("case %d: %v, after %d bytes", i, err, out.Len())
		}
	}
}
