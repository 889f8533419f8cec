package charset

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// A foreign encoding is one that is never detected: a document or the user
// has to name it.
type foreign struct {
	name string
	encoding.Encoding
}

// byLabel returns the encoding that a label stands for in the Encoding Standard,
// or in XML and manual pages. It is the zero Encoding if there is none.
func byLabel(label string) Encoding {
	key := strings.TrimPrefix(nameKey(label), "x")
	number := strings.TrimLeft(key, "abcdefghijklmnopqrstuvwxyz")
	if page := dosPage(number); page != nil && slices.Contains([]string{"", "cp", "ibm", "dos", "oem"}, strings.TrimSuffix(key, number)) {
		return Encoding{foreign: &foreign{"ibm" + number, page}}
	}
	name := standardName(label, key)
	switch name {
	case "", "replacement", "x-user-defined": // these would turn the text into nothing
		return Encoding{}
	case "gbk":
		name = "gb18030" // as the standard decodes it
	case "iso-8859-8-i":
		name = "iso-8859-8" // the same characters
	}
	if e, found := bySchemeName(name); found {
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
		"cp10000": "macintosh", "cp10007": "x-mac-cyrillic", "maccyrillic": "x-mac-cyrillic",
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

func dosPage(number string) *charmap.Charmap {
	return map[string]*charmap.Charmap{
		"437": charmap.CodePage437, "850": charmap.CodePage850, "852": charmap.CodePage852, "855": charmap.CodePage855,
		"858": charmap.CodePage858, "860": charmap.CodePage860, "862": charmap.CodePage862, "863": charmap.CodePage863,
		"865": charmap.CodePage865, "866": charmap.CodePage866,
	}[number]
}
