package flow

import (
	"strings"
	"testing"
)

func TestLayout(t *testing.T) {
	long := strings.Repeat("ñ", flushSize)
	for _, c := range []struct {
		name  string
		steps []any // a string is text, and nil is a Join
		want  string
	}{
		{"nothing", []any{Line, " \n"}, ""},
		{"white space", []any{" a\u00a0\n b\ufeffc "}, "a bc\n"},
		{"the greatest gap wins", []any{"a", Space, Line, Cell, "b", Cell, " c"}, "a\nb\tc\n"},
		{"only words are parted", []any{"a", Part, "b", Part, "."}, "a b.\n"},
		{"a broken word", []any{"ca\n", nil, " sa"}, "casa\n"},
		{"a hyphen keeps its line end", []any{"ca- ", nil, " sa"}, "ca-\nsa\n"},
		{"a broken word across a flush", []any{long + "\u00ad", nil, "a"}, long + "\u00ad\na\n"},
	} {
		var got strings.Builder
		w := NewWriter(&got)
		for _, step := range c.steps {
			switch step := step.(type) {
			case string:
				w.Text([]byte(step))
			case Gap:
				w.Gap(step)
			default:
				w.Join()
			}
		}
		if err := w.Close(); err != nil || got.String() != c.want {
			t.Errorf("%s: got %.40q, %v; want %.40q", c.name, got.String(), err, c.want)
		}
	}
}
