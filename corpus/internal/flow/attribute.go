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
	if isPlainName(name) {
		return name
	}
	isSign := func(r rune) bool { return r != '_' && !InWord(r) }
	if strings.ContainsFunc(name, isSign) {
		name = strings.Join(strings.FieldsFunc(name, isSign), "_")
	}
	return strings.TrimLeftFunc(name, unicode.IsDigit)
}

func isPlainName(name string) bool {
	for i := range len(name) {
		if !isLetter(name[i]) {
			return false
		}
	}
	return true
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

// Own returns the values that the token, or its latest part, has so far. They are valid until the next token.
func (w *Writer) Own() []byte {
	if len(w.parts) > 0 {
		return w.attributes[w.parts[len(w.parts)-1].from:]
	}
	return w.attributes
}

// Repeat gives the token all that Own returned for another. It takes no other values.
func (w *Writer) Repeat(values string) { w.repeated = values }

// Lacks reports whether the token, or its latest part, has no value for an attribute.
func (w *Writer) Lacks(name string) bool {
	for own := w.Own(); len(own) > len(name); own = own[bytes.IndexByte(own, '\n')+1:] {
		if own[len(name)] == '=' && string(own[:len(name)]) == name {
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
				if mayNameTag(name) {
					w.inferTag(strings.ToLower(name), value)
				}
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

// mayNameTag spares most features a copy in lower case, by the last letters of what inferTag knows.
func mayNameTag(name string) bool {
	return name != "" && strings.IndexByte("awsg", name[len(name)-1]|0x20) >= 0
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
