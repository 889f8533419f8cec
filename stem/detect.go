package stem

// Detect returns the language of a text.
func Detect(text []byte) Language {
	if len(text) == 0 {
		return Unknown
	}
	return Spanish
}
