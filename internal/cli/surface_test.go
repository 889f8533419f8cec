package cli

import (
	"archive/tar"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Between them, the probes bring out every field and column. A released fact names its
// probe, so add probes but change none.
var (
	commandProbes = []string{
		"search s.cts mar --json --explain", "search s.cts --stdin",
		"grep s.cts mar --json -C 1", "grep s.cts roto --json -C 1", `grep s.cts "roto mar" --json`,
		"kwic s.cts mar --json", "kwic s.cts mar --csv",
		"collocates s.cts mar --min-freq 1 --json", "collocates s.cts mar --min-freq 1 --csv",
		"words s.cts --json", "words s.cts --csv",
		"words s.cts --by stem --json", "words s.cts --by stem --csv",
		"words s.cts --by suffix --json", "words s.cts --by suffix --csv",
		"ls s.cts --json", "ls s.cts --csv", "stats s.cts --json", "stats s.cts --sizes --json",
		"compare docs/a.txt --method scdc,arith-static --json",
		"search s.cts mar --json --matches --facet language", "fields s.cts --json", "fields s.cts --csv",
		"freq s.cts mar --by language --json", "freq s.cts mar --by language --csv",
		"ngrams s.cts --min-freq 1 --json", "ngrams s.cts --min-freq 1 --csv",
		"keywords s.cts --where path:*a.txt --min-freq 1 --json", "keywords s.cts --where path:*a.txt --min-freq 1 --csv",
	}
	requestProbes = []string{
		"search?q=mar", "search?q=%22mar", "suggest?q=cancoin", "forms?q=cant*",
		"concordance?q=mar", "concordance?q=mar&format=csv",
		"collocates?q=mar&min_freq=1", "collocates?q=mar&min_freq=1&format=csv",
		"dispersion?q=mar", "words", "words?format=csv", "words?by=stem", "words?by=stem&format=csv",
		"text?id=docs/a.txt&q=mar&offset=8&length=20", "text?id_base64=" + oddIDBase64,
		"documents", "stats", "stats?sizes=1",
		"site", "hints?q=mar%7Ccasa", "fields", "attributes", "search?q=mar&facet=language",
		"freq?q=mar&by=language", "freq?q=mar&by=language&format=csv", "ngrams?min_freq=1", "ngrams?min_freq=1&format=csv",
		"keywords?where=path:*a.txt&min_freq=1", "keywords?where=path:*a.txt&min_freq=1&format=csv",
	}
)

const (
	probeInput = "mar\n\"mar\n"
	// usualParameters are enough for any route to answer.
	usualParameters = "q=mar&id=docs/a.txt"
	// oddID is not UTF-8, and so brings out the fields for exact bytes.
	oddID       = "odd.tar/\xff.txt"
	oddIDBase64 = "b2RkLnRhci//LnR4dA=="
)

// surface is the set of facts about the program that a script can rely on.
type surface map[string]bool

func (s surface) add(format string, args ...any) { s[fmt.Sprintf(format, args...)] = true }

func observeSurface(t *testing.T) surface {
	inFolder(t, library)
	writeOddArchive(t)
	ctsearch(t, "index", "s.cts", "docs", "odd.tar", "--lang", "es", "--encoding", "utf-8").succeeds()

	s := surface{}
	root := newRoot(newConsole(nil, io.Discard, io.Discard))
	root.InitDefaultHelpCmd()
	s.addCommand(root.Name(), root)
	for _, probe := range commandProbes {
		o := ctsearchWith(t, input(probeInput), strings.Fields(probe)...)
		s.add("ctsearch %s: status %d", probe, o.status)
		s.addOutput(t, "ctsearch "+probe, o.out)
	}
	server := strings.TrimSuffix(serving(t, "s.cts"), "/")
	s.addRoutes(t, server)
	for _, probe := range requestProbes {
		status, body := fetch(t, server+"/api/"+probe, "")
		s.add("GET /api/%s: status %d", probe, status)
		s.addOutput(t, "GET /api/"+probe, body)
	}
	return s
}

// writeOddArchive uses an archive because not every file system takes such a name.
func writeOddArchive(t *testing.T) {
	const text = "el roto \xff mar\n\xff mar\n"
	var archive strings.Builder
	w := tar.NewWriter(&archive)
	must(t, w.WriteHeader(&tar.Header{Name: path.Base(oddID), Size: int64(len(text)), Format: tar.FormatGNU}))
	_, err := io.WriteString(w, text)
	must(t, errors.Join(err, w.Close()))
	writeFiles(t, map[string]string{"odd.tar": archive.String()})
}

// addCommand asks the parser and not the help, which leaves out hidden flags.
func (s surface) addCommand(name string, cmd *cobra.Command) {
	s.add("%s", name)
	for _, argument := range cmd.ValidArgs {
		s.add("%s %s", name, argument)
	}
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.NoOptDefVal == "" {
			s.add("%s --%s VALUE", name, f.Name)
		} else {
			s.add("%s --%s", name, f.Name)
		}
		if f.Shorthand != "" {
			s.add("%s -%s is --%s", name, f.Shorthand, f.Name)
		}
		if complete, ok := cmd.GetFlagCompletionFunc(f.Name); ok {
			values, _ := complete(cmd, nil, "")
			for _, value := range values {
				s.add("%s --%s=%s", name, f.Name, value)
			}
		}
	})
	for _, sub := range cmd.Commands() {
		for _, subName := range append([]string{sub.Name()}, sub.Aliases...) {
			s.addCommand(name+" "+subName, sub)
		}
	}
}

// addOutput adds the fields of JSON values, or the columns of CSV.
func (s surface) addOutput(t *testing.T, probe, output string) {
	if !strings.HasPrefix(output, "{") {
		header, _ := csv.NewReader(strings.NewReader(strings.TrimPrefix(output, "\ufeff"))).Read() // a failed probe has no columns
		for i, column := range header {
			s.add("%s: column %d is %s", probe, i+1, column)
		}
		return
	}
	for values := json.NewDecoder(strings.NewReader(output)); values.More(); {
		var object map[string]any
		must(t, values.Decode(&object))
		kind, _ := object["type"].(string) // grep has several kinds of line
		s.addFields(probe+": "+kind, object)
	}
}

func (s surface) addFields(place string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			s.addFields(place+"."+name, field)
		}
	case []any:
		for _, item := range value {
			s.addFields(place+"[]", item)
		}
	case float64:
		s.add("%s is a number", place)
	case nil:
		s.add("%s is null", place)
	default:
		s.add("%s is a %T", place, value)
	}
}

type apiParameter struct {
	Ref    string `json:"$ref"`
	Name   string
	Schema struct{ Enum []any }
}

type apiDescription struct {
	Paths map[string]struct {
		Get struct{ Parameters []apiParameter }
	}
	Components struct{ Parameters map[string]apiParameter }
}

// addRoutes takes the names from the API's description, and keeps those that the server
// acts on. A known parameter is one whose bad value shows outside the warnings.
func (s surface) addRoutes(t *testing.T, server string) {
	ask := func(route, parameter string) (status int, body string) {
		values, _ := url.ParseQuery(usualParameters)
		if name, value, given := strings.Cut(parameter, "="); given {
			values.Set(name, value)
		}
		status, body = fetch(t, server+route+"?"+values.Encode(), "")
		if answer, _, warns := strings.Cut(body, `,"warnings":[`); warns {
			body = answer + "}\n"
		}
		return status, body
	}
	status, _ := ask("/", "")
	s.add("GET /: status %d", status)
	status, body := ask("/api/openapi.json", "")
	s.add("GET /api/openapi.json: status %d", status)
	description := decode[apiDescription](t, body)
	for route, methods := range description.Paths {
		status, usual := ask(route, "")
		s.add("GET %s: status %d", route, status)
		for _, p := range methods.Get.Parameters {
			if p.Ref != "" {
				p = description.Components.Parameters[path.Base(p.Ref)]
			}
			if _, answer := ask(route, p.Name+"=nonsense"); answer != usual {
				s.add("GET %s reads %s", route, p.Name)
			}
			for _, value := range p.Schema.Enum {
				if status, _ := ask(route, fmt.Sprint(p.Name, "=", value)); status == http.StatusOK {
					s.add("GET %s takes %s=%v", route, p.Name, value)
				}
			}
		}
	}
}
