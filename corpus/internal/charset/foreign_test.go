package charset

import "testing"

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
