package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/engine"
	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/report"
	"github.com/ctsearch/ctsearch/bench/internal/workload"
)

// The peers that are whole commands.
const (
	ripgrep = "rg"
	zstd    = "zstd"
	gzip    = "gzip"
)

const fileStore = "files.cts"

func (b *benchmark) measureCommands(ctx context.Context) error {
	withGrep, withCat := b.findCommand(ctx, ripgrep), b.findCommand(ctx, zstd)
	if b.findCommand(ctx, gzip) {
		if err := b.compress(ctx, gzip, "-6"); err != nil {
			return err
		}
	}
	if withCat {
		if err := b.compress(ctx, zstd, "-3"); err != nil {
			return err
		}
	}
	if !withGrep && !withCat {
		return nil
	}
	b.say("timing whole commands")
	ctsearch, err := b.buildFileStore(ctx)
	if err != nil {
		return err
	}
	if withGrep {
		if err := b.measureGrep(ctx, ctsearch); err != nil {
			return err
		}
	}
	if withCat {
		return b.measureCat(ctx, ctsearch)
	}
	return nil
}

// buildFileStore compiles ctsearch, has it index the text as whole files, and returns its path.
func (b *benchmark) buildFileStore(ctx context.Context) (ctsearch string, err error) {
	if ctsearch, err = b.buildCommand(ctx); err != nil {
		return "", err
	}
	if _, err := process.Output(b.scratch.Command(ctx, ctsearch, "index", fileStore, workload.TextFolder)); err != nil {
		return "", err
	}
	size, err := process.Size(b.scratch.Path(fileStore))
	b.recordSize("ctsearch, whole files", size)
	return ctsearch, err
}

// findCommand reports whether a peer is both chosen and installed.
func (b *benchmark) findCommand(ctx context.Context, name string) bool {
	if !slices.Contains(b.peers, name) {
		return false
	}
	output, err := process.Output(b.scratch.Command(ctx, name, "--version"))
	if err != nil {
		b.skip(name, err)
		return false
	}
	version, _, _ := strings.Cut(output, "\n")
	b.report.Versions[name] = strings.Trim(version, "* \r")
	return true
}

// compress writes all the text, as one stream, to a file named after the compressor.
func (b *benchmark) compress(ctx context.Context, compressor, level string) error {
	file, err := os.Create(b.scratch.Path(compressor))
	if err != nil {
		return err
	}
	cmd := b.scratch.Command(ctx, compressor, level, "-c", workload.JoinedFile)
	cmd.Stdout = file
	if err := errors.Join(process.Explain(cmd, cmd.Run()), file.Close()); err != nil {
		return err
	}
	size, err := process.Size(file.Name())
	b.recordSize(compressor+" "+level, size)
	return err
}

func (b *benchmark) measureGrep(ctx context.Context, ctsearch string) error {
	table := report.Table{Name: "grep", Title: "ctsearch grep and rg -nwi, time a command", Programs: []string{engine.Ctsearch, ripgrep}}
	for _, class := range b.load.GrepClasses {
		own, peer := contender{name: engine.Ctsearch}, contender{name: ripgrep}
		for _, query := range class.Queries {
			word := query.Words[0]
			own.commands = append(own.commands, []string{ctsearch, "grep", fileStore, word})
			peer.commands = append(peer.commands, []string{ripgrep, "--no-config", "--no-ignore", "-nwi", word, workload.TextFolder})
		}
		cells, err := b.timeCommands(ctx, countLines, own, peer)
		if err != nil {
			return err
		}
		name := "grep " + class.Name
		b.recordQueries(name, class.Queries)
		table.Add(name, cells)
	}
	b.report.Tables = append(b.report.Tables, table)
	return nil
}

// measureCat also holds ctsearch to one core, which is all that zstd decodes on. That
// has a table of its own, since a mean of the two leads would say nothing.
func (b *benchmark) measureCat(ctx context.Context, ctsearch string) error {
	cat := [][]string{{ctsearch, "cat", fileStore}}
	cells, err := b.timeCommands(ctx, countBytes,
		contender{name: engine.Ctsearch, commands: cat},
		contender{name: engine.Ctsearch, commands: cat, env: []string{"GOMAXPROCS=1"}},
		contender{name: zstd, commands: [][]string{{zstd, "-d", "-c", b.scratch.Path(zstd)}}})
	if err != nil {
		return err
	}
	addTable := func(name, cores string, own, peer report.Cell) {
		table := report.Table{
			Name: name, Title: "ctsearch cat on " + cores + " and zstd -d, time a command", Programs: []string{engine.Ctsearch, zstd},
		}
		table.Add("all the text", []report.Cell{own, peer})
		b.report.Tables = append(b.report.Tables, table)
	}
	addTable("cat", "every core", cells[0], cells[2])
	addTable("cat-one-core", "one core", cells[1], cells[2])
	return nil
}
