// Package filename gives documents names of their own below a folder. An id can
// be any bytes: an absolute path, "../x", a URL, or the folder of another id.
package filename

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path"
	"runtime"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// File systems allow 255 bytes in a name. A short one leaves room for a suffix.
const (
	maxElement   = 255
	shortElement = 200
)

// Disk says which names a file system takes for the same.
type Disk struct{ IgnoresCase, IgnoresComposition bool }

// key is the same for names that lead to one file. It may join a few more.
func (d Disk) key(name string) string {
	if d.IgnoresComposition {
		name = norm.NFD.String(name)
	}
	if d.IgnoresCase {
		name = fullFolding.Replace(strings.ToLower(strings.ToUpper(name)))
	}
	return name
}

// fullFolding has the Latin letters that some disks fold into several.
var fullFolding = strings.NewReplacer("ß", "ss", "ﬀ", "ff", "ﬁ", "fi", "ﬂ", "fl", "ﬃ", "ffi", "ﬄ", "ffl", "ﬅ", "st", "ﬆ", "st")

// Assign returns a relative path with "/" for each id. On that disk the paths differ,
// and none is a folder of another. An id that is such a path already keeps it.
func Assign(ids []string, disk Disk) []string {
	names := make([]string, len(ids))
	taken := make(map[string]bool, len(ids))
	for i, id := range ids {
		names[i] = local(id)
		for folder := path.Dir(disk.key(names[i])); folder != "." && !taken[folder]; folder = path.Dir(folder) {
			taken[folder] = true
		}
	}
	var waiting []int
	for i, name := range names {
		if key := disk.key(name); name == ids[i] && !taken[key] {
			taken[key] = true
		} else {
			waiting = append(waiting, i)
		}
	}
	copies := make(map[string]int)
	for _, i := range waiting {
		for wanted, key := names[i], disk.key(names[i]); taken[disk.key(names[i])]; {
			copies[key]++
			names[i] = fmt.Sprintf("%s%s~%d", folderOf(wanted), shorten(path.Base(wanted), shortElement), copies[key]+1)
		}
		taken[disk.key(names[i])] = true
	}
	return names
}

// Probe finds out what the disk of a folder ignores, by making a file there. If it
// cannot, it assumes the worst.
func Probe(folder *os.Root) Disk {
	prefix := fmt.Sprintf(".ctsearch-%x-", rand.Uint64())
	file, err := folder.OpenFile(prefix+"a\u00f1", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return Disk{true, true}
	}
	_ = file.Close() // nothing was written
	defer func() { _ = folder.Remove(prefix + "a\u00f1") }()
	finds := func(ending string) bool {
		_, err := folder.Lstat(prefix + ending)
		return err == nil
	}
	return Disk{IgnoresCase: finds("A\u00f1"), IgnoresComposition: finds("an\u0303")}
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
