package jsontext

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func decode[T any](t *testing.T, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatalf("%q: %v", data, err)
	}
	return value
}

func checkString(t *testing.T, text string) {
	t.Helper()
	want := []byte(text)
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			want[at] = '?'
		}
	}
	encoded := AppendString(nil, text)
	if got := decode[string](t, encoded); got != string(want) {
		t.Fatalf("%q became %s, which reads as %q", text, encoded, got)
	}
	if bytes.ContainsFunc(encoded, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }) {
		t.Fatalf("%q is left with a control character or a line end: %q", text, encoded)
	}
	if fromBytes := AppendString([]byte("x"), []byte(text)); string(fromBytes) != "x"+string(encoded) {
		t.Fatalf("%q gives %s as bytes and %s as a string", text, fromBytes, encoded)
	}
}

func TestStringWithEveryByteAtEveryPlace(t *testing.T) {
	for b := range 256 {
		for at := range 19 {
			text := bytes.Repeat([]byte("a"), 19)
			text[at] = byte(b)
			checkString(t, string(text))
		}
	}
}

func TestRandomStrings(t *testing.T) {
	pieces := []string{
		"a", "plain text", " ", "!", "~", `"`, `\`, "\n", "\r", "\t", "\x00", "\x7f", "\u0085", "\u00a0", "ñ", "\u07ff",
		"€", "\u2028", "\u2029", "\ufffd", "😀", "\xc3", "\x80", "\xff", "\xc0\xaf", "\xed\xa0\x80", "\xf0\x9f",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		var text strings.Builder
		for range random.IntN(12) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		checkString(t, text.String())
	}
}

func TestID(t *testing.T) {
	for id, want := range map[string]string{
		"año":    `"id":"año"`,
		"a\xf1o": `"id":"a?o","id_base64":"YfFv"`,
	} {
		if got := string(AppendID(nil, id)); got != want {
			t.Errorf("AppendID(%q) = %s, want %s", id, got, want)
		}
	}
}

func TestFloatKeepsSixDigits(t *testing.T) {
	values := []float64{0, 0.1, 0.0999999, 0.9999999, 1, 1.000001, 999_999.9999999, 1e6, 1e21, -2.5}
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		values = append(values, math.Pow(10, 18*random.Float64()-9))
	}
	for _, value := range values {
		encoded := AppendFloat(nil, value)
		if got := decode[float64](t, encoded); math.Abs(got-value) > 5.01e-6*math.Abs(value) {
			t.Fatalf("%v became %s", value, encoded)
		}
	}
}

func TestRanges(t *testing.T) {
	for _, ranges := range [][][2]int{nil, {{0, 3}}, {{4, 10}, {8, math.MaxInt}}} {
		if got := decode[[][2]int](t, AppendRanges(nil, ranges)); got == nil || !slices.Equal(got, ranges) {
			t.Errorf("%v came back as %#v", ranges, got)
		}
	}
}
