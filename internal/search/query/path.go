package query

import (
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// anyFolders is the part of a glob that stands for any number of names.
const anyFolders = "**"

// pathGlob has a part for each name of an id, in the syntax of [path.Match].
type pathGlob []string

// MatchPath reports whether a Path node matches a document's id. An id starts
// wherever its store was built from, so the glob may match any run of whole
// names in it, unless it starts with / or ./ and is so tied to the first.
func (n *Node) MatchPath(id string) bool {
	globs := n.compiled
	if globs == nil {
		globs, _ = compileGlobs(n.Glob)
	}
	id = strings.TrimPrefix(compose(id), "/")
	return slices.ContainsFunc(globs, func(g pathGlob) bool { return g.matchesStart(id) })
}

// matchesStart reports whether g matches id or a folder that holds it.
func (g pathGlob) matchesStart(id string) bool {
	afterFolders, absorbed := -1, 0
	for part, at := 0, 0; part < len(g); {
		if g[part] == anyFolders {
			part++
			afterFolders, absorbed = part, at
			continue
		}
		if at > len(id) {
			return false
		}
		name, _, _ := strings.Cut(id[at:], "/")
		if matched, _ := path.Match(g[part], name); matched {
			part, at = part+1, at+len(name)+1
			continue
		}
		if afterFolders < 0 {
			return false
		}
		name, _, _ = strings.Cut(id[absorbed:], "/")
		absorbed += len(name) + 1
		part, at = afterFolders, absorbed
	}
	return true
}

// path reads the path: term at pos.
func (p *Parser) path() *Node {
	term := p.pos
	p.pos += len(pathPrefix)
	start, end := p.pos, p.pos
	if r, _ := utf8.DecodeRuneInString(p.text[start:]); closersOf(r) != "" {
		start, end = p.quoted(indexUnescaped)
	} else {
		end += unbrokenLength(p.text[start:], unicode.IsSpace)
		p.pos = end
	}
	if start == end {
		p.fail(term, message.GlobMissing)
		return nil
	}
	node := p.newNode(Path)
	node.Glob = escapeQuotes(compose(p.text[start:end]))
	var fault message.Code
	if node.compiled, fault = compileGlobs(node.Glob); fault != "" {
		p.fail(start, fault, maxGlobs)
	}
	p.filters++
	p.checkWordCount(term)
	return node
}

// indexUnescaped is [strings.IndexAny] for characters not after a backslash.
func indexUnescaped(text, characters string) int {
	escaped := false
	for at, r := range text {
		if !escaped && strings.ContainsRune(characters, r) {
			return at
		}
		escaped = r == '\\' && !escaped
	}
	return -1
}

// escapeQuotes lets any glob be printed between straight quotes.
func escapeQuotes(glob string) string {
	var escaped strings.Builder
	for at := indexUnescaped(glob, `"`); at >= 0; at = indexUnescaped(glob, `"`) {
		escaped.WriteString(glob[:at] + `\"`)
		glob = glob[at+1:]
	}
	return escaped.String() + glob
}

// compileGlobs returns a glob for each choice among the braces, or the cause
// of its refusal.
func compileGlobs(glob string) (globs []pathGlob, fault message.Code) {
	for pending := []string{glob}; len(pending) > 0; {
		glob, pending = pending[0], pending[1:]
		before, choices, after, closed := cutBraces(glob)
		if !closed {
			return nil, message.GlobBrace
		}
		if len(globs)+len(pending)+len(choices) > maxGlobs || strings.Count(glob, "{") > maxGlobs {
			return nil, message.GlobTooLarge
		}
		for _, choice := range choices {
			pending = append(pending, before+choice+after)
		}
		if choices == nil {
			parts, valid := splitGlob(glob)
			if !valid {
				return nil, message.GlobUnfinished
			}
			globs = append(globs, parts)
		}
	}
	return globs, ""
}

// cutBraces cuts glob around its first {a,b}. Without one, choices is nil.
func cutBraces(glob string) (before string, choices []string, after string, closed bool) {
	opening := indexUnescaped(glob, "{")
	if opening < 0 {
		return glob, nil, "", true
	}
	depth, choice := 1, opening+1
	for at := choice; ; at++ {
		skipped := indexUnescaped(glob[at:], "{,}")
		if skipped < 0 {
			return "", nil, "", false
		}
		at += skipped
		if depth == 1 && glob[at] != '{' {
			choices, choice = append(choices, glob[choice:at]), at+1
		}
		switch glob[at] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return glob[:opening], choices, glob[at+1:], true
			}
		}
	}
}

func splitGlob(glob string) (parts pathGlob, valid bool) {
	if strings.HasPrefix(glob, "/") || strings.HasPrefix(glob, "./") {
		_, glob, _ = strings.Cut(glob, "/")
	} else {
		parts = append(parts, anyFolders)
	}
	if strings.HasSuffix(glob, "/") || strings.HasSuffix(glob, "/**") {
		glob = strings.TrimSuffix(glob, anyFolders) + "*" // only a folder has something inside
	}
	for part := range strings.SplitSeq(glob, "/") {
		if part != anyFolders && strings.HasPrefix(part, anyFolders) {
			parts = append(parts, anyFolders) // books/**.txt means books/**/*.txt
		}
		part = caretNegation(part)
		if _, err := path.Match(part, ""); err != nil {
			return nil, false
		}
		parts = append(parts, part)
	}
	return parts, true
}

// caretNegation rewrites the shell's [!a] as [^a].
func caretNegation(part string) string {
	rewritten := []byte(part)
	for at := 0; at+1 < len(part); at++ {
		if part[at] == '\\' {
			at++
		} else if part[at] == '[' && part[at+1] == '!' {
			rewritten[at+1] = '^'
		}
	}
	return string(rewritten)
}
