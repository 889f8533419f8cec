package index

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
)

// edition is the state of a store after a number of updates. Each replaces some
// documents, adds one and removes one.
func edition(number int) texts {
	model := texts{}
	for i := number; i < number+6; i++ {
		changedAt := number - (number+i)%3
		model[fmt.Sprint("d", i)] = plainText(rand.New(rand.NewSource(int64(100*i+changedAt))), 400)
	}
	return model
}

func advance(dir string, to int) error {
	return update(dir, func(w *Writer) error {
		changed := edition(to)
		if to == 0 {
			return changed.addTo(w)
		}
		before := edition(to - 1)
		maps.DeleteFunc(changed, func(id, text string) bool { return before[id] == text })
		return errors.Join(w.Remove(fmt.Sprint("d", to-1)), changed.addTo(w))
	})
}

// editionOf checks that a store is exactly some edition, and returns which.
func editionOf(t *testing.T, dir string) int {
	t.Helper()
	number := 1 << 30
	for id := range contentsOf(t, dir) {
		own, err := strconv.Atoi(id[1:])
		must(t, err)
		number = min(number, own)
	}
	edition(number).check(t, dir)
	return number
}

func copyOfStore(t *testing.T, dir string) string {
	t.Helper()
	clone := filepath.Join(t.TempDir(), "s.cts")
	must(t, os.CopyFS(clone, os.DirFS(dir)))
	return clone
}

// checkRecovery makes the next update, which must leave nothing but its own files.
func checkRecovery(t *testing.T, dir string, from int) {
	t.Helper()
	must(t, advance(dir, from+1))
	if stats := edition(from+1).check(t, dir); stats.StoreBytes != folderSize(t, dir) {
		t.Fatalf("leftovers: the store has %d bytes, and its folder %d", stats.StoreBytes, folderSize(t, dir))
	}
}

func TestAFailureAtEachStepLeavesAWholeCommit(t *testing.T) {
	original := filepath.Join(t.TempDir(), "s.cts")
	must(t, advance(original, 0))
	failed, outcomes := map[string]bool{}, map[int]bool{}
	for fatal := int64(1); ; fatal++ {
		dir := copyOfStore(t, original)
		var reached atomic.Int64
		var step string
		restore := failpoint.Set(func(name string) error {
			// Like a full disk, it goes on failing.
			if at := reached.Add(1); at < fatal {
				return nil
			} else if at == fatal {
				step = name
			}
			return syscall.ENOSPC
		})
		err := advance(dir, 1)
		restore()
		number := editionOf(t, dir)
		if step == "" {
			must(t, err)
			break
		}
		if !errors.Is(err, syscall.ENOSPC) || number > 1 {
			t.Fatalf("failing at %s: edition %d, %v", step, number, err)
		}
		failed[step], outcomes[number] = true, true
		checkRecovery(t, dir, number)
	}
	if len(failed) != 11 || len(outcomes) != 2 {
		t.Errorf("failed at %v, with the editions %v", slices.Sorted(maps.Keys(failed)), outcomes)
	}
}

func TestAFailedFirstRunLeavesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "s.cts")
	ctx, cancel := context.WithCancel(context.Background())
	err := update(dir, func(w *Writer) error {
		must(t, edition(0).addTo(w))
		cancel()
		return w.Commit(ctx)
	})
	if _, statErr := os.Stat(dir); !errors.Is(err, context.Canceled) || !errors.Is(statErr, os.ErrNotExist) {
		t.Errorf("got %v, and the folder %v", err, statErr)
	}
}

const victimVariable = "CTSEARCH_TEST_VICTIM"

// TestKilledWriters runs itself as a process that updates a store for ever and
// reports each commit. Meanwhile it searches the store, and then kills the process.
func TestKilledWriters(t *testing.T) {
	if dir := os.Getenv(victimVariable); dir != "" {
		for number := editionOf(t, dir) + 1; ; number++ {
			must(t, advance(dir, number))
			fmt.Println(number)
		}
	}
	dir, random := filepath.Join(t.TempDir(), "s.cts"), rand.New(rand.NewSource(6))
	must(t, advance(dir, 0))
	for range 12 {
		victim := exec.Command(os.Args[0], "-test.run=^TestKilledWriters$")
		victim.Env = append(os.Environ(), victimVariable+"="+dir)
		out, err := victim.StdoutPipe()
		must(t, errors.Join(err, victim.Start()))
		t.Cleanup(func() { _ = victim.Process.Kill() })
		reports := bufio.NewScanner(out)
		reports.Scan()
		for range 5 {
			checkSomeEdition(t, dir)
		}
		time.Sleep(time.Duration(random.Intn(20_000)) * time.Microsecond)
		must(t, victim.Process.Kill())
		last := reports.Text()
		for reports.Scan() {
			last = reports.Text()
		}
		reported, err := strconv.Atoi(last)
		if victim.Wait() == nil || err != nil {
			t.Fatalf("the writer ended by itself: %s", last)
		}
		number := editionOf(t, dir)
		if number != reported && number != reported+1 {
			t.Fatalf("edition %d after %d was committed", number, reported)
		}
		checkRecovery(t, dir, number)
	}
}

// checkSomeEdition checks one snapshot of a store that is being written.
func checkSomeEdition(t *testing.T, dir string) {
	ix, err := Open(dir)
	must(t, err)
	found, err := readBack(ix)
	must(t, err)
	for id := range found {
		number, _ := strconv.Atoi(id[1:])
		if difference, err := edition(number).compare(ix); difference == "" {
			must(t, errors.Join(err, ix.Close()))
			return
		}
	}
	t.Fatalf("no edition has the documents %v", slices.Sorted(maps.Keys(found)))
}

// checkDamaged uses a store whose file is damaged, and returns how many
// documents could be saved.
func checkDamaged(t *testing.T, dir, file string, model texts, extract bool) (saved int) {
	t.Helper()
	named := func(err error) {
		t.Helper()
		if err != nil && (!errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), file)) {
			t.Fatalf("the error does not name %s as damaged: %v", file, err)
		}
	}
	ix, err := Open(dir)
	if named(err); err != nil {
		return 0
	}
	defer func() { must(t, ix.Close()) }()
	difference, err := model.compare(ix)
	if named(err); difference != "" {
		t.Fatalf("a wrong answer: %s", difference)
	}
	report, err := ix.Verify(context.Background())
	if must(t, err); len(report.Problems) == 0 {
		t.Fatal("Verify finds nothing wrong")
	}
	named(report.Problems[0])
	if !extract {
		return report.Documents
	}
	out := t.TempDir()
	done, err := ix.Extract(context.Background(), out, ExtractOptions{})
	named(err)
	entries, _ := os.ReadDir(out)
	for _, entry := range entries {
		text, _ := os.ReadFile(filepath.Join(out, entry.Name()))
		if want, known := model[entry.Name()]; !known || string(text) != want {
			t.Fatalf("%s was extracted wrongly", entry.Name())
		}
	}
	if done.Written != len(entries) || len(entries) < report.Documents || (err == nil) != (len(entries) == len(model)) {
		t.Fatalf("%d files, %d reported, %d whole, of %d: %v", len(entries), done.Written, report.Documents, len(model), err)
	}
	return len(entries)
}

func TestDamageGivesTheRightAnswerOrAnError(t *testing.T) {
	random, dir, model := rand.New(rand.NewSource(7)), t.TempDir(), texts{}
	for i := range 8 {
		model[fmt.Sprint("d", i)] = plainText(random, 1200)
	}
	w, err := tinyWriter(dir, Options{Language: "es"})
	must(t, err)
	w.session.Config.SegmentLoad, w.session.Config.PartShift = 1<<20, 4
	must(t, errors.Join(model.addTo(w), w.Commit(context.Background()), w.Close()))

	rounds, partly := 400, 0
	if testing.Short() {
		rounds = 80
	}
	for _, name := range []string{"ctsearch.manifest", "000001.segment"} {
		path := filepath.Join(dir, name)
		sound, err := os.ReadFile(path)
		must(t, err)
		for round := range rounds {
			data, at := slices.Clone(sound), random.Intn(len(sound))
			switch round % 4 {
			case 0:
				data = data[:at]
			case 1: // bbolt's own structures are at the start of its pages
				at = min(at&^4095+random.Intn(100), len(data)-1)
				fallthrough
			default:
				data[at] ^= 1 << random.Intn(8)
			}
			must(t, os.WriteFile(path, data, 0o666))
			saved := checkDamaged(t, dir, path, model, round%5 == 0)
			if saved > 0 && saved < len(model) {
				partly++
			}
			if name == "ctsearch.manifest" && len(data) == len(sound) && saved != len(model) {
				t.Fatalf("a flip in byte %d of the manifest lost documents", at)
			}
		}
		must(t, os.Remove(path))
		checkDamaged(t, dir, path, model, true)
		if _, err := OpenWriter(dir, Options{}); !errors.Is(err, ErrDamaged) {
			t.Fatalf("a writer without %s: %v", name, err)
		}
		must(t, os.WriteFile(path, sound, 0o666))
	}
	if model.check(t, dir); partly == 0 {
		t.Error("damage never cost just some documents")
	}
}

func TestAFileThatShrinksWhileOpen(t *testing.T) {
	dir := t.TempDir()
	must(t, advance(dir, 0))
	ix, err := Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	_, err = readBack(ix)
	must(t, err)
	segments, _ := filepath.Glob(filepath.Join(dir, "*.segment"))
	if err := os.Truncate(segments[0], 0); err != nil {
		t.Skipf("this system protects mapped files: %v", err)
	}
	if _, err := edition(0).compare(ix); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestACallbackPanicIsNotTakenForDamage(t *testing.T) {
	dir := t.TempDir()
	must(t, advance(dir, 0))
	ix, err := Open(dir)
	must(t, err)
	defer func() {
		if cause := recover(); !strings.Contains(fmt.Sprint(cause), "index out of range") {
			t.Errorf("recovered %v", cause)
		}
		must(t, ix.Close())
	}()
	var none []error
	t.Errorf("got %v", ix.Grep(context.Background(), "el", GrepOptions{}, func(line *Line) error { return none[line.Number] }))
}
