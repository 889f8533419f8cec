package message

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestArgumentsAreNamedAndStayText(t *testing.T) {
	sentinel := errors.New("kind")
	err := CQLQuoteUnclosed.With("{sign}").Under(sentinel)
	m, found := Of(err)
	if !found || !errors.Is(err, sentinel) || m.Code != "cql_quote_unclosed" || !maps.Equal(m.Args, map[string]string{"sign": "{sign}"}) {
		t.Errorf("got %+v", m)
	}
	if want := `this quote is never closed; add {sign}, or write \{sign} for the sign itself`; err.Error() != want {
		t.Errorf("got %s", err)
	}
}

// A call that names a code gives its values after it, or else passes the code on without any.
func TestEveryMessageIsUsedWithItsArguments(t *testing.T) {
	codes, own := map[string]Code{}, must(filepath.Glob("*.go"))
	for _, path := range own {
		for _, found := range regexp.MustCompile(`(\w+) += define\("(\w+)"`).FindAllStringSubmatch(string(must(os.ReadFile(path))), -1) {
			codes[found[1]] = Code(found[2])
		}
	}
	if len(codes) != len(english) || len(codes) < 100 {
		t.Fatalf("%d names have %d codes", len(codes), len(english))
	}
	unused := maps.Clone(codes)
	nameOf := func(node ast.Node) string {
		if s, is := node.(*ast.SelectorExpr); is {
			if pkg, is := s.X.(*ast.Ident); is && pkg.Name == "message" && codes[s.Sel.Name] != "" {
				return s.Sel.Name
			}
		}
		return ""
	}
	check := func(name string, given int) {
		if wanted := len(codes[name].With(make([]any, 9)...).Args); name != "" && given != wanted {
			t.Errorf("%s takes %d arguments, and is given %d", name, wanted, given)
		}
	}
	inspect := func(node ast.Node) bool {
		delete(unused, nameOf(node))
		if call, is := node.(*ast.CallExpr); is {
			if method, is := call.Fun.(*ast.SelectorExpr); is && method.Sel.Name == "With" {
				check(nameOf(method.X), len(call.Args))
			} else if is && slices.Contains([]string{"fail", "refuse", "Refuse"}, method.Sel.Name) {
				for i, arg := range call.Args {
					check(nameOf(arg), len(call.Args)-i-1)
				}
			}
		}
		return true
	}
	must(0, filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") && strings.Contains(string(must(os.ReadFile(path))), "message.") {
			ast.Inspect(must(parser.ParseFile(token.NewFileSet(), path, nil, 0)), inspect)
		}
		return err
	}))
	if len(unused) > 0 {
		t.Errorf("nothing uses %v", slices.Sorted(maps.Keys(unused)))
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
