package wordtext

import (
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/wordcodec"
)

func spelled(s *stream) string {
	var texts []string
	for _, number := range s.numbers {
		texts = append(texts, s.symbols[number].text)
	}
	return strings.Join(texts, "|")
}

func TestModelsCutAsDefined(t *testing.T) {
	text := []byte("Los niños cantaban, y todos cantaban.")
	alternating, segmented := splitAlternating(text), splitSegmented(text)
	for want, got := range map[string]*stream{
		"Los|niños|cantaban|, |y|todos|cantaban|.": splitSpaceless(text),
		"| | |, | | |.":                       alternating[0],
		"Los|niños|cantaban|y|todos|cantaban": alternating[1],
		"|os|aban|, ||os|aban|.":              segmented[0],
		"Los|niñ|cant|y|tod|cant":             segmented[1],
	} {
		if spelled(got) != want {
			t.Errorf("got %q, want %q", spelled(got), want)
		}
	}
}

func TestAwkwardTextsComeBack(t *testing.T) {
	long := strings.Repeat("a", 70_000)
	for _, text := range []string{
		" ", "a", " a", "a ", " a b ", "a  b", "...", "a\xff\xc3b \x00", "水車が回る a水", "col·lecció so\u00adpa",
		long, long + " " + long + "b " + long, strings.Repeat("-", 70_000), strings.Repeat("el año ", 10_000),
	} {
		for _, model := range []Model{Spaceless, TwoVocabulary, Segmented} {
			for _, kind := range []wordcodec.Kind{wordcodec.SCDC, wordcodec.Plain} {
				coded, _, err := Encode([]byte(text), model, kind)
				if err != nil || !slices.Equal(Decode(coded, model, len(text)), []byte(text)) {
					t.Errorf("model %d, %v: %.20q did not come back: %v", model, kind, text, err)
				}
			}
		}
	}
}
