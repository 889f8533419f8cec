package web

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/output/table"
)

// maxExportSize is in bytes. A download stays in memory until its client has it.
const maxExportSize = 64 << 20

// download is an answer that is ready to send: JSON, or a table for a spreadsheet.
type download struct {
	name   string
	format table.Format
	body   []byte
	lines  int // of a table: its header and its rows
	// warnings go in headers.
	warnings []string
}

// export starts with a byte order mark, without which Excel misreads accents.
func export(name string, format table.Format, write func(io.Writer) error) (any, error) {
	file := &download{name: name, format: format, body: []byte("\ufeff")}
	return file, write(file)
}

func (d *download) Write(data []byte) (int, error) {
	if len(d.body)+len(data) > maxExportSize {
		return 0, badParameter(fmt.Sprintf("the file would be larger than %d MiB; ask for fewer rows or less context", maxExportSize>>20))
	}
	if d.lines += bytes.Count(data, []byte("\n")); d.lines > 1+maxExport {
		return 0, badParameter(fmt.Sprintf("the file would have over %d rows; give n for the first ones, or narrow the request", maxExport))
	}
	d.body = append(d.body, data...)
	return len(data), nil
}

func (d *download) send(w http.ResponseWriter, status int) {
	kind, extension := "application/json", ""
	switch d.format {
	case table.CSV:
		kind, extension = "text/csv; charset=utf-8", ".csv"
	case table.TSV:
		kind, extension = "text/tab-separated-values; charset=utf-8", ".tsv"
	}
	if extension != "" {
		w.Header().Set("Content-Disposition", `attachment; filename="`+d.name+extension+`"`)
	}
	for _, warning := range d.warnings {
		w.Header().Add(warningHeader, warning)
	}
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Content-Length", strconv.Itoa(len(d.body)))
	w.WriteHeader(status)
	_, _ = w.Write(d.body) // only a client that has left makes it fail
}
