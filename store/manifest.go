package store

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// FormatVersion is the version of the store format that this package writes.
const FormatVersion = 3

const (
	manifestName  = "ctsearch.manifest"
	lockName      = "ctsearch.lock"
	segmentSuffix = ".segment"
	scratchSuffix = ".scratch"
	asideSuffix   = ".damaged"
	manifestMagic = "ctsearch-store"
)

// Manifest is one commit: the segments that make up the store.
type Manifest struct {
	// Generation counts the commits.
	Generation uint64 `json:"generation"`
	// Codec and Model are what new segments are built with.
	Codec string `json:"codec"`
	Model string `json:"model"`
	// NextSegment and NextDocument are the first numbers not used yet.
	NextSegment  uint64        `json:"next_segment"`
	NextDocument uint64        `json:"next_document"`
	Segments     []SegmentInfo `json:"segments"`
	// Incomplete holds the paths of input files that have lost some of their
	// documents, and so must be read again even if they have not changed.
	Incomplete [][]byte `json:"incomplete,omitempty"`
	// Fields has the name of every field that the store has had, in order.
	Fields []string `json:"fields,omitempty"`
	// Regions has likewise those of its regions, and of their attributes.
	Regions []string `json:"regions,omitempty"`
	// Inputs says where the input files are, and how they are read. Only a writer looks into it.
	Inputs []byte `json:"inputs,omitempty"`
	// Stretches is what format 2 has in its place.
	Stretches []Stretch `json:"stretches,omitempty"`

	fileSize int64
	version  int
}

// Stretch describes the input files of the documents from the sequence First up to
// the next stretch. Its paths have "/", and are all empty if nothing is known.
type Stretch struct {
	First uint64 `json:"first"`
	// Name is the folder that the files' names start from, such as ".", and Path is
	// where that folder is. Home is the folder that held the store at the time.
	Name []byte `json:"name,omitempty"`
	Path []byte `json:"path,omitempty"`
	Home []byte `json:"home,omitempty"`
	// Reread is set for documents that stayed when their file was read again.
	Reread Reread `json:"reread,omitzero"`
}

// Reread replaces, if Done, what the segments say of an input file.
type Reread struct {
	Done     bool   `json:"done"`
	Size     int64  `json:"size"`
	ModTime  int64  `json:"time"`
	Settings uint32 `json:"settings"`
}

// StoredSize returns the sum of the sizes of the commit's files.
func (m *Manifest) StoredSize() int64 {
	size := m.fileSize
	for _, segment := range m.Segments {
		size += segment.Size
	}
	return size
}

// SegmentInfo is the manifest's record of one segment file.
type SegmentInfo struct {
	Number uint64 `json:"number"`
	Size   int64  `json:"size"`
	// Seed starts every checksum inside the file, which ties it to this record.
	Seed uint32 `json:"seed"`
	// Checksum covers the whole file.
	Checksum uint32 `json:"checksum"`
	// WordRules and Unicode are the versions of the rules and of the tables by which
	// its words were found and folded. Format 1 has neither.
	WordRules int    `json:"word_rules,omitempty"`
	Unicode   string `json:"unicode,omitempty"`
	// Stripes has a checksum for each stripe of the file's parity. Format 1 has none.
	Stripes []uint32 `json:"stripes,omitempty"`
	// Deleted has a bit set for each document that is gone, lowest bit first.
	Deleted []byte `json:"deleted,omitempty"`
}

func (s SegmentInfo) fileName() string {
	return fmt.Sprintf("%06d%s", s.Number, segmentSuffix)
}

// Is reports whether dir is a store, sound or not.
func Is(dir string) bool {
	if _, err := os.Lstat(filepath.Join(dir, manifestName)); err == nil {
		return true
	}
	// The lock file comes first in a new store, and is always empty.
	info, err := os.Lstat(filepath.Join(dir, lockName))
	return err == nil && info.Size() == 0
}

// ReadManifest returns the last commit of the store in dir.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestName)
	data, err := readFile(path)
	if err != nil {
		return nil, explainUnreadable(dir, err)
	}
	return decodeManifest(path, data)
}

func decodeManifest(path string, data []byte) (*Manifest, error) {
	for _, record := range copiesIn(data) {
		if version, body, ok := openRecord(record); ok {
			return parseManifest(path, version, body, len(data))
		}
	}
	return nil, damaged(path, "its checksum does not match")
}

// VerifyManifest checks both copies of the manifest, where reading needs one.
func VerifyManifest(dir string) error {
	path := filepath.Join(dir, manifestName)
	data, err := readFile(path)
	if err != nil {
		return explainUnreadable(dir, err)
	}
	record := copiesIn(data)[0]
	if version, _, ok := openRecord(record); !ok || !bytes.Equal(data, twice(record, version)) {
		return damaged(path, "one of its two copies is invalid")
	}
	return nil
}

func explainUnreadable(dir string, cause error) error {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w", dir, fs.ErrNotExist)
	case err != nil:
		return err
	case info.IsDir() && !errors.Is(cause, fs.ErrNotExist):
		return cause
	case Is(dir):
		return damaged(filepath.Join(dir, manifestName), "the file is missing")
	}
	return fmt.Errorf("%s: %w", dir, ErrNotStore)
}

// twice lays out the two copies of a record. From format 2 they share no page, and
// the second's page starts with a line feed, so that no lost page hides both.
func twice(record []byte, version int) []byte {
	gap := 0
	if version > 1 {
		gap = -len(record)&(pageSize-1) + 1
	}
	return slices.Concat(record, bytes.Repeat([]byte("\n"), gap), record)
}

// copiesIn returns the first line, the last, and the second half, which is where
// format 1 has its second copy even if the first has lost its line feed.
func copiesIn(data []byte) [3][]byte {
	last := bytes.LastIndexByte(data[:max(len(data)-1, 0)], '\n') + 1
	return [3][]byte{data[:bytes.IndexByte(data, '\n')+1], data[last:], data[len(data)/2:]}
}

// A record is one line, "CHECKSUM ctsearch-store VERSION JSON", in this and
// every later format.
func sealRecord(version int, body []byte) []byte {
	content := fmt.Appendf(nil, "%s %d %s\n", manifestMagic, version, body)
	return fmt.Appendf(nil, "%08x %s", crc.Update(0, content), content)
}

func openRecord(record []byte) (version int, body []byte, ok bool) {
	sum, content, _ := bytes.Cut(record, []byte(" "))
	fields := bytes.SplitN(content, []byte(" "), 3)
	if len(fields) != 3 || string(fields[0]) != manifestMagic || string(sum) != fmt.Sprintf("%08x", crc.Update(0, content)) {
		return 0, nil, false
	}
	version, err := strconv.Atoi(string(fields[1]))
	return version, fields[2], err == nil
}

func parseManifest(path string, version int, body []byte, fileSize int) (*Manifest, error) {
	if version > FormatVersion {
		return nil, fmt.Errorf("%s: %w (format %d, and this one reads up to %d)",
			filepath.Dir(path), ErrNewerFormat, version, FormatVersion)
	}
	manifest := &Manifest{fileSize: int64(fileSize), version: version}
	if err := json.Unmarshal(body, manifest); err != nil {
		return nil, damaged(path, "%v", err)
	}
	return manifest, nil
}

// MarshalBinary returns the bytes of the manifest's file.
func (m *Manifest) MarshalBinary() ([]byte, error) {
	body, err := json.Marshal(m)
	if err != nil {
		return nil, err
	}
	version := cmp.Or(m.version, FormatVersion)
	return twice(sealRecord(version, body), version), nil
}
