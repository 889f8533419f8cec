package ledger

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/store"
)

// FormatVersion is the version of the bucket format that this package writes.
const FormatVersion = 1

const (
	manifestKey = "manifest"
	magic       = "ctsearch-bucket"
)

// header is what a bucket's manifest has besides the store's.
type header struct {
	ID string `json:"id"`
	// Revision counts the writes, so that no two have the same bytes.
	Revision uint64 `json:"revision"`
	// Commits are the random names of the latest commits, the last one last. They tell
	// a writer whose reply was lost whether its commit was made.
	Commits []string  `json:"commits"`
	Time    time.Time `json:"time"`
	// Retired says since when no commit has listed a segment.
	Retired map[string]time.Time `json:"retired,omitempty"`
	// Condemned are the segments that a sweep may be removing. No commit may list them.
	Condemned []string `json:"condemned,omitempty"`
}

// record is one content of the bucket's manifest. It does not change once it is shared.
type record struct {
	header
	store   []byte // the file of the store's manifest
	commit  *Commit
	version bucket.Version
}

// encode lays out "CHECKSUM ctsearch-bucket VERSION JSON", a line feed, and the store's
// manifest. The checksum covers all that follows it, in this and every later format.
func (r *record) encode() ([]byte, error) {
	head, err := json.Marshal(r.header)
	content := fmt.Appendf(nil, "%s %d %s\n%s", magic, FormatVersion, head, r.store)
	return fmt.Appendf(nil, "%08x %s", crc.Update(0, content), content), err
}

func decodeRecord(name string, data []byte) (*record, error) {
	sum, content, _ := bytes.Cut(data, []byte(" "))
	fields := bytes.SplitN(content, []byte(" "), 3)
	if len(fields) != 3 || string(fields[0]) != magic {
		return nil, damaged(name, "it is not the manifest of a ctsearch bucket")
	}
	if string(sum) != fmt.Sprintf("%08x", crc.Update(0, content)) {
		return nil, damaged(name, "its checksum does not match")
	}
	if version, err := strconv.Atoi(string(fields[1])); err != nil || version > FormatVersion {
		return nil, fmt.Errorf("%s: %w (bucket format %s, and this one reads up to %d)", name, store.ErrNewerFormat, fields[1], FormatVersion)
	}
	head, rest, _ := bytes.Cut(fields[2], []byte("\n"))
	r := &record{store: rest}
	if err := json.Unmarshal(head, &r.header); err != nil || r.ID == "" || len(r.Commits) == 0 {
		return nil, damaged(name, "its first line is invalid")
	}
	if err := r.openCommit(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r, nil
}

func (r *record) openCommit() error {
	r.commit = &Commit{Manifest: new(store.Manifest), Time: r.Time, name: r.Commits[len(r.Commits)-1]}
	return r.commit.Manifest.UnmarshalBinary(r.store)
}

func damaged(name, format string, args ...any) error {
	return fmt.Errorf("%s is %w: %s", name, store.ErrDamaged, fmt.Sprintf(format, args...))
}
