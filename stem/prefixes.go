package stem

import (
	"slices"
	"strings"
)

// Prefixes returns the folded prefixes under which the words with a stem are
// found: if Stem(lang, w) == stem, the folded form of w starts with one of them.
// They are sorted and none starts with another, so their ranges of a sorted
// vocabulary are disjoint. Words with other stems lie in those ranges too.
func Prefixes(lang Language, stem string) []string {
	prefixes := []string{stem}
	if !lang.hasStemmer() {
		return prefixes
	}
	if g := grammars[lang]; g != nil {
		return disjointPrefixes(g.stemmer().prefixes(stem))
	}
	for _, r := range snowballRewrites[lang] {
		if root, ok := strings.CutSuffix(stem, r.inStem); ok {
			prefixes = append(prefixes, root+r.inWord)
		}
	}
	return disjointPrefixes(prefixes)
}

// FamilyPrefixes is [Prefixes] for a folded word and all the stems of its [Family] at once.
func FamilyPrefixes(lang Language, folded string, stems []string) []string {
	prefixes := []string{folded}
	for _, stem := range stems {
		prefixes = append(prefixes, Prefixes(lang, stem)...)
	}
	return disjointPrefixes(prefixes)
}

// disjointPrefixes sorts prefixes and drops those that start with another.
func disjointPrefixes(prefixes []string) []string {
	slices.Sort(prefixes)
	disjoint := prefixes[:1]
	for _, prefix := range prefixes[1:] {
		if !strings.HasPrefix(prefix, disjoint[len(disjoint)-1]) {
			disjoint = append(disjoint, prefix)
		}
	}
	return disjoint
}

// A rewrite says that where a stem ends in inStem, its word may have inWord.
// Both are folded.
type rewrite struct{ inStem, inWord string }

// snowballRewrites lists every replacement in the Snowball algorithms that
// leaves something other than a prefix of the folded word.
var snowballRewrites = [English + 1][]rewrite{
	Spanish:    {{"ent", "encia"}},
	Portuguese: {{"ent", "encia"}},
	Italian:    {{"ent", "enz"}},
	Romanian:   {{"ist", "ism"}},
	French: {
		{"ent", "ence"}, {"ent", "emment"}, {"ant", "amment"},
		{"eux", "eus"}, {"al", "aux"}, {"abl", "abilit"}, {"iqu", "ic"}, {"i", "y"},
	},
	English: {
		{"i", "y"}, {"e", "ing"}, {"nce", "nci"}, {"nce", "ncy"},
		{"ble", "bli"}, {"ble", "bly"}, {"ble", "bilit"}, {"bl", "bilit"},
		{"ate", "ation"}, {"ate", "ator"}, {"ize", "ization"}, {"ive", "ivit"},
		{"die", "dying"}, {"lie", "lying"}, {"tie", "tying"}, {"sky", "skies"},
	},
}
