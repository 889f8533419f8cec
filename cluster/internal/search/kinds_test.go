package search

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	_ "github.com/ctsearch/ctsearch/index" // as every node does
)

// On one machine a question works without being registered, so only the source can tell.
func TestEveryQuestionIsRegistered(t *testing.T) {
	registered := map[string]bool{}
	for _, kind := range kinds() {
		registered[strings.TrimPrefix(kind.Question.String(), "*")] = true
	}
	answer, found := regexp.MustCompile(`(?m)^func \((?:\w+ )?\*?(\w+)[^)]*\) Answer\((?:\w+ )?\*(?:\w+\.)?Searcher\)`), 0
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for _, method := range answer.FindAllSubmatch(source, -1) {
			found++
			if name := filepath.Base(filepath.Dir(path)) + "." + string(method[1]); !registered[name] {
				t.Errorf("%s: no node can answer %s without eval.Register", path, name)
			}
		}
		return err
	})
	if err != nil || found < len(registered) {
		t.Errorf("found %d questions of %d: %v", found, len(registered), err)
	}
}

func TestEveryQuestionAndAnswerIsPlainData(t *testing.T) {
	seen := map[reflect.Type]bool{}
	var check func(place string, of reflect.Type)
	check = func(place string, of reflect.Type) {
		if seen[of] || place == "the answer to concord.sortKeys.work" { // which is cleared before it is sent
			return
		}
		switch seen[of] = true; of.Kind() {
		case reflect.Struct:
			for field := range of.Fields() {
				check(place+"."+field.Name, field.Type)
			}
		case reflect.Map:
			check(place, of.Key())
			check(place, of.Elem())
		case reflect.Array, reflect.Slice, reflect.Pointer:
			check(place, of.Elem())
		case reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer, reflect.Complex64, reflect.Complex128:
			t.Errorf("%s is a %v, which cannot cross to a node", place, of)
		}
	}
	for _, kind := range kinds() {
		check(kind.Question.String(), kind.Question)
		check("the answer to "+kind.Question.String(), kind.Partial)
	}
	check("request", reflect.TypeFor[request]())
	check("answer", reflect.TypeFor[answer]())
}
