package charset

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// A foreign encoding is one that is only read, and only where a document
// declares it.
type foreign struct {
	name string
	encoding.Encoding
}

// byLabel returns the encoding that a label stands for in the Encoding Standard,
// or in XML and manual pages. It is the zero Encoding if there is none.
func byLabel(label string) Encoding {
	key := strings.TrimPrefix(nameKey(label), "x")
	switch key {
	case "ibm437", "cp437":
		return Encoding{foreign: &foreign{"ibm437", charmap.CodePage437}}
	case "ibm850", "cp850":
		return Encoding{foreign: &foreign{"ibm850", charmap.CodePage850}}
	case "ibm852", "cp852":
		return Encoding{foreign: &foreign{"ibm852", charmap.CodePage852}}
	}
	name := standardName(label, key)
	switch name {
	case "", "replacement", "x-user-defined": // these would turn the text into nothing
		return Encoding{}
	case "gbk":
		name = "gb18030" // as the standard decodes it
	}
	if e, err := Parse(name); err == nil {
		return e
	}
	decoder, _ := htmlindex.Get(name)
	return Encoding{foreign: &foreign{name, decoder}}
}

// standardName returns the standard's name for a label, or "". Outside the web,
// labels have other punctuation, as in "euc_jp", and Windows has its own.
func standardName(label, key string) string {
	spellings := []string{label, key, map[string]string{
		"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
		"macroman": "macintosh", "iso2022jp": "iso-2022-jp", "iso88598i": "iso-8859-8-i", "ksc56011987": "euc-kr",
	}[key]}
	for i := range min(len(key), len("windows-")) {
		spellings = append(spellings, key[:i]+"-"+key[i:])
	}
	for _, spelling := range spellings {
		if e, err := htmlindex.Get(spelling); err == nil {
			name, _ := htmlindex.Name(e)
			return name
		}
	}
	return ""
}
