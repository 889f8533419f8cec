package catalogue

import "testing"

func TestKeysMatchIdsAndFiles(t *testing.T) {
	for _, c := range []struct {
		key, id, file string
		want          bool
	}{
		{"es/0/7", "es/0/7", "p.jsonl", true}, {"7", "es/0/7", "p.jsonl", false}, {"p", "es/0/7", "in/p.jsonl.gz", true},
		{"vol", "vol.2.txt", "vol.2.txt", false}, {"vol.2", "vol.2.txt", "vol.2.txt", true},
		{"año", "in/an\u0303o.txt", "in/an\u0303o.txt", true}, {"an\u0303o.txt", "in/año.txt", "in/año.txt", true},
		{`.\es\a.txt`, "/in/es/a.txt", "/in/es/a.txt", true}, {`fr\a.txt`, "in/es/a.txt", "in/es/a.txt", false},
		{`C:\Libros\a.txt`, "in/a.txt", "in/a.txt", true}, {"in/es/a.txt", "es/a.txt", "es/a.txt", true},
		{"a", "z.zip/es/a.txt", "z.zip", true}, {"z", "z.zip/es/a.txt", "z.zip", true}, {"a.jsonl", "z.zip/a.jsonl:3", "z.zip", true},
		{"a", "in/a.txt", "", true}, {"-", "r1", "-", false},
	} {
		keys := newKeyIndex()
		if keys.add(c.key, 0); keys.match(c.id, c.file).found() != c.want {
			t.Errorf("%+v", c)
		}
	}
}
