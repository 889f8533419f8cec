package web

import (
	"net/http"
	"regexp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// refuse answers a request that gets no further. A browser that came for the page cannot
// load it, and so is sent the sentence that the page would have said.
func refuse(w http.ResponseWriter, r *http.Request, status int, code message.Code) {
	if !strings.Contains(r.Header.Get("Accept"), "text/html") {
		writeProblem(w, status, code)
		return
	}
	line := regexp.MustCompile(`(?m)^  ` + string(code) + `: "(.*)",$`)
	for tag := range strings.SplitSeq(r.URL.Query().Get("hl")+","+r.Header.Get("Accept-Language")+",en", ",") {
		language, _, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(tag), ";", "-"), "-")
		messages, _ := files.ReadFile("page/messages/" + strings.ToLower(language) + ".js") // the page may lack it
		if found := line.FindSubmatch(messages); found != nil {
			http.Error(w, string(found[1]), status)
			return
		}
	}
}
