package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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
	text, _, err := transform.Bytes(xunicode.BOMOverride(xunicode.UTF8.NewDecoder()), data)
	switch token := strings.TrimSpace(string(text)); {
	case len(data) > maxTokenFile:
		return "", fmt.Errorf("%s is larger than %d bytes, and should hold only the token", path, maxTokenFile)
	case err != nil || strings.ContainsRune(token, utf8.RuneError):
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
func askForToken(w http.ResponseWriter) {
	w.Header().Add("WWW-Authenticate", `Basic realm="ctsearch", charset="UTF-8"`)
	w.Header().Add("WWW-Authenticate", `Bearer realm="ctsearch"`)
	writeProblem(w, http.StatusUnauthorized, problem{Error: "this server needs its token, as a bearer token or as the password with any user name"})
}
