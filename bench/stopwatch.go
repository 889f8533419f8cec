package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os/exec"
	"time"

	"github.com/ctsearch/ctsearch/bench/internal/process"
	"github.com/ctsearch/ctsearch/bench/internal/report"
)

// contender is a program and the command lines that it is timed on.
type contender struct {
	name     string
	commands [][]string
	env      []string // added to the environment
}

func countLines(output []byte) int { return bytes.Count(output, []byte("\n")) }
func countBytes(output []byte) int { return len(output) }

// tally is a writer that only counts.
type tally struct {
	count func([]byte) int
	total int
}

func (t *tally) Write(output []byte) (int, error) {
	t.total += t.count(output)
	return len(output), nil
}

// timeCommands first runs each command to count its output, which also warms the
// file cache. Timed runs write to the null device, so that no reader sets the pace.
func (b *benchmark) timeCommands(ctx context.Context, count func([]byte) int, contenders ...contender) ([]report.Cell, error) {
	cells := make([]report.Cell, len(contenders))
	for i, c := range contenders {
		cells[i] = report.Cell{Program: c.name, Seconds: math.Inf(1)}
		for _, argv := range c.commands {
			output := tally{count: count}
			if err := b.runCommand(ctx, argv, c.env, &output); err != nil {
				return nil, err
			}
			cells[i].Answers = append(cells[i].Answers, output.total)
		}
	}
	for range rounds {
		for i, c := range contenders {
			seconds, err := b.meanTime(ctx, c)
			if err != nil {
				return nil, err
			}
			cells[i].Seconds = min(cells[i].Seconds, seconds)
		}
	}
	return cells, nil
}

func (b *benchmark) meanTime(ctx context.Context, c contender) (float64, error) {
	start := time.Now()
	for done := len(c.commands); ; done += len(c.commands) {
		for _, argv := range c.commands {
			if err := b.runCommand(ctx, argv, c.env, nil); err != nil {
				return 0, err
			}
		}
		if elapsed := time.Since(start).Seconds(); elapsed >= b.seconds/rounds {
			return elapsed / float64(done), nil
		}
	}
}

func (b *benchmark) runCommand(ctx context.Context, argv, env []string, output io.Writer) error {
	const foundNothing = 1
	cmd := b.scratch.Command(ctx, argv...)
	cmd.Env = append(cmd.Env, env...)
	cmd.Stdout = output
	err := cmd.Run()
	// Finding nothing is an answer, and is reported as a disagreement.
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == foundNothing {
		return nil
	}
	return process.Explain(cmd, err)
}
