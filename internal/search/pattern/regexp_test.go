package pattern

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
)

func mustRegexp(t testing.TB, source string) *Pattern {
	t.Helper()
	p, err := Regexp(source)
	if err != nil {
		t.Fatalf("%q: %v", source, err)
	}
	return p
}

func TestRegexpFoldsItsLiterals(t *testing.T) {
	for _, test := range []struct{ source, matches, misses string }{
		{`Canci[óo]n`, "cancion", "canciones ocancion"},
		{`œuvre`, "oeuvre", "uvre"},
		{`cœ+ur`, "coeur coeoeur", "coeeur"},
		{`c[œa]ur`, "coeur caur", "cour"},
		{`[À-Ü]`, "a ae c ñ u", "b z"},
		{`[A-C]|Ñ`, "a c ñ", "d n"},
		{"an\u0303o", "año", "ano"},
		{`a[a-z]o`, "ano", "año"},
		{`a[^É]o`, "ano año", "aeo"},
		{`[^A-Zñ]`, "1 я", "a z ñ"},
		{`[^œ]+`, "oe", ""},
		{`[É-]`, "e", "f"},
		{`[\x{100}-\x{10ffff}]`, "я", "a"},
		{`a\w+`, "año a1 aя", "a"},
		{`[[:alpha:]][[:lower:]][[:alnum:]]`, "ñññ añ1", "1ñ1"},
		{`\W|[\W]|[^\w]`, "", "ñ w"},
		{`\PL`, "1", "a"},
		{`\x41\x{D3}\101\QÉ\E`, "aoae", ""},
		{`(?P<Name>É)(?U:S{2})`, "ess", "es"},
		{`Novel·la`, "novella", ""},
	} {
		p := mustRegexp(t, test.source)
		for want, keys := range map[bool]string{true: test.matches, false: test.misses} {
			for key := range strings.FieldsSeq(keys) {
				if p.Match([]byte(key)) != want {
					t.Errorf("/%s/ on %q = %v", test.source, key, !want)
				}
			}
		}
	}
}

func TestRegexpRefusals(t *testing.T) {
	for _, source := range []string{
		strings.Repeat("a", MaxRegexpSize+1),
		"(abcdefgh){1000}",
		strings.Repeat(`[\x{4e00}-\x{6d00}]`, 9),
	} {
		if _, err := Regexp(source); !errors.Is(err, errTooLarge) {
			t.Errorf("%.30q: %v", source, err)
		}
	}
	var invalid *syntax.Error
	for _, source := range []string{`\p{Lu}\pL+`, `[[:upper:]]a`} {
		if _, err := Regexp(source); !errors.As(err, &invalid) || invalid.Code != ErrUpperCase {
			t.Errorf("%q: %v", source, err)
		}
	}
	if _, err := Regexp("(É"); !errors.As(err, &invalid) || invalid.Expr != "(É" {
		t.Errorf("the error does not quote what was typed: %v", err)
	}
}

func TestExponentialRegexpStaysWithinItsMemory(t *testing.T) {
	const source = "[ab]*a[ab]{18}"
	random := rand.New(rand.NewPCG(3, 4))
	words := make([]string, 1500)
	for i := range words {
		words[i] = randomText(random, []rune("ab"), 60)
	}
	long := strings.Join(words[:600], "")
	p := mustRegexp(t, source)
	check(t, source, p, sortedKeys(append(words, long+"a"+strings.Repeat("b", 18))), regexp.MustCompile("^"+source+"$").MatchString)

	d := newDFA(p.matcher.(*expression).program)
	if d.match([]byte(long)); len(d.nodes) > maxDFABytes/nodeBytes {
		t.Errorf("%d states are kept", len(d.nodes))
	}
}

// FuzzRegexp checks that folding keeps a valid expression valid, and keeps the
// meaning of one that has nothing to fold.
func FuzzRegexp(f *testing.F) {
	for _, seed := range []string{`[^]a-c\d-]+\b`, `(?i:[[:alpha:]É])\Qa.\E{2}`, `\x{f1}\0|\pL\P{Lu}`, `(?P<n>a)[\--a\141]`} {
		f.Add(seed)
	}
	keys := sortedKeys(strings.Fields("0 1 a a1 aa ab abc b ba c d x z ñ añ"))
	foldable := regexp.MustCompile(`[^ -@\[-~]|\\[wx0-7]|-[A-~]|\[:`)
	f.Fuzz(func(t *testing.T, source string) {
		p, err := Regexp(source)
		reference, invalid := regexp.Compile(source)
		if refused, is := errors.AsType[*syntax.Error](err); is && refused.Code == ErrUpperCase || errors.Is(err, errTooLarge) || invalid != nil || !norm.NFC.IsNormalString(source) {
			return
		}
		if err != nil {
			t.Fatalf("%q: %v", source, err)
		}
		want := func(key string) bool { return p.Match([]byte(key)) }
		if !foldable.MatchString(source) {
			reference.Longest()
			want = func(key string) bool { return reference.FindString(key) == key }
		}
		check(t, source, p, keys, want)
	})
}
