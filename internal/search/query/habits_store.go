package query

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/tokenize"
)

// The habits here look like ordinary text, so the store has to confirm them.

// mendPaths rewrites the files and folders that follow a query, as they would for grep.
func mendPaths(d *draft) bool {
	terms, first := strings.Split(d.text, " "), len(d.text)
	var paths []string
	visible := d.masked(true)
	for _, term := range slices.Backward(terms[1:]) {
		start := first - len(term)
		if !looksLikePath(term) || visible[start-1] != ' ' {
			break
		}
		paths, first = append(paths, strings.ReplaceAll(term, `\`, "/")), start-1
	}
	if slices.Reverse(paths); len(paths) == 0 {
		return false
	}
	outside, known := d.outsideOfIDs(paths[0])
	if !known {
		return false
	}
	const mostListed = 4 // more come from a glob that the shell has expanded
	glob := path.Join(path.Dir(paths[0]), "*"+path.Ext(paths[0]))
	if len(paths) > mostListed && !slices.ContainsFunc(paths, func(p string) bool { fits, _ := path.Match(glob, p); return !fits }) {
		paths, outside = []string{glob}, strings.TrimPrefix(outside, "./")
	}
	for i, p := range paths {
		paths[i] = pathPrefix + strings.TrimPrefix(p, outside)
	}
	d.text = bracketed(d.text[:first], " OR ", " | ", "||") + " " + bracketed(strings.Join(paths, " OR "), " OR ")
	return true
}

func looksLikePath(term string) bool {
	extension := strings.TrimPrefix(path.Ext(term), ".")
	return !strings.HasPrefix(term, "-") && !strings.Contains(term, pathPrefix) && !strings.Contains(term, "://") && termLength(term) == len(term) &&
		(strings.ContainsAny(term, `/\`) || len(extension) > 1 && isLowerASCII(strings.ToLower(strings.TrimRight(extension, "0123456789"))))
}

// outsideOfIDs reports whether a path names documents, once it has lost a start
// such as ../ or /home/ana/ that their ids lack.
func (d *draft) outsideOfIDs(name string) (start string, known bool) {
	const mostFolders = 8
	// Going through every id is slow, and y/o or 24/7 is usually just text.
	if path.Ext(name) == "" && strings.Count(strings.Trim(name, "/"), "/") == 1 && d.store.Finds(name) {
		return "", false
	}
	rooted := name[0] == '.' || name[0] == '/' && (path.Ext(name) != "" || strings.Count(strings.Trim(name, "/"), "/") > 0)
	if name[0] == '/' && !rooted {
		return "", false // it is a regular expression
	}
	for rest, tries := name, 0; rest != "" && tries < mostFolders; tries++ {
		if d.store.Finds(pathPrefix + rest) {
			return name[:len(name)-len(rest)], true
		}
		if _, rest, _ = strings.Cut(rest, "/"); !rooted {
			break
		}
	}
	return "", false
}

// bracketed puts a query in parentheses if it has one of some loose operators.
func bracketed(text string, operators ...string) string {
	if slices.ContainsFunc(operators, func(operator string) bool { return strings.Contains(text, operator) }) {
		return "(" + text + ")"
	}
	return text
}

// namesNoField reports whether a term would be a filter if the store had its field.
func namesNoField(d *draft) bool {
	var p Parser
	if _, _ = p.Parse(d.text, d.options); p.stranger == "" { // anno:[1880 TO 1899] may not parse
		return false
	}
	d.details = []any{excerpt(p.stranger), printable(fields.Known(d.options.FieldNames()))}
	return true
}

// filterLength measures the test of a real field that starts at a byte, if there is one.
func (d *draft) filterLength(at int) int {
	p, t := Parser{text: d.text, pos: at, fieldNames: d.options.FieldNames, regionNames: d.options.RegionNames}, token{}
	switch {
	case !p.fieldTerm(&t) || p.err != nil:
		return 0
	case t.kind == tokenOpen:
		return p.pos - at - len("(")
	}
	return p.pos - at
}

// mendTildes puts ñ in the words that are ten times as frequent with it.
func mendTildes(d *draft) bool {
	const ratio, mostSpellings = 10, 32
	var p Parser
	if _, err := p.Parse(d.text, d.options); err != nil {
		return false
	}
	type spelling struct {
		of   *Word
		text string
	}
	var spellings []spelling
	var folded []string
	for i := range p.words {
		w := &p.words[i]
		for at := 0; at < len(w.Text) && len(spellings) < mostSpellings && (w.Kind == Plain || w.Older || w.Inflects()); at++ {
			if tilde := tildeAt(w.Text, at); tilde != "" {
				text := w.Text[:at] + tilde + w.Text[at+1:]
				spellings, folded = append(spellings, spelling{w, text}), append(folded, tokenize.Fold(text))
			}
		}
	}
	if len(spellings) == 0 {
		return false
	}
	var mended *Word
	for i, count := range slices.Backward(d.store.Frequencies(folded)) {
		if w := spellings[i].of; w != mended && count >= ratio && count >= ratio*d.store.Frequencies([]string{w.Folded})[0] {
			d.text, mended = d.text[:w.Start]+spellings[i].text+d.text[w.End:], w
		}
	}
	return mended != nil
}

// tildeAt returns the ñ that could stand at a byte of a word: for an n before a vowel.
func tildeAt(word string, at int) string {
	if word[at]|0x20 != 'n' || strings.IndexAny(tokenize.Fold(word[at+1:]), "aeiou") != 0 {
		return ""
	}
	if word[at] == 'N' {
		return "Ñ"
	}
	return "ñ"
}

// missesOlder reports whether a word has an older spelling that is frequent beside it, and names the first.
func missesOlder(d *draft) bool {
	const ratio, fewest, mostWords = 10, 3, 8
	var p Parser
	if _, err := p.Parse(d.text, d.options); err != nil || d.options.Exact {
		return false
	}
	words := slices.DeleteFunc(p.words, func(w Word) bool { return w.Older || w.Kind != Plain && !w.Inflects() })
	if len(words) == 0 {
		return false
	}
	for i, counts := range d.store.Missed(words[:min(len(words), mostWords)]) {
		if len(counts) == 0 {
			continue
		}
		older := slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
		if modern := d.store.Frequencies([]string{words[i].Folded})[0]; modern == 0 || counts[older] >= fewest && ratio*counts[older] >= modern {
			d.details = []any{excerpt(words[i].Text), excerpt(older)}
			return true
		}
	}
	return false
}
