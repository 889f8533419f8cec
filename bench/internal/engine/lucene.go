package engine

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ctsearch/ctsearch/bench/internal/process"
)

// DebianJars is where the package liblucene8-java puts its jars.
const DebianJars = "/usr/share/java"

//go:embed LuceneWorker.java
var luceneSource []byte

//go:embed LuceneFields.java
var luceneFieldsSource []byte

// luceneJar matches the jars that the worker needs, and no others, since the
// folder may hold several versions of Lucene.
var luceneJar = regexp.MustCompile(`^lucene-(core|analyzers-common|highlighter|memory|queries)-8\.[\d.]+jar$`)

// compileLucene returns the command line of the Lucene worker.
func compileLucene(ctx context.Context, scratch process.Scratch, jarFolder string) ([]string, error) {
	entries, err := os.ReadDir(jarFolder)
	if err != nil {
		return nil, fmt.Errorf("no jars: %w", err)
	}
	paths := []string{string(scratch)}
	for _, entry := range entries {
		if luceneJar.MatchString(entry.Name()) {
			paths = append(paths, filepath.Join(jarFolder, entry.Name()))
		}
	}
	if len(paths) == 1 {
		return nil, fmt.Errorf("no Lucene 8 jars in %s; install liblucene8-java or give --lucene-jars", jarFolder)
	}
	classPath := strings.Join(paths, string(os.PathListSeparator))
	source, fields := scratch.Path("LuceneWorker.java"), scratch.Path("LuceneFields.java")
	if err := errors.Join(os.WriteFile(source, luceneSource, 0o600), os.WriteFile(fields, luceneFieldsSource, 0o600)); err != nil {
		return nil, err
	}
	if err := registerCodec(scratch); err != nil {
		return nil, err
	}
	// With its performance data on, a killed JVM leaves a file outside scratch.
	const noPerfData = "-XX:-UsePerfData"
	_, err = process.Output(scratch.Command(ctx, "javac", "-J"+noPerfData, "-cp", classPath, source, fields))
	return []string{"java", noPerfData, "-XX:+UseSerialGC", "-cp", classPath, "LuceneWorker"}, err
}

// registerCodec lets Lucene find the worker's codec by the name that a store records.
func registerCodec(classes process.Scratch) error {
	services := classes.Path("META-INF/services")
	if err := os.MkdirAll(services, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(services, "org.apache.lucene.codecs.Codec"), []byte("LuceneWorker$SmallBlockCodec\n"), 0o600)
}
