package corpus

import (
	"archive/tar"
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestMembers(t *testing.T) {
	inner := gzipped(t, tarred(t, "./d/a.txt", "el a\xf1o\r\n", "b.txt.gz", gzipped(t, "dos"), "c.jsonl", `{"text":"tres"}`))
	archive := zipped(t, "d/", "", "in.tgz", inner, "locked", "?", "__MACOSX/._a", "\x00", "photo", "\x00\x00\x00", "e.docx", wordFile(t))
	inTree(t, map[string]string{"a.zip": archive})
	for _, name := range []string{"a.zip", "-"} {
		r := walk(t, Options{Stdin: strings.NewReader(archive)}, name)
		expect(t, r.ids, name+"/in.tgz/d/a.txt", name+"/in.tgz/b.txt.gz", name+"/in.tgz/c.jsonl:1", name+"/e.docx")
		expect(t, r.described(), "text windows-1252 false el año\r", "text utf-8 true dos", "jsonl utf-8 true tres", "docx utf-8 true cuerpo\nnota")
		expect(t, r.skips, name+"/locked: encrypted", name+"/photo: binary data, or text that needs --encoding")
		if source := r.documents[0].Source.Path; source != name {
			t.Errorf("the source is %q", source)
		}
	}
}

func TestMemberNames(t *testing.T) {
	names := map[string]string{
		"../../a": "a", "/etc/b": "etc/b", `..\c\..\..\d`: "d", "..": "_",
		"a\xa4o": "año", "CANCI\xe0N": "CANCIÓN", "li\x87\xc6o": "lição", "canci\xf3n": "canción", "est\xe1": "está", "año": "año",
	}
	for name, want := range names {
		expect(t, walk(t, Options{Stdin: strings.NewReader(zipped(t, name, "x"))}, "-").ids, "-/"+want)
	}
}

func TestLargeZipFromAFileAndAPipe(t *testing.T) {
	noise := make([]byte, headSize+1)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	archive := zipped(t, "noise", string(noise), "a.txt", "uno")
	inTree(t, map[string]string{"a.zip": archive})
	expect(t, walk(t, Options{Stdin: strings.NewReader(archive)}, "a.zip", "-").ids, "a.zip/a.txt", "-/a.txt")
}

func TestGlobsReachMembers(t *testing.T) {
	inTree(t, map[string]string{
		"d/a.zip":  zipped(t, "es/a.txt", "x", "es/b.md", "x", ".git/c.txt", "x", "in.tar", tarred(t, "c.txt", "x")),
		"d/b.docx": wordFile(t),
	})
	const a, b, c = "d/a.zip/es/a.txt", "d/a.zip/es/b.md", "d/a.zip/in.tar/c.txt"
	expect(t, walk(t, Options{Include: []string{"*.txt"}}, "d").ids, a, c)
	expect(t, walk(t, Options{Include: []string{"*.zip"}}, "d").ids, a, b, c)
	expect(t, walk(t, Options{Include: []string{"es/*.md"}}, "d").ids, b)
	expect(t, walk(t, Options{Include: []string{"a.zip/es/*"}}, "d").ids, a, b)
	expect(t, walk(t, Options{Exclude: []string{"es", "*.docx"}}, "d").ids, c)
	expect(t, walk(t, Options{Exclude: []string{"*.zip"}}, "d").ids, "d/b.docx")
	expect(t, walk(t, Options{Include: []string{"*.md"}, Stdin: strings.NewReader(tarred(t, "a.txt", "x", "b.md", "x"))}, "-").ids, "-/b.md")
}

func TestTruncatedTarKeepsItsFirstMembers(t *testing.T) {
	var numbers strings.Builder
	for i := range 20_000 {
		numbers.WriteString(strconv.Itoa(i*i) + " ")
	}
	whole := gzipped(t, tarred(t, "a.txt", "uno", "b.txt", numbers.String()))
	inTree(t, map[string]string{"a.tgz": whole[:len(whole)/2]})
	r := walk(t, Options{}, ".")
	expect(t, r.ids, "a.tgz/a.txt")
	expect(t, r.skips, "a.tgz/b.txt: truncated gzip data", "a.tgz: truncated gzip data")
}

func lowerGrace(t testing.TB) {
	usual := streamGrace
	streamGrace = headSize / 2
	t.Cleanup(func() { streamGrace = usual })
}

func TestBombsAreRefused(t *testing.T) {
	lowerGrace(t)
	bomb := strings.Repeat("a", headSize)
	nested := "x"
	for range maxNesting + 1 {
		nested = gzipped(t, nested)
	}
	inTree(t, map[string]string{"a.zst": zstded(t, bomb), "b.zip": zipped(t, "bomb", bomb, "good", "x"), "c.gz": nested})
	r := walk(t, Options{}, ".")
	expect(t, r.ids, "b.zip/good")
	expect(t, r.skips, "a.zst: "+errExpansion.Error(), "b.zip/bomb: "+errExpansion.Error(), "c.gz: "+errNesting.Error())
}

func TestLayersOfSmallMembersAreRefused(t *testing.T) {
	lowerGrace(t)
	archive := ""
	for range 6 {
		archive = zstded(t, tarred(t, slices.Repeat([]string{"a", archive}, 10)...))
	}
	r := walk(t, Options{Stdin: strings.NewReader(archive)}, "-")
	if len(r.ids) > 1000 || !slices.Contains(r.skips, "-: "+errExpansion.Error()) {
		t.Errorf("%d documents, and skipped %.100q", len(r.ids), r.skips)
	}
}

func TestLongZipDirectoryIsRefused(t *testing.T) {
	defer func(usual int64) { maxDirectory = usual }(maxDirectory)
	maxDirectory = 16 << 10
	inTree(t, map[string]string{"a.zip": zipped(t, slices.Repeat([]string{"a", ""}, 1000)...), "b.zip": zipped(t, "a", "x")})
	r := walk(t, Options{}, ".")
	expect(t, r.skips, "a.zip: "+errDirectory.Error())
	expect(t, r.ids, "b.zip/a")
}

func TestHardLinkIsNamed(t *testing.T) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	must(t, w.WriteHeader(&tar.Header{Name: "b", Linkname: "a", Typeflag: tar.TypeLink}))
	must(t, w.Close())
	expect(t, walk(t, Options{Stdin: &archive}, "-").skips, `-/b: a hard link to "a"`)
}

func TestCancellingStopsAnArchive(t *testing.T) {
	for _, archive := range []string{zipped(t, "a", "x", "b", "x"), tarred(t, "a", "x", "b", "x")} {
		ctx, cancel := context.WithCancel(t.Context())
		visits := 0
		err := Walk(ctx, []string{"-"}, Options{Stdin: strings.NewReader(archive)}, func(*Document) error {
			visits++
			cancel()
			return nil
		})
		if cancel(); visits != 1 || !errors.Is(err, context.Canceled) {
			t.Errorf("%d visits, %v", visits, err)
		}
	}
}

func FuzzContainers(f *testing.F) {
	lowerGrace(f)
	for _, seed := range []string{
		bzipped, zstded(f, "a"), gzipped(f, tarred(f, "a.html", "<p>a")), tarred(f, "../a", "a"),
		zipped(f, "a\xa4o", "a"), wordFile(f), book(f, "z.xhtml", "a"), "<?xml encoding='big5'?><r>\xa4\xa4</r>",
	} {
		f.Add(seed)
	}
	var recycled buffers
	f.Fuzz(func(t *testing.T, input string) {
		w := &walker{ctx: t.Context(), buffers: recycled, visit: func(d *Document) error {
			if !strings.HasPrefix(d.ID, "in") && d.Line == 0 || strings.Contains(d.ID+"/", "/../") {
				t.Errorf("the id %q is outside the input", d.ID)
			}
			if d.Rest != nil {
				_, _ = io.Copy(io.Discard, d.Rest)
			}
			return nil
		}}
		must(t, w.read(stream{name: "in", rest: strings.NewReader(input), included: true}))
		recycled = w.buffers
	})
}
