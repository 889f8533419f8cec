package web

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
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
	// mediaType, unless empty, goes before that of the format.
	mediaType string
	// warnings go in headers.
	warnings []message.Message
}

// export starts with a byte order mark, without which Excel misreads accents.
func (p *parameters) export(name string, write func(io.Writer) error) (any, error) {
	file := &download{name: name, format: p.format(), body: []byte("\ufeff")}
	return file, write(file)
}

func (p *parameters) exportRows(name string, rows any) (any, error) {
	return p.export(name, func(w io.Writer) error { return report.Rows(w, p.format(), rows) })
}

func (d *download) Write(data []byte) (int, error) {
	if len(d.body)+len(data) > maxExportSize {
		return 0, option.Refuse(message.ExportTooLarge, maxExportSize>>20)
	}
	if d.lines += bytes.Count(data, []byte("\n")); d.lines > 1+maxExport {
		return 0, option.Refuse(message.ExportTooLong, maxExport)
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
		w.Header().Add(warningHeader, warning.Error())
	}
	w.Header().Set("Content-Type", cmp.Or(d.mediaType, kind))
	w.Header().Set("Content-Length", strconv.Itoa(len(d.body)))
	w.WriteHeader(status)
	_, _ = w.Write(d.body) // only a client that has left makes it fail
}
