package cli

import (
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/coder/compare"
)

func TestCompareTable(t *testing.T) {
	inFolder(t, map[string]string{"a.txt": refrain, "empty": ""})
	out := ctsearch(t, "compare", "a.txt", "empty").succeeds().shows("a.txt: 1,600 bytes\n").shows("\n\nempty: 0 bytes\n").out
	rows := []string{
		`entropy +order 0 +\d+ +\d+\.\d%`,
		`etdc +spaceless +\d+ +[\d.]+% +350 +21\.9% +[\d.]+ +[\d.]+  yes`,
		`ppmc +witten +\d+ +[\d.]+% +[\d.]+ +[\d.]+  no`,
		`lzw +13 +0\.0 +0\.0  no`,
	}
	for _, method := range compare.Methods() {
		rows = append(rows, method+" .*")
	}
	for _, row := range rows {
		if !regexp.MustCompile("(?m)^" + row + "$").MatchString(out) {
			t.Errorf("no row is like %s in\n%s", row, out)
		}
	}
}

func TestCompareJSONOfChosenMethods(t *testing.T) {
	inFolder(t, map[string]string{"a.txt": refrain})
	o := ctsearchWith(t, input("aabb"), "compare", "--json", "--method", "zstd,bwt", "--method", "scdc",
		"--coder", "witten", "--model", "segmented", "a.txt", "missing", "-").exits(2).says("missing")
	first, second, _ := strings.Cut(o.out, "\n")
	if !strings.HasPrefix(second, `{"file":"-","bytes":4,"entropy":1,"entropy_bytes":1,"results":[{"method":"scdc","model":"segmented","bytes":`) {
		t.Errorf("got %s", second)
	}
	results := decode[compare.Report](t, first).Results
	var rows []string
	for _, r := range results {
		rows = append(rows, r.Method+" "+r.Model+r.Coder)
	}
	if !slices.Equal(rows, []string{"scdc segmented", "bwt witten", "zstd "}) {
		t.Fatalf("the rows are %q", rows)
	}
	if want := len(compressedText(t, refrain, "--method", "bwt", "--coder", "witten")); results[1].Bytes != want {
		t.Errorf("bwt takes %d bytes, and %d in compress", results[1].Bytes, want)
	}
}

func TestCompareShowsNamesAsText(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems refuse such a name")
	}
	const name = "a\x1b[2J\u009b\xff"
	inFolder(t, map[string]string{name: "uno"})
	ctsearchWith(t, onTerminal, "compare", "--method", "lzw", name).succeeds().shows(`a\x1b[2J`).shows(`\xff: 3 bytes`)
	ctsearchWith(t, onTerminal, "compare", "--method", "lzw", "--json", name).succeeds().shows(`{"file":"a\u001b[2J\u009b?",`)
}
