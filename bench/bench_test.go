package main

import (
	"context"
	"encoding/json"
	"hash/crc32"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/bench/internal/report"
	"github.com/ctsearch/ctsearch/bench/internal/worker"
)

const samples = "../samples"

func TestMain(m *testing.M) {
	worker.RunIfAsked()
	os.Exit(m.Run())
}

// runBench runs the program, and checks its status and that it leaves no file.
func runBench(ctx context.Context, t *testing.T, progress io.Writer, wantStatus int, args ...string) string {
	t.Helper()
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	var stdout, stderr strings.Builder
	if status := run(ctx, args, &stdout, io.MultiWriter(&stderr, progress)); status != wantStatus {
		t.Fatalf("%q: status %d, want %d\n%s", args, status, wantStatus, &stderr)
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("%q left %v behind (%v)", args, left, err)
	}
	return stdout.String()
}

func reportOf(t *testing.T, args ...string) (r report.Report) {
	t.Helper()
	output := runBench(t.Context(), t, io.Discard, 0, append(args, "--json", "--seconds=0")...)
	if err := json.Unmarshal([]byte(output), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestBleveAgreesOnTheSamples(t *testing.T) { checkAgreement(t, "bleve") }

func TestLuceneAgreesOnTheSamples(t *testing.T) {
	if os.Getenv("LUCENE_JARS") == "" {
		t.Skip("LUCENE_JARS does not name a folder with the jars of Lucene 10")
	}
	if version := checkAgreement(t, "lucene"); !strings.HasPrefix(version, "10.") || !strings.HasSuffix(version, "vector API on") {
		t.Errorf("its version is %q", version)
	}
}

func TestRipgrepAgreesOnTheSamples(t *testing.T) {
	if _, err := exec.LookPath(ripgrep); err != nil {
		t.Skip(err)
	}
	tables := reportOf(t, samples, "--peers=rg").Tables
	grep := tables[len(tables)-1]
	if grep.Name != "grep" || len(grep.Rows) == 0 {
		t.Fatalf("the last table is %+v", grep)
	}
	for _, row := range grep.Rows {
		if own, peer := row.Cells[0].Answers, row.Cells[1].Answers; row.Cells[1].Disagrees || slices.Contains(own, 0) {
			t.Errorf("%s: %v lines, and ripgrep has %v", row.Name, own, peer)
		}
	}
}

func checkAgreement(t *testing.T, peer string) (version string) {
	r := reportOf(t, samples, "--peers="+peer)
	if len(r.Skipped) > 0 {
		t.Fatal(r.Skipped)
	}
	if files, _ := os.ReadDir(samples); r.Documents != len(files) || r.Passages < r.Documents {
		t.Errorf("%d files gave %d documents and %d passages", len(files), r.Documents, r.Passages)
	}
	if len(r.Sizes) != 2 || r.Sizes[0].Bytes == 0 || r.Sizes[1].Bytes == 0 {
		t.Errorf("sizes: %v", r.Sizes)
	}
	if len(r.Tables) != 4 || len(r.Queries) != 10 {
		t.Fatalf("%d tables and %d classes, want 4 and 10", len(r.Tables), len(r.Queries))
	}
	counts := r.Tables[1]
	for _, table := range r.Tables[1:] {
		for i, row := range table.Rows {
			if ran := row.FastestPeer == peer; ran == (peer == "bleve" && row.Name == "NEAR") {
				t.Errorf("%s, %s: the fastest peer is %q", table.Name, row.Name, row.FastestPeer)
			}
			for j, cell := range row.Cells {
				if cell.Disagrees || len(cell.Answers) != len(r.Queries[row.Name]) {
					t.Errorf("%s, %s: %+v, beside %v", table.Name, row.Name, cell, row.Cells[0].Answers)
				}
				for k, count := range counts.Rows[i].Cells[j].Answers {
					if got := cell.Answers[k]; count == 0 || table.Name != counts.Name && got != min(count, worker.Hits) {
						t.Errorf("%s, %s of %s: %d, with a count of %d", cell.Program, table.Name, r.Queries[row.Name][k], got, count)
					}
				}
			}
		}
	}
	return r.Versions[peer]
}

func TestTheSeedChoosesTheQueries(t *testing.T) {
	phrases := func(seed string) []string { return reportOf(t, samples, "--peers=", "--seed", seed).Queries["phrase"] }
	first := phrases("7")
	if again, other := phrases("7"), phrases("8"); !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Errorf("seed 7 gave %q and %q, and seed 8 %q", first, again, other)
	}
}

func TestARelativePathIsCutIntoPassagesUnlessWhole(t *testing.T) {
	shell, text := t.TempDir(), strings.Repeat("la mar estaba serena\n", 200)
	if err := os.WriteFile(filepath.Join(shell, "long.txt"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PWD", shell)
	cut, whole := reportOf(t, ".", "--peers="), reportOf(t, ".", "--peers=", "--whole")
	if cut.TextBytes != int64(len(text)) || cut.Passages != 5 || whole.Passages != 1 {
		t.Errorf("%d bytes gave %d passages, and %d with --whole", cut.TextBytes, cut.Passages, whole.Passages)
	}
}

func TestMissingPeersAreNamedAndSkipped(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	output := runBench(t.Context(), t, io.Discard, 0, samples, "--seconds=0", "--lucene-jars", t.TempDir())
	for _, want := range []string{"has no lucene-core-10.*.jar", "python3 is not installed", "rg is not installed",
		"zstd is not installed", "gzip is not installed", "Top 10 with snippets", "answers agree"} {
		if !strings.Contains(output, want) {
			t.Errorf("no %q in:\n%s", want, output)
		}
	}
}

func TestTheServerAnswersEveryClientAndFollowsACommit(t *testing.T) {
	r := reportOf(t, samples, "--clients=8")
	if s := r.Server; s == nil || s.Requests != 8 || s.Errors > 0 || s.Commits == 0 || len(r.Tables) > 0 {
		t.Errorf("%+v, and %d tables", s, len(r.Tables))
	}
}

// interrupter cancels a run once its workers have started.
type interrupter context.CancelFunc

func (cancel interrupter) Write(message []byte) (int, error) {
	if strings.Contains(string(message), "round 2") {
		cancel()
	}
	return len(message), nil
}

func TestStoppedRunsPrintNothingAndLeaveNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	output := runBench(ctx, t, interrupter(cancel), exitInterrupted, samples, "--peers=bleve", "--seconds=0.01")
	for _, args := range [][]string{{}, {t.TempDir()}, {"no-such-folder"}, {samples, "--peers=solr"}, {samples, "--seconds=-1"}, {samples, "--facet=year"}, {samples, "--clients=-1"}} {
		output += runBench(t.Context(), t, io.Discard, exitError, args...)
	}
	if output != "" {
		t.Errorf("printed %q", output)
	}
}

func TestFiltersAndFacetsAreCheckedByTheirTotals(t *testing.T) {
	r := reportOf(t, samples, "--catalogue=../docs/catalogue.csv", "--catalogue-key=file",
		"--filter=setting=coast", "--filter=setting=town", "--filter=setting=river", "--filter=year=1900..2000", "--facet=setting")
	if r.Catalogued != r.Documents || len(r.Tables) != 6 || len(r.Tables[1].Rows) != 10 || r.Sizes[1].Bytes <= 0 {
		t.Fatalf("%d documents with fields, %d tables, sizes %v", r.Catalogued, len(r.Tables), r.Sizes)
	}
	for i, row := range r.Tables[4].Rows {
		answers := func(table int) []int { return r.Tables[table].Rows[i].Cells[0].Answers }
		if len(answers(4)) == 0 {
			t.Errorf("no query of %s was checked", row.Name)
		}
		for k, all := range answers(4) {
			var total int
			var digest uint32
			for j, setting := range []string{"coast", "town", "river"} {
				total += answers(1 + j)[k]
				digest += uint32(answers(1 + j)[k]) * crc32.ChecksumIEEE([]byte(setting))
			}
			if all == 0 || total != all || int(digest&math.MaxInt32) != answers(5)[k] {
				t.Errorf("%s, query %d: the settings have %d of %d, or differ from the facet", row.Name, k, total, all)
			}
		}
		// Lucene is here only if LUCENE_JARS is set.
		for _, table := range r.Tables[1:] {
			if cells := table.Rows[i].Cells; cells[len(cells)-1].Disagrees {
				t.Errorf("%s, %s: %+v", table.Name, row.Name, cells)
			}
		}
	}
}
