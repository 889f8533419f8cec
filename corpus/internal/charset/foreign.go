package charset

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// A foreign encoding is one that is only read, and only where a document
// declares it.
type foreign struct {
	name    string
	aliases string // in lower case, without punctuation
	encoding.Encoding
}

// findForeign returns the encoding with a label, or nil. The index in x/text
// would build its maps at every start of the program.
func findForeign(label string) *foreign {
	key := strings.TrimPrefix(nameKey(label), "x")
	if number, found := strings.CutPrefix(key, "cp125"); found {
		key = "windows125" + number
	}
	for _, f := range []foreign{
		{"iso-8859-3", "latin3", charmap.ISO8859_3},
		{"iso-8859-4", "latin4", charmap.ISO8859_4},
		{"iso-8859-5", "cyrillic", charmap.ISO8859_5},
		{"iso-8859-6", "arabic", charmap.ISO8859_6},
		{"iso-8859-7", "greek", charmap.ISO8859_7},
		{"iso-8859-8", "iso88598i hebrew", charmap.ISO8859_8},
		{"iso-8859-10", "latin6", charmap.ISO8859_10},
		{"iso-8859-13", "latin7", charmap.ISO8859_13},
		{"iso-8859-14", "latin8", charmap.ISO8859_14},
		{"windows-874", "cp874 tis620 iso885911", charmap.Windows874},
		{"windows-1251", "", charmap.Windows1251},
		{"windows-1253", "", charmap.Windows1253},
		{"windows-1254", "iso88599 latin5", charmap.Windows1254},
		{"windows-1255", "", charmap.Windows1255},
		{"windows-1256", "", charmap.Windows1256},
		{"windows-1257", "", charmap.Windows1257},
		{"windows-1258", "", charmap.Windows1258},
		{"ibm437", "cp437", charmap.CodePage437},
		{"ibm850", "cp850", charmap.CodePage850},
		{"ibm852", "cp852", charmap.CodePage852},
		{"ibm866", "cp866", charmap.CodePage866},
		{"koi8-r", "koi8", charmap.KOI8R},
		{"koi8-u", "", charmap.KOI8U},
		{"macintosh", "mac macroman", charmap.Macintosh},
		{"shift_jis", "sjis windows31j cp932", japanese.ShiftJIS},
		{"euc-jp", "", japanese.EUCJP},
		{"iso-2022-jp", "", japanese.ISO2022JP},
		{"euc-kr", "cp949 ksc56011987", korean.EUCKR},
		{"gb18030", "gbk gb2312 cp936", simplifiedchinese.GB18030},
		{"big5", "big5hkscs cp950", traditionalchinese.Big5},
	} {
		if key == nameKey(f.name) || key != "" && strings.Contains(" "+f.aliases+" ", " "+key+" ") {
			return new(f)
		}
	}
	return nil
}
