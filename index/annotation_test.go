package index_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/store"
)

// naiveToken has each attribute's values.
type naiveToken struct {
	values           map[string][]string
	inSentence, ends bool
	head             int
}

func newNaiveToken(word string, inSentence bool) *naiveToken {
	return &naiveToken{values: map[string][]string{"word": {word}}, inSentence: inSentence}
}

func (n *naiveToken) add(name, value string) {
	if value != "_" && value != "" && !slices.Contains(n.values[name], value) {
		n.values[name] = append(n.values[name], value)
	}
}

func naiveCoNLLU(content string) (tokens []*naiveToken) {
	for sentence := range strings.SplitSeq(strings.TrimSpace(content), "\n\n") {
		lastPart, whole := "", ""
		for line := range strings.SplitSeq(sentence, "\n") {
			c := strings.Split(line, "\t")
			if line[0] == '#' || strings.Contains(c[0], ".") {
				continue
			}
			if _, last, isRange := strings.Cut(c[0], "-"); isRange {
				lastPart, whole = last, c[1]
				continue
			}
			token := newNaiveToken(c[1], true)
			tokens = append(tokens, token)
			if head, _ := strconv.Atoi(c[6]); head > 0 {
				own, _ := strconv.Atoi(c[0])
				token.head = head - own
			}
			token.add("contraction", whole)
			token.add("deprel", c[7])
			for feature := range strings.SplitSeq(c[5], "|") {
				name, value, _ := strings.Cut(feature, "=")
				token.add(strings.NewReplacer("[", "_", "]", "").Replace(name), value)
			}
			for i, name := range []string{"lemma", "pos", "xpos", "feats"} {
				token.add(name, c[2+i])
			}
			if c[0] == lastPart {
				whole = ""
			}
		}
		tokens[len(tokens)-1].ends = true
	}
	return tokens
}

func naiveTEI(content []byte) (tokens []*naiveToken) {
	decoder, inSentence := xml.NewDecoder(bytes.NewReader(content)), false
	for item, err := decoder.Token(); err == nil; item, err = decoder.Token() {
		switch tag := item.(type) {
		case xml.StartElement:
			var w struct {
				Text  string `xml:",chardata"`
				Lemma string `xml:"lemma,attr"`
				POS   string `xml:"pos,attr"`
			}
			if inSentence = inSentence || tag.Name.Local == "s"; tag.Name.Local == "w" && decoder.DecodeElement(&w, &tag) == nil {
				token := newNaiveToken(strings.TrimSpace(w.Text), inSentence)
				token.add("lemma", w.Lemma)
				token.add("pos", w.POS)
				tokens = append(tokens, token)
			}
		case xml.EndElement:
			if tag.Name.Local == "s" {
				inSentence, tokens[len(tokens)-1].ends = false, true
			}
		}
	}
	return tokens
}

// storedTokens reads the annotated tokens of a store in its order, and checks that a
// selection by each value of some of them has their symbol and only symbols with that value.
func storedTokens(t *testing.T, dir string) (all []*naiveToken) {
	t.Helper()
	manifest, err := store.ReadManifest(dir)
	succeed(t, err)
	bySequence := make(map[uint64][]*naiveToken)
	for _, info := range manifest.Segments {
		s, err := segment.Open(dir, info)
		succeed(t, err)
		live, tokens, r, checked := s.Without(info.Deleted), s.Tokens(), s.NewReader(), 0
		for _, document := range live.Set.AppendTo(nil) {
			text, sequence := s.Text(int(document)), s.Documents.Sequence(int(document))
			var given []notes.Token
			if source := s.Annotation(int(document)); source != nil {
				given = source(math.MaxInt)
			}
			for _, symbol := range r.Symbols(nil, text.Start, text.End) {
				role := tokens.Role(symbol)
				if role&segment.Annotated == 0 || role&segment.StartsToken == 0 {
					continue
				}
				token := &naiveToken{map[string][]string{}, role&segment.InSentence != 0, role&segment.EndsSentence != 0, given[len(bySequence[sequence])].Head}
				for _, name := range append([]string{"word"}, tokens.Attributes()...) {
					for _, value := range tokens.Values(name, symbol) {
						token.add(name, value)
						if checked++; checked < 200 {
							same := func(own string) bool { return own == value }
							set := slices.Sorted(slices.Values(tokens.Select(name, segment.Selector{Passes: same, Like: []string{value}, Exact: true})))
							if !slices.Contains(set, symbol) || !slices.Equal(set, slices.Sorted(slices.Values(tokens.Select(name, segment.Selector{Passes: same})))) ||
								slices.ContainsFunc(set, func(s uint32) bool { return !slices.Contains(tokens.Values(name, s), value) }) {
								t.Fatalf("the selection of %s=%q is wrong", name, value)
							}
						}
					}
				}
				token.values["word"] = tokens.Values("word", symbol)
				bySequence[sequence] = append(bySequence[sequence], token)
			}
		}
		succeed(t, s.File.Close())
	}
	for _, sequence := range slices.Sorted(maps.Keys(bySequence)) {
		all = append(all, bySequence[sequence]...)
	}
	return all
}

func expectTokens(t *testing.T, stage, dir string, want []*naiveToken) {
	t.Helper()
	got := storedTokens(t, dir)
	for i := range min(len(got), len(want)) {
		if g, w := got[i], want[i]; g.inSentence != w.inSentence || g.ends != w.ends || g.head != w.head || !maps.EqualFunc(g.values, w.values, slices.Equal) {
			t.Fatalf("%s: token %d is %+v, want %+v", stage, i, g, w)
		}
	}
	if len(got) != len(want) || len(got) == 0 {
		t.Fatalf("%s: %d tokens, want %d", stage, len(got), len(want))
	}
}

func indexAnnotated(t *testing.T, dir string, options index.Options, compact bool, paths ...string) index.Summary {
	t.Helper()
	w, err := index.OpenWriter(dir, options)
	succeed(t, err)
	summary, err := w.AddFiles(t.Context(), paths, index.FileOptions{Strict: true})
	succeed(t, err)
	if compact {
		succeed(t, w.Compact(t.Context()))
	}
	succeed(t, cmp.Or(w.Commit(t.Context()), w.Close()))
	return summary
}

// expectToSurvive checks the tokens of a store, and again after compact and an archive.
func expectToSurvive(t *testing.T, dir string, want []*naiveToken) {
	t.Helper()
	expectTokens(t, "built", dir, want)
	indexAnnotated(t, dir, index.Options{}, true)
	expectTokens(t, "compacted", dir, want)
	ix, err := index.Open(dir)
	succeed(t, err)
	if report, err := ix.Verify(t.Context()); err != nil || len(report.Problems) > 0 {
		t.Fatal(report, err)
	}
	var packed bytes.Buffer
	_, err = ix.Pack(t.Context(), &packed, index.PackOptions{})
	succeed(t, cmp.Or(err, ix.Close()))
	_, err = index.VerifyArchive(t.Context(), bytes.NewReader(packed.Bytes()))
	succeed(t, err)
	unpacked := filepath.Join(t.TempDir(), "unpacked")
	_, err = index.Unpack(t.Context(), &packed, unpacked, index.UnpackOptions{})
	succeed(t, err)
	expectTokens(t, "unpacked", unpacked, want)
	expectWordsOfPlainText(t, unpacked)
}

func expectWordsOfPlainText(t *testing.T, dir string) {
	t.Helper()
	ctx, plainDir := context.Background(), filepath.Join(t.TempDir(), "plain")
	ix, err := index.Open(dir)
	succeed(t, err)
	w, err := index.OpenWriter(plainDir, index.Options{})
	succeed(t, err)
	succeed(t, ix.Documents(ctx, func(d index.Document) error {
		text, err := ix.Text(ctx, d.ID)
		return cmp.Or(err, w.AddText(ctx, d.ID, text))
	}))
	succeed(t, cmp.Or(w.Commit(ctx), w.Close()))
	plain, err := index.Open(plainDir)
	succeed(t, err)
	got, err := ix.Words(ctx, "*", index.WordOptions{})
	succeed(t, err)
	want, err := plain.Words(ctx, "*", index.WordOptions{})
	if succeed(t, cmp.Or(err, ix.Close(), plain.Close())); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("the words differ from those of the plain text:\n%.900v\n%.900v", fmt.Sprint(got), fmt.Sprint(want))
	}
}

var oddForms = []string{
	"la", "La", "la", "casa", "CASA", "dá", "me", "lo", ",", ".", "?", "»", "¿", "...", "l'", "-lhe", "pa-", "-", "Gómez-Urquijo", "10 000",
	"Sr.", "col.lecció", "l·l", "中文", "\u0301", "_", "=", "\xff", "a\u00a0b", strings.Repeat("!", 600), strings.Repeat("larga", 60),
}

func randomCoNLLU(random *rand.Rand, documents int) string {
	var out strings.Builder
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	head := "_"
	line := func(id any, form, misc string) {
		fmt.Fprintf(&out, "%v\t%s\t%s\t%s\t_\t%s\t%s\t_\t_\t%s\n", id, form, pick(form, "el", "Él", "_"), pick("A", "B", "_"), pick("_", "N=S|G=F"), head, misc)
	}
	for document := range documents {
		fmt.Fprintf(&out, "# newdoc id = %d\n%s", document, pick("", "# newpar\n"))
		for range 1 + random.IntN(30) {
			for id, last := 1, 1+random.IntN(8); id <= last; id++ {
				head = strconv.Itoa(random.IntN(last + 1))
				if misc := pick("_", "SpaceAfter=No"); random.IntN(8) > 0 {
					line(id, pick(oddForms...), misc)
				} else {
					line(fmt.Sprint(id, "-", id+1), pick(oddForms...), misc)
					line(id, "de", "_")
					id++
					line(id, "el", "_")
				}
			}
			out.WriteString("\n")
		}
	}
	return out.String()
}

func TestAnnotationSurvives(t *testing.T) {
	for seed, codec := range slices.Repeat([]string{"scdc", "etdc", "tagged", "plain"}, 2) {
		options := index.Options{Codec: codec, Model: []string{"joined", "segmented"}[seed/4]}
		t.Run(codec+" "+options.Model, func(t *testing.T) {
			random, folder := rand.New(rand.NewPCG(uint64(seed), 13)), t.TempDir()
			dir := filepath.Join(folder, "store")
			var want []*naiveToken
			for _, name := range []string{"a.conllu", "b.txt", "c.conllu"} {
				content := "La casa, la ¿casa?\n"
				if name != "b.txt" {
					content = randomCoNLLU(random, 6)
					want = append(want, naiveCoNLLU(content)...)
				}
				succeed(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
				indexAnnotated(t, dir, options, false, filepath.Join(folder, name))
			}
			expectToSurvive(t, dir, want)
		})
	}
}

// A builder and an archive both take a long text in parts, which may end inside a token.
func TestAnnotationOfALongDocument(t *testing.T) {
	folder := t.TempDir()
	dir, path := filepath.Join(folder, "store"), filepath.Join(folder, "a.vert")
	var content strings.Builder
	var want []*naiveToken
	for i := range 5000 {
		token := newNaiveToken(strings.Repeat(strings.Repeat("a", 90+i%7)+"-", 10)+"z", false)
		token.add("pos", fmt.Sprint(i%5))
		fmt.Fprintf(&content, "%s\t%d\n", token.values["word"][0], i%5)
		want = append(want, token)
	}
	succeed(t, os.WriteFile(path, []byte(content.String()), 0o600))
	indexAnnotated(t, dir, index.Options{}, false, path)
	expectToSurvive(t, dir, want)
}

func TestChangedAnnotationIsAChange(t *testing.T) {
	folder := t.TempDir()
	dir, path := filepath.Join(folder, "store"), filepath.Join(folder, "a.conllu")
	content := randomCoNLLU(rand.New(rand.NewPCG(1, 13)), 5) + "# newdoc id = last\n1\tvino\t"
	var summary index.Summary
	for _, ending := range []string{"vino\tNOUN\t_\t_\t_\t_\t_\t_\n", "venir\tVERB\t_\t_\t_\t_\t_\t_\n2\tya\t_\t_\t_\t_\t0\t_\t_\t_\n", "venir\tVERB\t_\t_\t_\t_\t_\t_\n2\tya\t_\t_\t_\t_\t1\t_\t_\t_\n"} {
		succeed(t, os.WriteFile(path, []byte(content+ending), 0o600))
		summary = indexAnnotated(t, dir, index.Options{}, false, path)
		expectTokens(t, ending, dir, naiveCoNLLU(content+ending))
	}
	if summary.Replaced != 1 || summary.Unchanged != 5 {
		t.Errorf("got %+v, want one replaced and five unchanged", summary)
	}
}

func TestRepairGivesUpOnlyTheAnnotation(t *testing.T) {
	folder := t.TempDir()
	dir, path := filepath.Join(folder, "store"), filepath.Join(folder, "a.vert")
	var content strings.Builder
	random := rand.New(rand.NewPCG(2, 13))
	for range 3000 {
		fmt.Fprintf(&content, "casa\tN\t%xLEMMA\n", random.Uint64())
	}
	succeed(t, os.WriteFile(path, []byte(content.String()), 0o600))
	indexAnnotated(t, dir, index.Options{}, false, path)
	want := storedTokens(t, dir)
	files, _ := filepath.Glob(filepath.Join(dir, "*.segment"))
	data, err := os.ReadFile(files[0])
	succeed(t, cmp.Or(err, os.WriteFile(files[0], bytes.ReplaceAll(data, []byte("LEMMA"), []byte("lemma")), 0o600)))
	done, err := index.Repair(t.Context(), dir)
	if succeed(t, err); done.AnnotationLost != 1 || done.Documents != 1 || done.Complete() || len(storedTokens(t, dir)) > 0 {
		t.Fatalf("got %+v", done)
	}
	indexAnnotated(t, dir, index.Options{}, false, path)
	expectTokens(t, "read again", dir, want)
}

func TestRealAnnotation(t *testing.T) {
	paths, _ := filepath.Glob(corpusPath(t, "treebanks/*.conllu"))
	novels, _ := filepath.Glob(corpusPath(t, "annotated/SPA400[59]*.xml"))
	if paths = append(paths, novels...); len(paths) != 9 {
		t.Fatalf("found %d files, want 9", len(paths))
	}
	var want []*naiveToken
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if succeed(t, err); strings.HasSuffix(path, ".xml") {
			want = append(want, naiveTEI(content)...)
		} else {
			want = append(want, naiveCoNLLU(string(content))...)
		}
	}
	dir := filepath.Join(t.TempDir(), "store")
	indexAnnotated(t, dir, index.Options{}, false, paths...)
	expectToSurvive(t, dir, want)
}
