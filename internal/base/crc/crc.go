// Package crc has the one checksum that all the file formats use, CRC-32C.
package crc

import (
	"hash"
	"hash/crc32"
	"sync"
)

// castagnoli is built on first use, to keep it out of every program's start.
var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Update continues a checksum over data.
func Update(sum uint32, data []byte) uint32 { return crc32.Update(sum, castagnoli(), data) }

// New returns a checksum that is written to.
func New() hash.Hash32 { return crc32.New(castagnoli()) }
