package charset

import (
	"bytes"
	"strings"
	"testing"
)

func TestLabels(t *testing.T) {
	for label, want := range map[string]string{
		"x-mac-cyrillic": "x-mac-cyrillic", "csISOLatin2": "iso-8859-2", "iso_8859-7:1987": "iso-8859-7", "latin5": "windows-1254",
		"EUC_JP": "euc-jp", "Shift-JIS": "shift_jis", "cp-1251": "windows-1251", "windows1253": "windows-1253", "x-mac-roman": "macintosh",
		"gb2312": "gb18030", "cp850": "ibm850", "cp949": "euc-kr", "koi8r": "koi8-r", "big5hkscs": "big5", "ISO8859_5": "iso-8859-5",
		"iso-2022-kr": "auto", "x-user-defined": "auto", "nada": "auto", "": "auto",
	} {
		if got := byLabel(label).String(); got != want {
			t.Errorf("%q: got %s, want %s", label, got, want)
		}
	}
}

func TestEveryCodePageGivesItsBytesBack(t *testing.T) {
	raw := make([]byte, 256)
	for b := range raw {
		raw[b] = byte(b)
	}
	names := strings.Fields("koi8-r koi8-u macintosh x-mac-cyrillic windows-874 cp437 cp850 cp852 cp855 cp858 cp860 cp862 cp863 cp865 cp866")
	for _, part := range strings.Fields("3 4 5 6 7 8 8-i 9 10 11 13 14") {
		names = append(names, "iso-8859-"+part)
	}
	for _, last := range "1345678" {
		names = append(names, "windows-125"+string(last))
	}
	for _, name := range names {
		e := mustParse(t, name)
		if back, err := encode(mustParse(t, e.String()), decode(t, e, bytes.NewReader(raw)), 7); err != nil || !bytes.Equal(back, raw) {
			t.Errorf("%s: got %q, %v", name, back, err)
		}
	}
}
