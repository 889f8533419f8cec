package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/engine"
)

const usage = `Usage: go run -C bench . [flags] FOLDER

Measures ctsearch on the text in FOLDER, beside whichever peers are installed.
A relative path starts from the shell's folder if the shell sets $PWD, as Unix
shells do, and otherwise from bench.

`

var (
	enginePeers = []string{engine.Lucene, engine.FTS5, engine.Bleve}
	allPeers    = slices.Concat(enginePeers, []string{ripgrep, zstd, gzip})
)

type options struct {
	fieldOptions
	folder      string
	java        engine.Java
	peers       []string
	seconds     float64
	seed        uint64
	clients     int
	whole, json bool
}

func parseOptions(args []string, help io.Writer) (o options, err error) {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	peers := flags.String("peers", strings.Join(allPeers, ","), "comma-separated `names` of the peers to run, or \"\" for none")
	flags.StringVar(&o.java.Jars, "lucene-jars", os.Getenv("LUCENE_JARS"), "`folder` with the jars of Lucene 10; LUCENE_JARS sets the default")
	flags.StringVar(&o.java.Home, "java-home", os.Getenv("JAVA_HOME"), "`folder` of a JDK for Lucene; JAVA_HOME sets the default, or else the PATH")
	flags.Float64Var(&o.seconds, "seconds", 1, "least `time` for each measure of each program")
	flags.Uint64Var(&o.seed, "seed", 1, "`number` that chooses the queries")
	flags.BoolVar(&o.whole, "whole", false, "index whole documents, not passages")
	flags.IntVar(&o.clients, "clients", 0, "load the server with this `number` of clients for --seconds, in place of the rest")
	flags.BoolVar(&o.json, "json", false, "print one JSON object, not tables")
	flags.StringVar(&o.catalogue, "catalogue", "", "`table` of the documents' fields; times filters and facets in place of the rest")
	flags.StringVar(&o.key, "catalogue-key", "id", "`column` of the catalogue that names the documents")
	flags.Func("filter", "time the top 10 where `NAME=VALUE`, or NAME=LOW..HIGH; repeatable", o.addFilter)
	flags.Func("facet", "time the top 10 with a facet of this `field`; repeatable", o.addFacet)

	// Package flag stops at the first operand, but flags may follow it.
	var folders []string
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		folders = append(folders, flags.Arg(0))
	}
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprint(help, usage)
		flags.SetOutput(help)
		flags.PrintDefaults()
	}
	switch {
	case err != nil:
		return o, err
	case len(folders) != 1 || folders[0] == "":
		return o, errors.New("give one folder of text; --help has the flags")
	case o.seconds < 0 || math.IsNaN(o.seconds) || math.IsInf(o.seconds, 0):
		return o, errors.New("--seconds must be a number, 0 or more")
	case o.clients < 0 || o.clients > mostClients || o.clients > 0 && o.catalogue != "":
		return o, fmt.Errorf("--clients takes up to %d, and does not go with --catalogue", mostClients)
	case (o.catalogue == "") != (len(o.fieldModes) == 0):
		return o, errors.New("--catalogue and at least one --filter or --facet go together")
	}
	o.peers = strings.Fields(strings.ReplaceAll(*peers, ",", " "))
	for _, peer := range o.peers {
		if !slices.Contains(allPeers, peer) {
			return o, fmt.Errorf("unknown peer %q; choose among %s", peer, strings.Join(allPeers, ", "))
		}
	}
	if o.catalogue != "" {
		o.peers = slices.DeleteFunc(o.peers, func(peer string) bool { return peer != engine.Lucene })
	}
	o.folder = folders[0]
	for _, path := range []*string{&o.folder, &o.catalogue, &o.java.Jars, &o.java.Home} {
		if *path != "" && err == nil {
			*path, err = fromShell(*path)
		}
	}
	return o, err
}

// fromShell makes a path absolute. "go run -C" changes the working folder, but
// leaves $PWD as the one in which the path was typed.
func fromShell(path string) (string, error) {
	if shell := os.Getenv("PWD"); filepath.IsAbs(shell) && !filepath.IsAbs(path) {
		// Resolving links first makes ".." mean what it does to other commands.
		if resolved, err := filepath.EvalSymlinks(shell); err == nil {
			return filepath.Join(resolved, path), nil
		}
	}
	return filepath.Abs(path)
}
