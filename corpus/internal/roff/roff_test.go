package roff

import (
	"errors"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

func extract(input string) (string, error) {
	var text strings.Builder
	out := flow.NewWriter(&text)
	err := errors.Join(Extract(out, strings.NewReader(input)), out.Close())
	return strings.TrimSuffix(text.String(), "\n"), err
}

// In these, "§" ends a line.
var examples = []struct{ name, input, out string }{
	{"page", `.\" no§.TH VER 1 2020§.SH "EL NOMBRE"§ver \- muestra \" no§algo§.TP§.B \-a§todo`, `VER(1)§EL NOMBRE§ver - muestra algo§-a§todo`},
	{"fonts", `\fBne\fPgri\f(BIt\f[]a \s-1AB\s0 \s12c§.BR ls (1),§.I "a ""b"""`, `negrita AB c ls(1), a "b"`},
	{"characters", `\('a\[~n]\[u00E9]\[u0065_0301] \(em \*(lqx\*(rq \e \(*b\[char65] a\&b\ c\(zz`, `áñéé — “x” \ βA ab c`},
	{"joined lines", `pala\§bra con\c§.B tinua`, `palabra continua`},
	{"unfilled", `.nf§a§b§.fi§c§d§§e`, `a§b§c d§e`},
	{"conditions", `.ie \n(.g .ds Q sí§.el .ds Q no§.if t \{\§no§.if n \{no\}§.\}§.if !'a'b' \*Q§.if (1>2):(3=3) \{\§dos§.\}`, `sí dos`},
	{"definitions", `.de Par§(\\$2 \\$1)§..§.ig§no§..§.Par a "b c"§.IX no§.de Yo§.Yo§..§.Yo`, `(b c a)`},
	{"other names", `.rn SH Sh§.als Bo B§.Sh UNO§.Bo dos`, `UNO§dos`},
	{"motions", `a\h'-\w'x'u'b\v'1'\h'2n'c`, `ab c`},
	{"links", `.UR https://example.org§sitio§.UE .`, `sitio <https://example.org>.`},
	{"table", `.TS§tab(:);§l l.§a:b§_§c:T{§.B d§e§T}:f§.TE§g`, "a\tb§c\td e\tf§g"},
	{"alias", `.so man1/ver.1`, `ver(1)`},
	{"mdoc", `.Dd hoy§.Dt VER 1§.Sh NOMBRE§.Nm ver§.Nd muestra§.Pp§.Nm§.Op Fl a Ar ruta§.Xr ls 1 ,`, `VER(1)§NOMBRE§ver - muestra§ver [-a ruta] ls(1),`},
}

func lines(text string) string { return strings.ReplaceAll(text, "§", "\n") }

func TestExtract(t *testing.T) {
	for _, c := range examples {
		if got, err := extract(lines(c.input)); got != lines(c.out) || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, lines(c.out))
		}
	}
}

func TestRunawayDefinitionsAreRefused(t *testing.T) {
	padding := strings.Repeat("x", 1000)
	for _, input := range []string{`.ds a \*a\*a\*a` + padding + `§\*a`, `.de a§.a§.a§.a§` + padding + `§..§.a`} {
		if _, err := extract(lines(input)); !errors.Is(err, errExpansion) {
			t.Errorf("%.20q: got %v", input, err)
		}
	}
}

func TestSniff(t *testing.T) {
	for head, want := range map[string]bool{
		`'\" t§.TH A 1`: true, `§.Dd hoy§.Dt A 1`: true, `.so man1/a.1`: true,
		`... y luego`: false, `.clase { color: red }`: false, `Escriba:§.TH A 1`: false,
	} {
		if Sniff([]byte(lines(head))) != want {
			t.Errorf("%q: want %v", head, want)
		}
	}
}

func FuzzExtract(f *testing.F) {
	for _, c := range examples {
		f.Add(lines(c.input))
	}
	f.Fuzz(func(t *testing.T, input string) {
		if text, _ := extract(input); strings.Contains(text, "  ") || strings.Contains(text, "\n\n") {
			t.Errorf("stray white space in %q", text)
		}
	})
}
