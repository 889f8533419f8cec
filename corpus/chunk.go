package corpus

import (
	"cmp"
	"path"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
)

// A chunk is a whole file that a DOCX embeds with altChunk, and that Word shows as
// part of the text.
type chunk struct {
	name   string
	ending string // for its declared type, as its name may say nothing
}

// chunkEndings has the types of chunk that their content does not always tell.
var chunkEndings = map[string]string{
	"text/html": ".html", "application/xhtml+xml": ".xhtml", "message/rfc822": ".mht", "multipart/related": ".mht",
}

// embedder returns a function that writes the text of the chunk that a part knows by id.
func (b *bundle) embedder(out *flow.Writer, part string) func(id string) error {
	list := sync.OnceValues(func() (map[string]chunk, error) { return b.chunks(part) })
	return func(id string) error {
		chunks, err := list()
		if err != nil {
			return err
		}
		return b.embed(out, cmp.Or(chunks[id], chunk{name: id}))
	}
}

// chunks returns those that a part may embed, by id.
func (b *bundle) chunks(part string) (map[string]chunk, error) {
	endings := map[string]string{} // by a part's name or its extension
	chunks := map[string]chunk{}
	if b.part(ooxmlTypes) != nil {
		if err := b.tags(ooxmlTypes, func(t *markup.Tag) {
			if ending := chunkEndings[t.Attribute("contenttype")]; ending != "" && len(endings) < maxParts {
				endings[cmp.Or(resolveLink("", t.Attribute("partname")), "."+t.Attribute("extension"))] = ending
			}
		}); err != nil {
			return nil, err
		}
	}
	folder, file := path.Split(part)
	links := folder + "_rels/" + file + ".rels"
	if b.part(links) == nil {
		return chunks, nil
	}
	return chunks, b.tags(links, func(t *markup.Tag) {
		if strings.HasSuffix(strings.ToLower(t.Attribute("type")), "/afchunk") && len(chunks) < maxParts {
			name := resolveLink(folder, t.Attribute("target"))
			chunks[t.Attribute("id")] = chunk{name, cmp.Or(endings[name], endings[path.Ext(name)])}
		}
	})
}

// embed reads a chunk as any other file, but into the text of its bundle.
func (b *bundle) embed(out *flow.Writer, c chunk) error {
	s := stream{name: b.s.name + path.Clean("/"+c.name), clue: c.name + c.ending, source: b.s.source, included: true}
	s.depth, s.held = b.s.depth+1, b.s.held
	// A walker of its own, since the bundle's is in the middle of a visit.
	b.w.budget.unpacked += memberCost
	inner := &walker{ctx: b.w.ctx, buffers: b.w.buffers, budget: b.w.budget}
	b.w.buffers = nil
	defer func() { b.w.buffers, b.w.budget = append(b.w.buffers, inner.buffers...), inner.budget }()
	// The members of a chunk are the pictures and styles of a saved web page.
	inner.rules.Exclude = []string{"*"}
	inner.options = Options{TextField: b.w.options.TextField, Warned: b.w.options.Warned}
	inner.options.Skipped = func(skip Skip) error {
		if skip.Reason != errNoText.Error() && len(b.unread) < maxParts {
			b.unread = append(b.unread, skip)
		}
		return nil
	}
	inner.visit = func(d *Document) error {
		defer out.Gap(flow.Line)
		text := stream{head: d.Text, rest: d.Rest}
		return out.Copy(text.reader())
	}
	file := b.part(c.name)
	if inner.budget.exhausted() {
		return errExpansion
	} else if file == nil {
		return inner.skip(s.name, 0, errMissing)
	}
	content, err := inner.openZipMember(file)
	if err != nil {
		return inner.skip(s.name, 0, err)
	}
	defer content.Close() //nolint:errcheck // only read
	s.rest = content
	return inner.read(s)
}
