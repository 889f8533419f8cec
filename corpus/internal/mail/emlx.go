package mail

import (
	"bytes"
	"strconv"
)

// unwrapEMLX returns the message in a file of Apple Mail, which has the message's size
// on a line before it and a property list after it. Anything else comes back as it is.
func unwrapEMLX(raw []byte) []byte {
	const longestLine = 32
	line, _, found := bytes.Cut(raw[:min(len(raw), longestLine)], []byte("\n"))
	size, err := strconv.ParseUint(string(bytes.TrimSpace(line)), 10, 31)
	if !found || err != nil {
		return raw
	}
	message := raw[len(line)+1:]
	if int(size) <= len(message) {
		if after := bytes.TrimSpace(message[size:]); len(after) == 0 || bytes.HasPrefix(after, []byte("<?xml")) {
			return message[:size]
		}
	}
	// The size is wrong once the line ends have been converted.
	if list := bytes.LastIndex(message, []byte("<?xml")); list >= 0 && bytes.Contains(message[list:], []byte("<plist")) {
		return message[:list]
	}
	return message
}
