package corpus

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
)

// signSize is how far into a file the signs of a format are looked for.
const signSize = 4 << 10

// unreadFormats are the formats of text that have no reader, so that their codes would
// count as words. Each is known by an ending, or by having lines that start with all the
// signs of one set. In a sign, 9 stands for any number, and letters are in lower case.
var unreadFormats = []struct {
	name    string
	endings []string
	signs   [][]string
}{
	{"BibTeX", []string{".bib", ".bibtex"}, [][]string{{"@article{"}, {"@book{"}, {"@inproceedings{"}, {"@incollection{"}, {"@phdthesis{"}, {"@misc{"}}},
	{"RIS", []string{".ris"}, [][]string{{"ty  - "}}},
	{"EndNote", []string{".enw"}, [][]string{{"%9 ", "%t "}}},
	{"MEDLINE", []string{".nbib"}, [][]string{{"pmid- 9"}}},
	{"Web of Science", []string{".ciw"}, [][]string{{"fn ", "vr 9.9"}}},
	{"MARC", []string{".mrc", ".mrk", ".marc", ".iso9"}, [][]string{{"=ldr  "}, {"9nam a9"}, {"9cam a9"}, {"9nam  9"}, {"9cam  9"}, {"9nam9 9"}, {"9 ldr "}}},
	{"LaTeX", []string{".tex", ".ltx"}, [][]string{{`\documentclass`}, {`\begin{document}`}}},
	{"iCalendar", []string{".ics"}, [][]string{{"begin:vcalendar"}}},
	{"vCard", []string{".vcf"}, [][]string{{"begin:vcard"}}},
	{"GEDCOM", []string{".ged"}, [][]string{{"9 head", "9 gedc"}}},
	{"SubStation Alpha", []string{".ass", ".ssa"}, [][]string{{"[script info]"}}},
	{"timed text", []string{".sbv", ".lrc", ".scc", ".smi"}, [][]string{{"{9}{9}"}, {"9:9:9.9,9:9:9.9"}}},
	{"Praat's TextGrid", []string{".textgrid"}, [][]string{{`file type = "ootextfile`}}},
	{"CHAT", []string{".cha"}, [][]string{{"@begin", "@participants:"}}},
	{"Toolbox", []string{".sfm"}, [][]string{{`\_sh v9`}, {`\lx `, `\ge `}, {`\tx `, `\mb `}}},
	{"USFM", []string{".usfm"}, [][]string{{`\id `, `\v 9`}}},
	{"CoNLL", []string{".conll", ".conllx", ".conll9", ".iob", ".bio", ".cupt"}, [][]string{{"-docstart-"}, {"#begin document"}, {"#format=webanno"}}},
	{"a bracketed treebank", []string{".mrg", ".psd", ".ptb"}, [][]string{{"( (s "}, {"(root (s"}, {"( (ip-mat"}}},
	{"brat's annotation", []string{".ann"}, nil},
	{"gettext", []string{".po", ".pot"}, [][]string{{`msgid "`, `msgstr "`}}},
	{"RDF", []string{".ttl", ".nt", ".nq", ".n9"}, [][]string{{"@prefix "}}},
	{"WARC", []string{".warc", ".wet"}, [][]string{{"warc/9.9", "warc-type:"}}},
	{"SQL", []string{".sql"}, [][]string{{"create table ", "insert into "}}},
	{"YAML", []string{".yaml", ".yml"}, [][]string{{"%yaml 9"}}},
}

// unreadRoots are the roots of XML that holds records or layers, and no running text.
var unreadRoots = map[string]string{
	"tmx": "TMX", "xliff": "XLIFF", "martif": "TBX", "tbx": "TBX", "mets": "METS", "mods": "MODS", "modscollection": "MODS",
	"oai-pmh": "OAI-PMH", "onixmessage": "ONIX", "annotation_document": "ELAN", "basic-transcription": "EXMARaLDA",
	"folia": "FoLiA", "d-spin": "TCF", "xmi": "XMI", "naf": "NAF", "rdf": "RDF", "mediawiki": "MediaWiki",
}

// checkStructure doubts plain text that is in one of unreadFormats.
func checkStructure(name string, head []byte) error {
	ending := shape([]byte(path.Ext(name)))
	var lines [256][]string // by their first byte, since every plain file is checked
	for line := range strings.Lines(shape(head[:min(len(head), signSize)])) {
		lines[line[0]] = append(lines[line[0]], line)
	}
	lacks := func(sign string) bool {
		return !slices.ContainsFunc(lines[sign[0]], func(line string) bool { return strings.HasPrefix(line, sign) })
	}
	for _, format := range unreadFormats {
		if slices.Contains(format.endings, ending) ||
			slices.ContainsFunc(format.signs, func(set []string) bool { return !slices.ContainsFunc(set, lacks) }) {
			return fmt.Errorf("%s was read as plain text, with its codes as words: convert it, or give --format text", format.name)
		}
	}
	return nil
}

// checkVocabulary doubts XML that is in one of unreadRoots, or is MARCXML.
func checkVocabulary(head []byte) error {
	name := unreadRoots[markup.Root(head)]
	if name == "" && bytes.Contains(head[:min(len(head), signSize)], []byte("datafield ")) {
		name = "MARCXML"
	}
	if name == "" {
		return nil
	}
	return fmt.Errorf("%s was read as plain text, with all its fields run together: convert it, or give --format xml", name)
}

// shape returns text as the signs are written.
func shape(text []byte) string {
	shaped := make([]byte, 0, len(text))
	for _, c := range text {
		switch {
		case 'A' <= c && c <= 'Z':
			c += 'a' - 'A'
		case c == '\r':
			c = '\n'
		case '0' <= c && c <= '9':
			if c = '9'; len(shaped) > 0 && shaped[len(shaped)-1] == c {
				continue
			}
		}
		shaped = append(shaped, c)
	}
	return string(shaped)
}
