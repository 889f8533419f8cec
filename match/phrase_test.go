package match

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPhraseEqualsNaiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	choices := []*Set{setOf(0), setOf(1), setOf(0, 1), setOf(0, 2)}
	var phrase Phrase
	for round := range 300 {
		words := make([]*Set, 1+rng.IntN(5))
		for i := range words {
			words[i] = choices[rng.IntN(len(choices))]
		}
		phrase.Reset(words)
		var fed []uint32
		for range 100 {
			if rng.IntN(30) == 0 {
				phrase.Restart()
				fed = nil
			}
			fed = append(fed, rng.Uint32N(3))
			want := len(words) <= len(fed) && slices.EqualFunc(words, fed[len(fed)-len(words):], (*Set).Has)
			if ended := phrase.Step(fed[len(fed)-1]); ended != want {
				t.Fatalf("round %d, after %v: ended %v", round, fed, ended)
			}
		}
	}
}

func TestPhraseLengthLimits(t *testing.T) {
	for length, want := range map[int]int{0: 0, 1: 100, 64: 37, 65: 0} {
		var phrase Phrase
		phrase.Reset(slices.Repeat([]*Set{setOf(7)}, length))
		got := 0
		for range 100 {
			if phrase.Step(7) {
				got++
			}
		}
		if got != want {
			t.Errorf("a phrase of %d words matched %d times, want %d", length, got, want)
		}
	}
}
