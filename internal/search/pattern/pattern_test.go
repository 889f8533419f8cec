package pattern

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// sliceCursor counts its moves, and remembers any that Cursor does not allow.
type sliceCursor struct {
	keys         [][]byte
	at           int
	seeks, nexts int
	misused      bool
}

func (c *sliceCursor) Seek(key []byte) bool {
	if c.seeks++; c.seeks > 1 && (c.at == len(c.keys) || bytes.Compare(key, c.Key()) <= 0) {
		c.misused = true
	}
	hop := 1
	for c.at+hop < len(c.keys) && bytes.Compare(c.keys[c.at+hop], key) < 0 {
		c.at, hop = c.at+hop, 4*hop
	}
	skipped, _ := slices.BinarySearchFunc(c.keys[c.at:min(c.at+hop, len(c.keys))], key, bytes.Compare)
	c.at += skipped
	return c.at < len(c.keys)
}

func (c *sliceCursor) Next() bool {
	c.misused = c.misused || c.seeks == 0 || c.at == len(c.keys)
	c.nexts++
	c.at++
	return c.at < len(c.keys)
}

func (c *sliceCursor) Key() []byte { return c.keys[c.at] }

func sortedKeys(words []string) (keys [][]byte) {
	slices.Sort(words)
	for _, word := range slices.Compact(words) {
		keys = append(keys, []byte(word))
	}
	return keys
}

func walked(p *Pattern, c *sliceCursor) (words []string) {
	p.Walk(c, func() { words = append(words, string(c.Key())) })
	return words
}

// alphabet has characters of each length in UTF-8, the neighbours of the
// surrogates, and the last code point.
var alphabet = []rune("aaabbbccñ1я東\ud7ff\ue000\U0010ffff")

func randomText(random *rand.Rand, letters []rune, maxLength int) string {
	text := make([]rune, random.IntN(maxLength+1))
	for i := range text {
		text[i] = letters[random.IntN(len(letters))]
	}
	return string(text)
}

func randomKeys(random *rand.Rand) [][]byte {
	words := make([]string, random.IntN(1200))
	for i := range words {
		words[i] = randomText(random, alphabet, 6)
		if i%100 == 0 {
			words[i] += strings.Repeat("a", maxTrail-3) + randomText(random, alphabet, 2)
		}
	}
	return sortedKeys(words)
}

// check compares Match, Walk and Needle with want, and returns how many keys match.
func check(t *testing.T, name string, p *Pattern, keys [][]byte, want func(string) bool) int {
	t.Helper()
	var matches []string
	literal, atEnd := p.Needle()
	for _, key := range keys {
		wanted := want(string(key))
		if p.Match(key) != wanted {
			t.Fatalf("%q: Match(%q) = %v", name, key, !wanted)
		}
		if !wanted {
			continue
		}
		matches = append(matches, string(key))
		if !bytes.Contains(key, literal) || atEnd && !bytes.HasSuffix(key, literal) {
			t.Fatalf("%q: the needle %q, %v loses %q", name, literal, atEnd, key)
		}
	}
	c := &sliceCursor{keys: keys}
	if got := walked(p, c); !slices.Equal(got, matches) || c.misused {
		t.Fatalf("%q: Walk found %q, want %q; cursor misused: %v", name, got, matches, c.misused)
	}
	return len(matches)
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func randomExpression(random *rand.Rand, depth int) string {
	atoms := []string{
		"a", "b", "c", "ñ", "東", "ab", ".", ".*", "[ab]", "[^a]", "[a-z]", "[а-я]", `[^\d]`, "[]a-]", "[[:digit:]ñ]",
		`\d`, `\D`, `\pL`, `\p{Han}`, `\b`, `\B`, "^", "$", "(?i:b)", `\x61`, `\142`, `\x{10ffff}`, `\Qab\E`, "",
	}
	if depth == 0 {
		return atoms[random.IntN(len(atoms))]
	}
	left, right := randomExpression(random, depth-1), randomExpression(random, random.IntN(depth))
	switch random.IntN(4) {
	case 0:
		return "(" + left + "|" + right + ")"
	case 1:
		return "(?:" + left + ")" + []string{"*", "+", "?", "{2}", "{1,3}", "+?"}[random.IntN(6)] + right
	}
	return left + right
}

func TestPatternsAgreeWithNaiveMatchers(t *testing.T) {
	type example struct {
		name    string
		pattern *Pattern
		want    func(string) bool
	}
	generators := map[string]func(*testing.T, *rand.Rand) example{
		"prefix": func(_ *testing.T, random *rand.Rand) example {
			prefix := randomText(random, alphabet, 3)
			return example{prefix, Prefix(prefix), func(key string) bool { return strings.HasPrefix(key, prefix) }}
		},
		"range": func(_ *testing.T, random *rand.Rand) example {
			low, high := randomText(random, alphabet, 3), randomText(random, alphabet, 3)
			if isNumber(low) {
				low += "a"
			}
			return example{low + " " + high, Range(low, high), func(key string) bool {
				return slices.Compare([]rune(low), []rune(key)) <= 0 && (high == "" || slices.Compare([]rune(key), []rune(high)) <= 0)
			}}
		},
		"fuzzy": func(_ *testing.T, random *rand.Rand) example {
			word, distance := randomText(random, alphabet, 6), random.IntN(MaxDistance+1)
			if random.IntN(8) == 0 {
				word = strings.Repeat("a", maxTrail-random.IntN(4))
			}
			return example{word, Fuzzy(word, distance), func(key string) bool {
				return editDistance([]rune(word), []rune(key)) <= distance
			}}
		},
		"wildcard": func(_ *testing.T, random *rand.Rand) example {
			text := randomText(random, append([]rune("****??????"), alphabet...), 6)
			source := strings.NewReplacer("*", ".*", "?", ".").Replace(text)
			return example{text, Wildcard(text), regexp.MustCompile("^" + source + "$").MatchString}
		},
		"regexp": func(t *testing.T, random *rand.Rand) example {
			source := randomExpression(random, 3)
			return example{source, mustRegexp(t, source), regexp.MustCompile("^(?:" + source + ")$").MatchString}
		},
	}
	for name, generate := range generators {
		t.Run(name, func(t *testing.T) {
			random, matches := rand.New(rand.NewPCG(1, 2)), 0
			for range 20 {
				keys := randomKeys(random)
				for range 40 {
					e := generate(t, random)
					matches += check(t, e.name, e.pattern, keys, e.want)
				}
			}
			if matches < 1000 {
				t.Errorf("only %d matches were compared", matches)
			}
		})
	}
}

// everyWord returns all words of four letters from a to p.
func everyWord() [][]byte {
	keys := make([][]byte, 1<<16)
	for i := range keys {
		keys[i] = []byte{'a' + byte(i>>12), 'a' + byte(i>>8&15), 'a' + byte(i>>4&15), 'a' + byte(i&15)}
	}
	return keys
}

func TestWalkSkips(t *testing.T) {
	keys := everyWord()
	for name, p := range map[string]*Pattern{
		"prefix":          Prefix("ca"),
		"range":           Range("lado", "lodo"),
		"fuzzy":           Fuzzy("cama", 1),
		"fuzzy 2":         Fuzzy("cama", 2),
		"one letter":      Wildcard("?a?a"),
		"head and star":   Wildcard("cam*"),
		"alternatives":    mustRegexp(t, "(ca|pe)[d-f]+"),
		"any first":       mustRegexp(t, ".ama"),
		"ignoring case":   mustRegexp(t, "(?i)cama"),
		"between anchors": mustRegexp(t, "^ca.a$"),
	} {
		c := &sliceCursor{keys: keys}
		matches := len(walked(p, c))
		if moves := c.seeks + c.nexts; matches == 0 || moves > 3*matches+2 {
			t.Errorf("%s: %d moves for %d matches", name, moves, matches)
		}
	}
}

func TestNeedle(t *testing.T) {
	for i, test := range []struct {
		pattern *Pattern
		literal string
		atEnd   bool
	}{
		{Wildcard("*cion"), "cion", true},
		{Wildcard("*enc*"), "enc", false},
		{Wildcard("?*abl?*s"), "abl", false},
		{Wildcard("?????mente"), "mente", true},
		{Wildcard("*"), "", false},
		{Wildcard("?asa"), "", false},
		{Wildcard("ca*cion"), "", false},
		{mustRegexp(t, ".*mente"), "mente", true},
		{mustRegexp(t, "^([a-z]+)Ción$"), "cion", true},
		{mustRegexp(t, ".+ador(es)?"), "ador", false},
		{mustRegexp(t, "a*mente"), "", false},
		{mustRegexp(t, ".*a|b"), "", false},
		{Fuzzy("casa", 1), "", false},
	} {
		if literal, atEnd := test.pattern.Needle(); string(literal) != test.literal || atEnd != test.atEnd || (literal == nil) != (test.literal == "") {
			t.Errorf("case %d: Needle() = %q, %v, want %q, %v", i, literal, atEnd, test.literal, test.atEnd)
		}
	}
}

func TestWalkEndsOnKeysThatAreNotUTF8(t *testing.T) {
	keys := sortedKeys([]string{"a\xff", "c\xf5sa", "casa", "\xfe", "\xff\xff"})
	for _, p := range []*Pattern{Fuzzy("cas", 1), Wildcard("?as?"), mustRegexp(t, ".as.")} {
		c := &sliceCursor{keys: keys}
		if got := walked(p, c); !slices.Equal(got, []string{"casa"}) || c.misused {
			t.Errorf("found %q; cursor misused: %v", got, c.misused)
		}
	}
}

func TestConcurrentWalks(t *testing.T) {
	keys := everyWord()
	for _, p := range []*Pattern{Fuzzy("cama", 2), Wildcard("?a*a"), mustRegexp(t, ".*a.b")} {
		want := walked(p, &sliceCursor{keys: keys})
		var walks sync.WaitGroup
		for range 4 {
			walks.Go(func() {
				if got := walked(p, &sliceCursor{keys: keys}); !slices.Equal(got, want) {
					t.Errorf("found %d words, want %d", len(got), len(want))
				}
			})
		}
		walks.Wait()
	}
}

func TestARangeOfNumbersGoesByValue(t *testing.T) {
	keys := sortedKeys(strings.Fields("0 2 08 9 10 18a 186 1799 1800 1850 1850s 1899 18500 a"))
	for ends, want := range map[[2]string]string{{"1800", "1899"}: "1800 1850 1899", {"1", "3"}: "2", {"8", "200"}: "08 9 10 186"} {
		check(t, ends[0], Range(ends[0], ends[1]), keys, func(key string) bool { return slices.Contains(strings.Fields(want), key) })
		if RunsBackwards(ends[0], ends[1]) || !RunsBackwards(ends[1], ends[0]) {
			t.Errorf("%q runs the wrong way", ends)
		}
	}
}
