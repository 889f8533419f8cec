package index

import (
	"fmt"
	"maps"
	"math"
	"path"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// fileCost is what opening a file counts for, in bytes, when work is shared out.
	fileCost = 4 << 10
	// spareSequences are those that a job has beyond one for each byte, for what is compressed.
	spareSequences = 1 << 20
)

// step is a file that a walk comes to, or something that it skips on the way.
type step struct {
	file input.File
	skip *corpus.Skip
	// These are set if the nodes are to read it: its name in the store, and its parts or itself.
	name   string
	pieces []piece
}

// piece is a file of a job.
type piece struct{ job, file int }

// readOnNodes does what a walk with r.add does. The nodes read the files that are expected
// to need it, and then the run goes through what they found as if it were reading them.
func (r *fileRun) readOnNodes(paths []string, reading corpus.Options) {
	var steps []step
	reading.Ignore = func(dir string) bool { return store.Is(dir) || r.w.cluster.Owns(dir) }
	reading.Skipped = func(skip corpus.Skip) error { steps = append(steps, step{skip: &skip}); return nil }
	shared := corpus.Shared{Options: reading, Objects: notedObjects{r.w.cluster, r.disk}}
	guard.Must(shared.List(r.ctx, paths, func(file input.File) { steps = append(steps, step{file: file}) }))
	for entered := false; len(steps) > 0; entered = true {
		r.foresee(steps, entered)
		steps = r.replay(steps, entered, r.plan(steps, shared))
	}
}

// enter comes to a file, and returns the name to read it by, or "" if it can be passed over.
func (r *fileRun) enter(file input.File) string {
	name := r.identify(file.Name)
	if r.unchanged(corpus.Source{Path: name, Size: file.Size, ModTime: file.ModTime}) {
		return ""
	}
	return name
}

// foresee names the steps that will have to be read, by a trial that leaves the run as it
// was. The run may have entered the first already.
func (r *fileRun) foresee(steps []step, entered bool) {
	saved := make(map[*source]source)
	for _, s := range r.sources {
		saved[s] = *s
	}
	for _, s := range r.byPlace {
		saved[s] = *s
	}
	trial := *r
	trial.w = &Writer{incomplete: maps.Clone(r.w.incomplete), reached: make(map[string]bool)}
	trial.byPlace, trial.options = maps.Clone(r.byPlace), FileOptions{Force: r.options.Force}
	for i := range steps {
		guard.Alive(r.ctx)
		if steps[i].pieces = nil; i == 0 && entered {
			steps[i].name = r.reading.Path
		} else if steps[i].skip == nil {
			steps[i].name = trial.enter(steps[i].file)
		}
	}
	for s, was := range saved {
		*s = was
	}
}

// plan shares the files out among jobs in their order, which keeps a language together.
func (r *fileRun) plan(steps []step, shared corpus.Shared) (jobs []remote.Job) {
	ends := r.shareEnds(steps)
	parts := r.cut(steps, ends, shared)
	at, lastShare, sequence := int64(0), -1, r.w.sequence
	take := func(s *step, file input.File, size int64) {
		if middle := shareAt(ends, at+size/2); middle != lastShare {
			lastShare, jobs = middle, append(jobs, remote.Job{Build: r.newBuild(sequence)})
		}
		build := jobs[len(jobs)-1].Build
		s.pieces, build.Files = append(s.pieces, piece{len(jobs) - 1, len(build.Files)}), append(build.Files, file)
		build.End += uint64(size)
		at, sequence = at+size, build.End
	}
	for i := range steps {
		s := &steps[i]
		if s.name == "" {
			continue
		}
		file := s.file
		if file.Name = s.name; parts[i] == nil {
			take(s, file, file.Size)
		}
		for _, part := range parts[i] {
			file.Part = &part
			take(s, file, part.To-part.From)
		}
		at += fileCost
	}
	return jobs
}

// shareEnds returns where each job's share of the input ends. That is at the end of a folder if
// one is near, since a folder tends to be a language, and its segment then is that of one machine.
func (r *fileRun) shareEnds(steps []step) (ends []int64) {
	var total int64
	var folderStarts []int64
	var folder string
	for _, s := range steps {
		if s.name == "" {
			continue
		}
		if in := path.Dir(s.name); in != folder {
			folder, folderStarts = in, append(folderStarts, total)
		}
		total += s.file.Size + fileCost
	}
	if total == 0 {
		return nil
	}
	share := r.w.cluster.Share(total)
	for even := share; even < total; even += share {
		end, distance := even, share/3
		next, _ := slices.BinarySearch(folderStarts, even)
		for _, start := range folderStarts[max(next-1, 0):min(next+1, len(folderStarts))] {
			if d := max(start-even, even-start); d < distance {
				end, distance = start, d
			}
		}
		ends = append(ends, end)
	}
	return append(ends, math.MaxInt64)
}

// shareAt returns the number of the share that has a byte of the input.
func shareAt(ends []int64, at int64) int {
	number, _ := slices.BinarySearch(ends, at+1)
	return number
}

func (r *fileRun) newBuild(first uint64) *remote.Build {
	o := r.options
	build := &remote.Build{
		First: first, End: first + spareSequences, Encoding: o.Encoding, Format: o.Format, IDField: o.IDField, TextField: o.TextField,
		Include: o.Include, Exclude: o.Exclude, Fields: o.Fields, ChoosesFields: o.Fields != nil, Columns: o.Columns, Strict: o.Strict,
	}
	if !r.w.detect {
		build.Language = r.w.language.String()
	}
	return build
}

// cut returns, by step, the parts of the JSON Lines files in which a share ends. The nodes
// survey them first, since a record's id may be the number of its line.
func (r *fileRun) cut(steps []step, ends []int64, shared corpus.Shared) map[int][]input.Part {
	var surveys []remote.Job
	var owners []int
	var at int64
	for i, s := range steps {
		if s.name == "" {
			continue
		}
		file, start, share := s.file, at, shareAt(ends, at)
		if file.Name, at = s.name, at+file.Size+fileCost; ends[share]-start >= file.Size {
			continue
		}
		if encoding, err := shared.LinesEncoding(r.ctx, file, false); encoding == "" || err != nil {
			continue // the node that reads it whole will say what is wrong
		}
		for from := int64(0); from < file.Size; from, share = file.Part.To, share+1 {
			file.Part = &input.Part{From: from, To: min(ends[share]-start, file.Size)}
			surveys, owners = append(surveys, remote.Job{Survey: new(file)}), append(owners, i)
		}
	}
	parts := make(map[int][]input.Part)
	for i, result := range r.w.delegate(r.ctx, surveys, nil) {
		if result.Part.From < result.Part.To {
			parts[owners[i]] = append(parts[owners[i]], result.Part)
		}
	}
	for i, list := range parts {
		file := steps[i].file
		file.Name = steps[i].name
		r.joinParts(file, list, shared)
	}
	return parts
}

// joinParts tells each part of a file what it has to know of the others.
func (r *fileRun) joinParts(file input.File, parts []input.Part, shared corpus.Shared) {
	lines, end, isUTF8, whole := 0, int64(0), true, true
	for i, part := range parts {
		parts[i].Before, whole = lines, whole && part.From == end
		lines, end, isUTF8 = lines+part.Lines, part.To, isUTF8 && part.IsUTF8
	}
	encoding := "utf-8"
	if !isUTF8 {
		var err error
		encoding, err = shared.LinesEncoding(r.ctx, file, true)
		guard.Must(err)
	}
	if !whole || end != file.Size || encoding == "" {
		guard.Must(fmt.Errorf("%s: %w", file.Path, input.ErrChanged))
	}
	for i := range parts {
		parts[i].Encoding = encoding
	}
}
