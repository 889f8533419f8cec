package flow

import (
	"bytes"
	"strings"
	"unicode"
)

// maxAttributes is where a token takes no more values, in bytes.
const maxAttributes = 8 << 10

// AttributeName makes a file's name for an attribute one that a query can spell:
// Number[psor] is Number_psor. It returns "" if nothing is left of it.
func AttributeName(name string) string {
	isSign := func(r rune) bool { return r != '_' && !InWord(r) }
	if strings.ContainsFunc(name, isSign) {
		name = strings.Join(strings.FieldsFunc(name, isSign), "_")
	}
	return strings.TrimLeftFunc(name, unicode.IsDigit)
}

// Annotate gives the token a value, which may be one of several. "_" is none.
func (w *Writer) Annotate(name, value string) {
	if value = strings.TrimSpace(value); value == "" || value == "_" || name == "" || name == "word" || len(w.attributes) > maxAttributes {
		return
	}
	if strings.Contains(value, "\n") {
		value = strings.Join(strings.Fields(value), " ")
	}
	w.attributes = append(append(append(append(w.attributes, name...), '='), value...), '\n')
}

// Lacks reports whether the token, or its latest part, has no value for an attribute.
func (w *Writer) Lacks(name string) bool {
	own := w.attributes
	if len(w.parts) > 0 {
		own = own[w.parts[len(w.parts)-1].from:]
	}
	for line := range bytes.Lines(own) {
		if len(line) > len(name) && line[len(name)] == '=' && string(line[:len(name)]) == name {
			return false
		}
	}
	return true
}

func (w *Writer) supply(name, value string) {
	if w.Lacks(name) {
		w.Annotate(name, value)
	}
}

// Infer gives the token what an attribute implies, unless it has that already: each feature of
// a list such as Case=Nom|Number=Sing, and a lemma or a part of speech that goes by another name.
func (w *Writer) Infer(name, value string) {
	switch name = strings.ToLower(name); name {
	case "lemma", "pos", "xpos":
	case "lempos": // Sketch Engine's boat-n
		if at := strings.LastIndexByte(value, '-'); at > 0 {
			w.supply("lemma", value[:at])
		}
	case "feats", "msd":
		for feature := range strings.SplitSeq(value, "|") {
			if name, value, found := strings.Cut(feature, "="); found {
				name = AttributeName(name)
				w.supply(name, value)
				w.inferTag(strings.ToLower(name), value)
			}
		}
		if name == "msd" && !strings.ContainsAny(value, "=|") { // one tag, such as Ncms
			w.supply("pos", value)
		}
	case "ana": // pointers such as pos:NOUN
		for pointer := range strings.FieldsSeq(value) {
			if prefix, tag, found := strings.Cut(pointer, ":"); found && prefix == "mte" {
				w.supply("pos", tag)
			} else if found {
				w.inferTag(prefix, tag)
			}
		}
	default:
		w.inferTag(name, value)
	}
}

// inferTag knows names such as frlemma, upos and UPosTag.
func (w *Writer) inferTag(name, value string) {
	switch {
	case strings.Contains(name, "head"), strings.HasPrefix(name, "xpos"):
	case strings.HasSuffix(name, "lemma") || name == "hw":
		w.supply("lemma", value)
	case strings.HasSuffix(name, "pos") || strings.HasSuffix(name, "postag"):
		w.supply("pos", value)
	}
}
