package corpus

import (
	"bytes"
	"errors"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/mail"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/roff"
	"github.com/ctsearch/ctsearch/corpus/internal/rtf"
	"github.com/ctsearch/ctsearch/corpus/internal/subtitle"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
)

// The formats of documents.
const (
	formatText      = "text"
	formatMarkdown  = "markdown"
	formatJSONL     = "jsonl"
	formatHTML      = "html"
	formatXML       = "xml"
	formatTEI       = "tei"
	formatALTO      = "alto"
	formatPAGE      = "page"
	formatHOCR      = "hocr"
	formatABBYY     = "abbyy"
	formatMETS      = "mets"
	formatVolume    = "volume"
	formatMan       = "man"
	formatEPUB      = "epub"
	formatDOCX      = "docx"
	formatODT       = "odt"
	formatPDF       = "pdf"
	formatJSON      = "json"
	formatCSV       = "csv"
	formatRTF       = "rtf"
	formatMail      = "mail"
	formatCoNLLU    = "conllu"
	formatVertical  = "vertical"
	formatSubtitles = "subtitles"
)

// The formats that hold other streams.
const (
	formatGzip  = "gzip"
	formatBzip2 = "bzip2"
	formatZstd  = "zstd"
	formatXZ    = "xz"
	formatMbox  = "mbox"
	formatZip   = "zip"
	formatTar   = "tar"
)

// Formats returns the values that [Options.Format] takes.
func Formats() []string {
	return []string{"auto", formatText, formatMarkdown, formatJSONL, formatJSON, formatCSV, formatHTML, formatXML, formatMan, formatRTF, formatMail, formatMbox, formatCoNLLU, formatVertical, formatSubtitles}
}

// formatByName returns the format that a name promises, or "".
func formatByName(name string) string {
	switch extension := strings.ToLower(path.Ext(name)); extension {
	case ".txt", ".text", ".log", ".csv", ".tsv", ".rst", ".tex", ".php", ".tmpl":
		return formatText
	case ".md", ".markdown", ".mdown", ".mkd":
		return formatMarkdown
	case ".jsonl", ".ndjson":
		return formatJSONL
	case ".html", ".htm", ".xhtml", ".xht", ".shtml", ".hocr":
		return formatHTML
	case ".xml", ".tei", ".svg", ".alto", ".mets":
		return formatXML
	case ".eml", ".emlx", ".mht", ".mhtml":
		return formatMail
	case ".conllu", ".conllup", ".cupt":
		return formatCoNLLU
	case ".vrt", ".vert":
		return formatVertical
	case ".srt", ".vtt":
		return formatSubtitles
	case ".mbox", ".mbx":
		return formatMbox
	case ".json", ".rtf", ".epub", ".docx", ".odt", ".pdf", ".zip", ".tar":
		return extension[1:]
	}
	return ""
}

func hasPrefix(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}

// formatBySignature returns the binary format that starts with head, or "".
func formatBySignature(head []byte) string {
	const tarMagicAt = 257
	switch {
	case hasPrefix(head, "\x1f\x8b\x08"):
		return formatGzip
	case hasPrefix(head, "BZh") && len(head) > 4 && (hasPrefix(head[4:], "1AY&SY") || hasPrefix(head[4:], "\x17rE8P\x90")):
		return formatBzip2
	case hasPrefix(head, "\x28\xb5\x2f\xfd"), len(head) > 0 && head[0]&0xF0 == 0x50 && hasPrefix(head[1:], "\x2a\x4d\x18"):
		return formatZstd
	case hasPrefix(head, "\xfd7zXZ\x00"):
		return formatXZ
	case len(head) > tarMagicAt && (hasPrefix(head[tarMagicAt:], "ustar\x00") || hasPrefix(head[tarMagicAt:], "ustar  \x00")):
		return formatTar
	case hasPrefix(head, "PK\x03\x04"), hasPrefix(head, "PK\x05\x06"):
		return formatZip
	case hasPrefix(head, "%PDF-1."), hasPrefix(head, "%PDF-2."):
		return formatPDF
	}
	return ""
}

// unsupported explains the binary formats that people expect to be read.
func unsupported(head []byte) error {
	switch {
	case hasPrefix(head, "7z\xbc\xaf\x27\x1c"), hasPrefix(head, "Rar!\x1a\x07"):
		return errors.New("7z and RAR archives are not supported: unpack it first")
	case hasPrefix(head, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"):
		return errors.New("an encrypted or old binary Office file: save it as DOCX without a password")
	}
	return nil
}

// formatByContent tells markup from plain text, where the name does not.
func formatByContent(head []byte) string {
	switch _, isMarkup := markup.Sniff(head); {
	case tagged.SniffVertical(head):
		return formatVertical
	case isMarkup:
		return formatXML
	case tagged.SniffCoNLLU(head):
		return formatCoNLLU
	case roff.Sniff(head):
		return formatMan
	case rtf.Sniff(head):
		return formatRTF
	case subtitle.Sniff(head):
		return formatSubtitles
	case mail.SniffMbox(head):
		return formatMbox
	case mail.Sniff(head):
		return formatMail
	}
	return ""
}

// confirmFormat corrects a format that the name promises and the content is not.
// Programs save web pages and plain text as ".rtf", and mailboxes as ".eml".
func confirmFormat(format string, head []byte) string {
	switch format {
	case formatMail, formatMbox:
		if mail.StartsMbox(head) || format == formatMbox && mail.HasHeader(head) && bytes.Contains(head, []byte("\nFrom ")) {
			return formatMbox
		} else if mail.HasHeader(head) {
			return formatMail
		}
	case formatVertical:
		if isShader(head) {
			return formatText
		}
		return format
	case "", formatRTF:
	default:
		return format
	}
	return formatByContent(head)
}

// isShader tells a program for a graphics card, whose name also ends in ".vert".
func isShader(head []byte) bool {
	return hasPrefix(head, "#version ") || bytes.Contains(head, []byte("void main("))
}

// declaredCharset returns the encoding that a document says it has, or "".
func declaredCharset(head []byte, format string) string {
	switch format {
	case formatHTML, formatXML:
		return markup.Charset(head)
	case formatMan:
		return roff.Charset(head)
	}
	return ""
}

// looksLikePDF allows for the junk that readers accept before the signature.
func looksLikePDF(head []byte) bool {
	return bytes.Contains(head[:min(len(head), 1024)], []byte("%PDF-"))
}
