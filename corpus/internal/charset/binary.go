package charset

// isControl reports whether r is a control character that text has no use
// for. Bell, backspace and escape turn up in logs and formatted manuals.
func isControl(r rune) bool {
	const inText = 1<<'\a' | 1<<'\b' | 1<<'\t' | 1<<'\n' | 1<<'\v' | 1<<'\f' | 1<<'\r' | 1<<0x1B
	return r < ' ' && uint32(inText)>>uint(r)&1 == 0
}

// isBinary reports whether b has more than stray control characters. Even
// compressed data, the binary with the fewest, has 9%.
func isBinary(b []byte, s scheme) bool {
	controls, total := 0, len(b)
	if s == utf16LE || s == utf16BE {
		total /= 2
		for i := range total {
			// Random units are seldom controls, but 6% fall in this private
			// range. Symbol fonts put their bullets above it.
			if r := unit(b[2*i:], s); isControl(r) || 0xE000 <= r && r < 0xF000 {
				controls++
			}
		}
	} else {
		for _, c := range b {
			if isControl(rune(c)) {
				controls++
			}
		}
	}
	const strays = 3
	return 2*controls > total || controls > strays && 100*controls > 3*total
}
