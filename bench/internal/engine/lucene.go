package engine

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/process"
)

// leastJava is the release that Lucene 10 needs.
const leastJava = 21

//go:embed LuceneWorker.java
var luceneSource []byte

//go:embed LuceneFields.java
var luceneFieldsSource []byte

// Java says where Lucene is.
type Java struct {
	// Jars is a folder. Home is that of a JDK, or "" for the one in the PATH.
	Jars, Home string
}

func (j Java) program(name string) string {
	if j.Home == "" {
		return name
	}
	return filepath.Join(j.Home, "bin", name)
}

// jars returns those that the worker needs, and no others.
func (j Java) jars() (paths []string, err error) {
	if j.Jars == "" {
		return nil, errors.New("give the folder of Lucene 10's jars with --lucene-jars or LUCENE_JARS")
	}
	entries, err := os.ReadDir(j.Jars)
	if err != nil {
		return nil, fmt.Errorf("no jars: %w", err)
	}
	for _, part := range []string{"core", "analysis-common", "highlighter", "memory", "queries"} {
		pattern := "lucene-" + part + "-10.*.jar"
		at := slices.IndexFunc(entries, func(entry os.DirEntry) bool {
			matches, _ := filepath.Match(pattern, entry.Name()) // the pattern is sound
			return matches
		})
		if at < 0 {
			return nil, fmt.Errorf("%s has no %s", j.Jars, pattern)
		}
		paths = append(paths, filepath.Join(j.Jars, entries[at].Name()))
	}
	return paths, nil
}

// compileLucene returns the command line of the Lucene worker.
func compileLucene(ctx context.Context, scratch process.Scratch, java Java) ([]string, error) {
	jars, err := java.jars()
	if err != nil {
		return nil, err
	}
	// With its performance data on, a killed JVM leaves a file outside scratch.
	const noPerfData = "-XX:-UsePerfData"
	javac := func(args ...string) (string, error) {
		return process.Output(scratch.Command(ctx, append([]string{java.program("javac"), "-J" + noPerfData}, args...)...))
	}
	version, err := javac("--version")
	var release int
	if _, _ = fmt.Sscanf(version, "javac %d", &release); err == nil && release < leastJava {
		err = fmt.Errorf("this is %s", version)
	}
	if err != nil {
		return nil, fmt.Errorf("give a JDK of Java %d or later with --java-home or JAVA_HOME: %w", leastJava, err)
	}
	classPath := strings.Join(append(jars, string(scratch)), string(os.PathListSeparator))
	source, fields := scratch.Path("LuceneWorker.java"), scratch.Path("LuceneFields.java")
	if err := errors.Join(os.WriteFile(source, luceneSource, 0o600), os.WriteFile(fields, luceneFieldsSource, 0o600)); err != nil {
		return nil, err
	}
	_, err = javac("-cp", classPath, source, fields)
	return []string{
		java.program("java"), noPerfData, "-XX:+UseSerialGC", "--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED",
		"-cp", classPath, "LuceneWorker",
	}, err
}
