package main

import (
	"context"

	"github.com/ctsearch/ctsearch/bench/internal/process"
)

// inClone runs a program in the clone that this module's go.mod points to.
func (b *benchmark) inClone(ctx context.Context, argv ...string) (string, error) {
	list := b.scratch.Command(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/ctsearch/ctsearch")
	list.Dir = "" // the working folder, which is this module's
	clone, err := process.Output(list)
	if err != nil {
		return "", err
	}
	cmd := b.scratch.Command(ctx, argv...)
	cmd.Dir = clone
	cmd.Env = append(cmd.Env, "CGO_ENABLED=0")
	return process.Output(cmd)
}

// revision names the clone's commit, or returns fallback if git cannot.
func (b *benchmark) revision(ctx context.Context, fallback string) string {
	commit, err := b.inClone(ctx, "git", "describe", "--always", "--dirty")
	if err != nil {
		return fallback
	}
	return commit
}

// buildCommand compiles ctsearch, and returns its path. Without cgo it starts
// sooner, having no C library to load.
func (b *benchmark) buildCommand(ctx context.Context) (string, error) {
	// Windows needs the suffix, and other systems do not mind it.
	binary := b.scratch.Path("ctsearch.exe")
	_, err := b.inClone(ctx, "go", "build", "-buildvcs=false", "-o", binary, "./cmd/ctsearch")
	return binary, err
}
