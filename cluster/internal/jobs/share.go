package jobs

import (
	"context"
	"fmt"
	"io"
	"math"
	"path"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
)

const (
	// fileCost is what opening a file counts for, in bytes, when work is shared out.
	fileCost = 4 << 10
	// spareSequences are those that a job has beyond one for each byte, for what is compressed.
	spareSequences = 1 << 20
)

// piece is a file of a job.
type piece struct{ job, file int }

// shareOut gives the files to jobs in their order, which keeps a language together.
// It also returns each file's pieces: its parts, or itself.
func (c *cluster) shareOut(ctx context.Context, files []write.Reading, sequence uint64) (jobs []job, pieces [][]piece) {
	ends := c.shareEnds(files)
	parts := c.cut(ctx, files, ends)
	at, lastShare := int64(0), -1
	pieces = make([][]piece, len(files))
	take := func(number int, file write.Reading, size int64) {
		if middle := shareAt(ends, at+size/2); middle != lastShare {
			lastShare, jobs = middle, append(jobs, job{Build: &build{First: sequence, End: sequence + spareSequences}})
		}
		b := jobs[len(jobs)-1].Build
		pieces[number], b.Files = append(pieces[number], piece{len(jobs) - 1, len(b.Files)}), append(b.Files, file)
		b.End += uint64(size)
		at, sequence = at+size, b.End
	}
	for i, file := range files {
		if parts[i] == nil {
			take(i, file, file.Bytes())
		}
		for _, part := range parts[i] {
			file.Part = &part
			take(i, file, part.To-part.From)
		}
		at += fileCost
	}
	return jobs, pieces
}

// shareEnds returns where each job's share of the input ends. That is at the end of a folder if
// one is near, since a folder tends to be a language, and its segment then is that of one machine.
func (c *cluster) shareEnds(files []write.Reading) (ends []int64) {
	var total int64
	var folderStarts []int64
	var folder string
	for _, file := range files {
		if in := path.Dir(file.Name); in != folder {
			folder, folderStarts = in, append(folderStarts, total)
		}
		total += file.Bytes() + fileCost
	}
	if total == 0 {
		return nil
	}
	share := c.shareOf(total)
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

// cut returns, by file, the parts of the JSON Lines files in which a share ends. The nodes
// survey them first, since a record's id may be the number of its line.
func (c *cluster) cut(ctx context.Context, files []write.Reading, ends []int64) map[int][]input.Part {
	var surveys []job
	var owners []int
	var at int64
	for i, file := range files {
		start, share := at, shareAt(ends, at)
		if at += file.Bytes() + fileCost; file.Volume != nil || ends[share]-start >= file.Size {
			continue
		}
		if encoding, err := c.linesEncoding(ctx, file, false); encoding == "" || err != nil {
			continue // the node that reads it whole will say what is wrong
		}
		for from := int64(0); from < file.Size; from, share = file.Part.To, share+1 {
			file.Part = &input.Part{From: from, To: min(ends[share]-start, file.Size)}
			surveys, owners = append(surveys, job{Survey: new(file.File)}), append(owners, i)
		}
	}
	parts := make(map[int][]input.Part)
	for i, r := range c.run(ctx, surveys, nil) {
		if r.Part.From < r.Part.To {
			parts[owners[i]] = append(parts[owners[i]], r.Part)
		}
	}
	for i, list := range parts {
		c.joinParts(ctx, files[i], list)
	}
	return parts
}

func (c *cluster) linesEncoding(ctx context.Context, file write.Reading, thorough bool) (string, error) {
	reader, err := corpus.NewReader(ctx, file.Options.ForCorpus(), nil)
	if err != nil {
		return "", err
	}
	return reader.LinesEncoding(file.File, func() (io.ReadCloser, error) { return file.Open(ctx, c.objects, 0) }, thorough)
}

// joinParts tells each part of a file what it has to know of the others.
func (c *cluster) joinParts(ctx context.Context, file write.Reading, parts []input.Part) {
	lines, end, isUTF8, whole := 0, int64(0), true, true
	for i, part := range parts {
		parts[i].Before, whole = lines, whole && part.From == end
		lines, end, isUTF8 = lines+part.Lines, part.To, isUTF8 && part.IsUTF8
	}
	encoding := "utf-8"
	if !isUTF8 {
		var err error
		encoding, err = c.linesEncoding(ctx, file, true)
		guard.Must(err)
	}
	if !whole || end != file.Size || encoding == "" {
		guard.Must(fmt.Errorf("%s: %w", file.Path, input.ErrChanged))
	}
	for i := range parts {
		parts[i].Encoding = encoding
	}
}
