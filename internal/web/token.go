package web

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// maxTokenFile is in bytes. Proxies refuse much longer headers.
const maxTokenFile = 4096

// ReadToken reads [Options.Token] from a file of one line, in UTF-8 or, after a byte
// order mark, UTF-16. Its errors never quote the file's contents.
func ReadToken(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(io.LimitReader(file, maxTokenFile+1))
	if err = errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	switch token := strings.TrimSpace(withoutMark(data)); {
	case len(data) > maxTokenFile:
		return "", fmt.Errorf("%s is larger than %d bytes, and should hold only the token", path, maxTokenFile)
	case strings.ContainsRune(token, utf8.RuneError):
		return "", fmt.Errorf("%s is not UTF-8 text", path)
	case token == "":
		return "", fmt.Errorf("%s is empty", path)
	case strings.ContainsAny(token, "\r\n"):
		return "", fmt.Errorf("%s has more than one line, and should hold only the token", path)
	case strings.ContainsFunc(token, unicode.IsControl):
		return "", fmt.Errorf("%s has a control character, and should be UTF-8 text", path)
	default:
		return token, nil
	}
}

// withoutMark decodes by the byte order mark. Windows PowerShell's > writes UTF-16.
func withoutMark(data []byte) string {
	for mark, order := range map[string]binary.ByteOrder{"\xff\xfe": binary.LittleEndian, "\xfe\xff": binary.BigEndian} {
		if rest, marked := bytes.CutPrefix(data, []byte(mark)); marked && len(rest)%2 == 0 {
			units := make([]uint16, len(rest)/2)
			for i := range units {
				units[i] = order.Uint16(rest[2*i:])
			}
			return string(utf16.Decode(units))
		}
	}
	return strings.TrimPrefix(string(data), "\ufeff")
}

// admits compares digests, so that the time tells nothing, not even the token's length.
func (s *server) admits(r *http.Request) bool {
	if s.Token == "" {
		return true
	}
	_, offered, _ := r.BasicAuth()
	if scheme, rest, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		offered = strings.TrimSpace(rest)
	}
	got, want := sha256.Sum256([]byte(offered)), sha256.Sum256([]byte(s.Token))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// askForToken offers Basic first, for which a browser shows its dialog.
func askForToken(w http.ResponseWriter, r *http.Request) {
	w.Header().Add("WWW-Authenticate", `Basic realm="ctsearch", charset="UTF-8"`)
	w.Header().Add("WWW-Authenticate", `Bearer realm="ctsearch"`)
	refuse(w, r, http.StatusUnauthorized, message.TokenNeeded)
}
