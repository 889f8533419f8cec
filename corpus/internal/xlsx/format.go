package xlsx

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A format is what a cell's style says that its number means.
type format struct {
	layout string // of a date or a time
	width  int    // of a code such as 007
}

const instant = "2006-01-02T15:04:05"

// literals are the parts of a format's code that show no part of the number.
var literals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[-+]`) })

// formatOf takes the code of a format, or else the id of one that is built in (ECMA-376, 18.8.30).
func formatOf(id int, code string) format {
	code, _, _ = strings.Cut(literals().ReplaceAllString(strings.ToLower(code), ""), ";")
	has := func(letters string) bool { return strings.ContainsAny(code, letters) }
	switch {
	case code != "" && len(code) <= 32 && strings.Trim(code, "0") == "":
		return format{width: len(code)}
	case has("d"), code == "" && (id >= 14 && id <= 16 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58):
		return format{layout: instant}
	case has("y") && has("m"), code == "" && id == 17:
		return format{layout: "2006-01"}
	case has("y"):
		return format{layout: "2006"}
	case has("hs"), code == "" && (id >= 18 && id <= 21 || id >= 45 && id <= 47):
		return format{layout: time.TimeOnly}
	}
	return format{}
}

func (w *Workbook) readStyles(part string) error {
	codes, inCells := make(map[int]string), false
	return w.scan(part, func(_ *xml.Decoder, e *xml.StartElement) error {
		id, _ := strconv.Atoi(attribute(e, "numFmtId"))
		switch name := e.Name.Local; {
		case name == "numFmt":
			codes[id] = attribute(e, "formatCode")
		case name == "cellXfs" || name == "cellStyleXfs":
			inCells = name == "cellXfs"
		case name == "xf" && inCells:
			w.formats = append(w.formats, formatOf(id, codes[id]))
		}
		return w.hold(cellCost + len(codes[id]))
	})
}

// apply writes a stored number as an ISO date, or with the 15 digits that Excel shows.
func (f format) apply(stored string, from1904 bool) string {
	const firstSerial, lastSerial, day = -693593, 2958465, 24 * 60 * 60 // the years 1 and 9999
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || strings.Trim(stored, "0123456789") == "" && f.layout == "" || math.Abs(number) > 1e21 {
		return strings.Repeat("0", max(f.width-len(stored), 0)) + stored
	}
	if f.layout == "" || number < firstSerial || number > lastSerial || f.layout == time.TimeOnly && number >= 1 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	switch {
	case from1904:
		number += 1462
	case number >= 1 && number < 60: // Excel counts a 29 February in 1900
		number++
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Unix()
	return strings.TrimSuffix(time.Unix(epoch+int64(math.Round(number*day)), 0).UTC().Format(f.layout), "T00:00:00")
}
