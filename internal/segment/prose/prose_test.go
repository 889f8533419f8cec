package prose

import (
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/tokenize"
)

func TestSigns(t *testing.T) {
	const text = "\ufeff...»,\u00a0--¿¡!! \xff❤\ufe0f\n"
	var got []string
	for start, end := range Signs([]byte(text)) {
		got = append(got, text[start:end])
	}
	if want := "... » , -- ¿ ¡ ! ! ❤\ufe0f"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// In these, | ends a sentence and ¶ a paragraph.
func TestBreaks(t *testing.T) {
	for _, want := range []string{
		"Vio el mar.| Azul era, sí, que lo vio el Sr. Gil con la SRA. Paz y D. J. Ruiz.",
		"—¿Vienes? —dijo—.| ¡Ay!, no… pero sí...| «Bueno.»| (Sale.)| ¿Y qué?|—Nada",
		"Son 3.14 en la pág. 5, p. ej. aquí, etc. y más, etc.| Fin.| y luego",
		"« Viens ! »| Il vint, M. Dupont aussi . . .| Oui",
		"Título¶\n\nUna frase que\nsigue.¶\nOtra del Dr.\nPaz\r¶\n \r\ny más",
		"你好。|再见",
	} {
		text := []byte(strings.NewReplacer("|", "", "¶", "").Replace(want))
		got, done, words := "", 0, tokenize.Words(nil, text)
		for i := 1; i < len(words); i++ {
			a, b := words[i-1], words[i]
			if level, at := Break(text[a.Start:a.End], text[a.End:b.Start], text[b.Start:b.End]); level != Nothing {
				got, done = got+string(text[done:a.End+at])+[]string{Sentence: "|", Paragraph: "¶"}[level], a.End+at
			}
		}
		if got += string(text[done:]); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}
