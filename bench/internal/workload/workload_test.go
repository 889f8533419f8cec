package workload

import (
	"strings"
	"testing"
)

func TestPassagesAddUpToTheTextAndSplitNoWord(t *testing.T) {
	for _, piece := range []string{"una línea corta\n", "sin saltos "} {
		text, joined := strings.Repeat(piece, 500)+"\n", ""
		for passage := range cut([]byte(text), false) {
			joined += string(passage)
			if last := passage[len(passage)-1]; len(passage) > 2*passageBytes || last != ' ' && last != '\n' {
				t.Errorf("a passage of %d bytes ends in %q", len(passage), last)
			}
		}
		if joined != text {
			t.Errorf("the passages of %q do not add up", piece)
		}
	}
}

func TestAWordTakesItsMostFrequentSpelling(t *testing.T) {
	v := newVocabulary(1)
	v.add([]byte("ª A A Mar mar"))
	if a, mar := v.words[0], v.words[1]; a.spelling != "a" || a.count != 3 || !a.varies || mar.varies {
		t.Errorf("got %+v and %+v", a, mar)
	}
}
