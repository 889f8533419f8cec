package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	typedWord    = regexp.MustCompile(`'[^']*'|\S+`)
	lineEndSpace = regexp.MustCompile(`(?m)[ \r]+$`)
)

func TestTheGuideShowsWhatItsCommandsPrint(t *testing.T) {
	guide, err := os.ReadFile("../../docs/guide.md")
	must(t, err)
	files := map[string]string{}
	for _, name := range []string{"docs/catalogue.csv", "docs/la-llave.xml"} {
		data, err := os.ReadFile("../../" + name)
		must(t, err)
		files[name] = string(data)
	}
	for name, text := range readFiles(t, "../../samples") {
		files["samples/"+name] = text
	}
	inFolder(t, files)

	commands := 0
	for _, block := range consoleBlock.FindAllStringSubmatch(lineEndSpace.ReplaceAllString(string(guide), ""), -1) {
		for _, step := range strings.Split(block[1], "$ ctsearch ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			args := typedWord.FindAllString(command, -1)
			for i, arg := range args {
				args[i] = strings.Trim(arg, "'")
			}
			printed := lineEndSpace.ReplaceAllString(ctsearchWith(t, onTerminal, args...).succeeds().out, "")
			if printed != shown {
				t.Errorf("ctsearch %s\nprints\n%sbut the guide shows\n%s", command, printed, shown)
			}
			commands++
		}
	}
	if want := strings.Count(string(guide), "\n$ "); commands != want || commands == 0 {
		t.Errorf("ran %d of the guide's %d commands", commands, want)
	}
}
