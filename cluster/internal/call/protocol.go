// Package call carries a request of any size to a node, and its reply back.
//
// The caller sends every message, and the node only answers each. So the caller sets the pace,
// and keeps so little on the way that other calls and the heartbeats do not wait behind it. It
// also keeps asking while the node works, which tells each that the other is alive. NATS stores nothing.
package call

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"reflect"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
)

const (
	// pulse is how long a node that is still at work waits before it says so. Silences are
	// counted in pulses, and not in time, so that a process that was paused blames no other.
	pulse = 200 * time.Millisecond
	// repeatAfter is the pulses after which a caller sends a message again.
	repeatAfter = 5
	// abandonAfter is the pulses after which a node drops the call of a silent caller.
	abandonAfter = 50

	// firstPage is the most of a request or a reply that goes unannounced.
	firstPage = 32 << 10
	// frameRoom is what a message needs besides its page.
	frameRoom = 256
	// longest bounds a request or a reply.
	longest = math.MaxInt32
)

var (
	errAbsent       = errors.New("it is not listening: it has stopped, or runs an earlier release")
	errOtherRelease = errors.New("it runs another release of ctsearch-cluster")
	errLost         = errors.New("it has dropped the call")
	errMixed        = errors.New("two nodes answer to its name: delete node.id from the cache that was copied")
	errTooLong      = errors.New("a message between nodes may have 2 GB at most")
)

// Service is a kind of call.
type Service[Request, Reply any] struct {
	// Name is part of a subject.
	Name string
	// Nested are the types that requests and replies hold already encoded.
	Nested []reflect.Type
}

// version ends the subject of every message. It changes with the release and with any
// type that is sent, so that a node refuses what it might misread or answer otherwise.
func (s Service[Request, Reply]) version(b *bus.Bus) string {
	hash := fnv.New64a()
	hash.Write([]byte(b.Release))
	own := []reflect.Type{reflect.TypeFor[frame](), reflect.TypeFor[receipt](), reflect.TypeFor[Request](), reflect.TypeFor[Reply]()}
	for _, t := range append(own, s.Nested...) {
		hash.Write([]byte(wire.Shape(t)))
	}
	return fmt.Sprintf("%x", hash.Sum64())
}

// otherRelease is the whole of a node's answer to another version, in every release.
const otherRelease = "another release"

// frame is a message from the caller. Each is safe to send twice.
type frame struct {
	Verb verb
	Call string
	// Size is that of the whole request, or for get that of the page.
	Offset, Size int
	Page         []byte
	Checksum     uint32 // of the whole request, with start
}

type verb uint8

const (
	put   verb = iota // a page of the request, other than the first
	start             // with the first page; then as await
	await             // the reply's first page, for a pulse at most
	get               // a page of the reply
	keep              // the call, though its pages wait for their turn
	drop              // the call
)

// receipt is the node's answer to a frame.
type receipt struct {
	Failure string
	Ready   bool
	// Size and Checksum are those of the whole reply.
	Size     int
	Checksum uint32
	Page     []byte
}

// fit returns the size of a page that the server lets pass.
func fit(b *bus.Bus, size int) int { return max(min(size, int(b.Conn.MaxPayload())-frameRoom), 1) }

func encode(value any) ([]byte, error) {
	data, err := wire.Append(nil, value)
	if len(data) >= longest {
		return nil, errTooLong
	}
	return data, err
}
