package cli

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// library is small enough to work out every answer by eye.
var library = map[string]string{
	"docs/a.txt": "El mar, la mar.\nUna canción\nde cuna\ny otra Canción\nsin mar\n\nEl niño cantaba\n",
	"docs/b.txt": "él comió junto al mar",
	"docs/c.txt": "Cantaban en la casa\n",
}

// inFolder moves the test to a new folder with those files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	writeFiles(t, files)
}

// inLibrary is inFolder with the library, indexed as s.cts.
func inLibrary(t *testing.T) {
	t.Helper()
	inFolder(t, library)
	ctsearch(t, "index", "s.cts", "docs", "--lang", "es").succeeds()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(name), 0o777))
		must(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func readFiles(t *testing.T, dir string) map[string]string {
	t.Helper()
	files, folder := make(map[string]string), os.DirFS(dir)
	must(t, fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		files[name] = string(data)
		return err
	}))
	return files
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return value
}

func lines(each ...string) string { return strings.Join(each, "\n") + "\n" }

// outcome is what one command line did.
type outcome struct {
	t             *testing.T
	args          []string
	status        int
	out, messages string
}

// setting changes the console of a run.
type setting func(*console)

func input(text string) setting { return func(c *console) { c.in = strings.NewReader(text) } }
func onTerminal(c *console)     { c.terminal = true }
func inColour(c *console)       { c.terminal, c.colour = true, true }

func ctsearch(t *testing.T, args ...string) outcome { return ctsearchWith(t, input(""), args...) }

func ctsearchWith(t *testing.T, set setting, args ...string) outcome {
	var out, messages strings.Builder
	c := newConsole(strings.NewReader(""), &out, &messages)
	set(c)
	status := run(t.Context(), c, args)
	return outcome{t, args, status, out.String(), messages.String()}
}

func (o outcome) exits(status int) outcome {
	o.t.Helper()
	if o.status != status {
		o.t.Fatalf("%q: status %d, want %d\n%s%s", o.args, o.status, status, o.out, o.messages)
	}
	return o
}

func (o outcome) succeeds() outcome {
	o.t.Helper()
	return o.exits(0)
}

func (o outcome) prints(want string) outcome {
	o.t.Helper()
	if o.out != want {
		o.t.Errorf("%q printed\n%q, want\n%q", o.args, o.out, want)
	}
	return o
}

func (o outcome) shows(part string) outcome {
	o.t.Helper()
	if !strings.Contains(o.out, part) {
		o.t.Errorf("%q printed %q, which lacks %q", o.args, o.out, part)
	}
	return o
}

func (o outcome) says(part string) outcome {
	o.t.Helper()
	if !strings.Contains(o.messages, part) {
		o.t.Errorf("%q said %q, which lacks %q", o.args, o.messages, part)
	}
	return o
}

func (o outcome) saysNothing() {
	o.t.Helper()
	if o.messages != "" {
		o.t.Errorf("%q said %q", o.args, o.messages)
	}
}

// fails expects status 2, no results, and one line with the cause.
func (o outcome) fails(cause string) {
	o.t.Helper()
	o.exits(2).prints("").says(cause)
	if !strings.HasPrefix(o.messages, "ctsearch: ") || strings.Count(o.messages, "\n") != 1 {
		o.t.Errorf("%q said %q, which is not one line", o.args, o.messages)
	}
}
