// Package stem knows the morphology of seven Romance languages and English. It
// finds a text's language, gives words their stems, and cuts them into root
// and suffix. Every function is safe for concurrent use.
package stem

import (
	"fmt"
	"strings"
)

// Language selects a stemmer. Its values are stored on disk and never change.
type Language uint8

// The languages with a stemmer, and Unknown for all others.
const (
	Unknown Language = iota
	Spanish
	Portuguese
	Galician
	Catalan
	French
	Italian
	Romanian
	English
)

var languageCodes = [...]string{"und", "es", "pt", "gl", "ca", "fr", "it", "ro", "en"}

// ParseLanguage returns the language with the given ISO 639-1 code, or Unknown
// for "und".
func ParseLanguage(code string) (Language, error) {
	for lang, known := range languageCodes {
		if strings.EqualFold(code, known) {
			return Language(lang), nil
		}
	}
	return Unknown, fmt.Errorf("unknown language %q: use one of %s, or und for no stemming",
		code, strings.Join(languageCodes[Spanish:], ", "))
}

// Languages returns the languages that have a stemmer.
func Languages() []Language {
	return []Language{Spanish, Portuguese, Galician, Catalan, French, Italian, Romanian, English}
}

// String returns the code that [ParseLanguage] reads.
func (lang Language) String() string {
	if !lang.hasStemmer() {
		return languageCodes[Unknown]
	}
	return languageCodes[lang]
}

func (lang Language) hasStemmer() bool {
	return lang >= Spanish && lang <= English
}
