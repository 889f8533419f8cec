// Command ctsearch indexes, searches and reads compressed collections of text.
package main

import (
	"os"

	"github.com/ctsearch/ctsearch/internal/cli"
)

// version is the release. A build can set another with -ldflags "-X main.version=…".
var version = cli.Version

func main() { os.Exit(cli.Main(version)) }
