// Package filename gives documents names of their own below a folder. An id can
// be any bytes: an absolute path, "../x", a URL, or the folder of another id.
package filename

import (
	"fmt"
	"hash/crc32"
	"path"
	"runtime"
	"strings"
	"unicode/utf8"
)

// File systems allow 255 bytes in a name. A short one leaves room for a suffix.
const (
	maxElement   = 255
	shortElement = 200
)

// Assign returns a relative path with "/" for each id. The paths differ, and none
// is a folder of another. An id that is such a path already keeps it.
func Assign(ids []string) []string {
	names := make([]string, len(ids))
	taken := make(map[string]bool, len(ids))
	for i, id := range ids {
		names[i] = local(id)
		for folder := path.Dir(names[i]); folder != "." && !taken[folder]; folder = path.Dir(folder) {
			taken[folder] = true
		}
	}
	var waiting []int
	for i, name := range names {
		if name == ids[i] && !taken[name] {
			taken[name] = true
		} else {
			waiting = append(waiting, i)
		}
	}
	copies := make(map[string]int)
	for _, i := range waiting {
		for wanted := names[i]; taken[names[i]]; {
			copies[wanted]++
			names[i] = fmt.Sprintf("%s%s~%d", folderOf(wanted), shorten(path.Base(wanted), shortElement), copies[wanted]+1)
		}
		taken[names[i]] = true
	}
	return names
}

func folderOf(name string) string {
	folder, _ := path.Split(name)
	return folder
}

// local drops what would lead out of the folder, and replaces what the system
// does not allow in a name.
func local(id string) string {
	var elements []string
	for element := range strings.SplitSeq(id, "/") {
		if element != "" && element != "." && element != ".." {
			elements = append(elements, shorten(allowed(element), maxElement))
		}
	}
	if len(elements) == 0 {
		return "_"
	}
	return strings.Join(elements, "/")
}

func allowed(element string) string {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		element = strings.ToValidUTF8(element, "_")
	}
	if runtime.GOOS != "windows" {
		return strings.ReplaceAll(element, "\x00", "_")
	}
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"\|?*`, r) {
			return '_'
		}
		return r
	}, element)
}

// shorten cuts an element longer than limit, and ends it with a hash of the whole.
func shorten(element string, limit int) string {
	if len(element) <= limit {
		return element
	}
	end := shortElement
	for end > 0 && !utf8.RuneStart(element[end]) {
		end--
	}
	return fmt.Sprintf("%s~%08x", element[:end], crc32.ChecksumIEEE([]byte(element)))
}
