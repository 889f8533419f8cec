// Package search carries the questions of the main module's evaluator to the nodes, and
// their partial results back. It evaluates and merges nothing itself.
package search

import (
	"cmp"
	"encoding/binary"
	"errors"
	"hash/fnv"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/wire"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// A node says every pulse that it is still at work on a call. One that is silent for
	// longer than silence is given up on.
	pulse   = 200 * time.Millisecond
	silence = time.Second
)

// request is a call to one node.
type request struct {
	Search string // names the search, whose calls share what they work out
	Limit  time.Duration
	Brief  *eval.Brief
	Tasks  []task
}

type task struct {
	Number  int // in the commit
	Segment store.SegmentInfo
	// Deletions is a hash of the segment's Deleted, which if it is long is sent only on demand.
	Deletions [16]byte
	// IfCached declines a segment that would have to be fetched.
	IfCached bool
	Kind     int
	Question []byte
}

// reply has an answer for each task, unless the whole call is refused.
type reply struct {
	Refusal string
	Answers []answer
}

type answer struct {
	Outcome outcome
	Partial []byte
	Cause   string
	Query   *query.Error
}

type outcome uint8

const (
	answered outcome = iota
	notCached
	needsDeletions
	failed // on this node, and another may do better
	badQuery
	tooLarge
)

// kinds has the questions in an order that does not depend on the linker.
var kinds = sync.OnceValue(func() []eval.Kind {
	return slices.SortedFunc(slices.Values(eval.Kinds()), func(a, b eval.Kind) int { return cmp.Compare(a.Question.String(), b.Question.String()) })
})

// version starts every request. It changes with any type that is sent, so that a node of
// another release refuses what it would misread.
var version = sync.OnceValue(func() []byte {
	hash, types := fnv.New64a(), []reflect.Type{reflect.TypeFor[request](), reflect.TypeFor[reply]()}
	for _, kind := range kinds() {
		types = append(types, kind.Question, kind.Partial)
	}
	for _, t := range types {
		hash.Write([]byte(wire.Shape(t)))
	}
	return slices.Clip(hash.Sum(nil))
})

// A frame is one NATS message, and starts with one of these. A request or a reply may be
// larger than NATS allows, so it goes in numbered pieces. The reply subject names a call.
const (
	framePiece byte = iota
	frameLastPiece
	frameAlive  // from a node
	frameCancel // the call
	frameEnd    // of the search whose name follows
)

const pieceHeader = 5

// sendPieces publishes a request or a reply.
func sendPieces(conn *nats.Conn, subject, replyTo string, data []byte) error {
	size := max(min(int(conn.MaxPayload()), 1<<20)-pieceHeader, 1)
	for number := uint32(0); ; number++ {
		piece, kind := data[:min(size, len(data))], framePiece
		if data = data[len(piece):]; len(data) == 0 {
			kind = frameLastPiece
		}
		frame := append(binary.BigEndian.AppendUint32([]byte{kind}, number), piece...)
		if err := conn.PublishMsg(&nats.Msg{Subject: subject, Reply: replyTo, Data: frame}); err != nil || kind == frameLastPiece {
			return err
		}
	}
}

var errLostPiece = errors.New("a part of a message was lost")

// assembly joins the pieces of a request or a reply.
type assembly struct {
	data []byte
	next uint32
}

func (a *assembly) add(frame []byte) (whole bool, err error) {
	if len(frame) < pieceHeader || binary.BigEndian.Uint32(frame[1:]) != a.next {
		return false, errLostPiece
	}
	a.data, a.next = append(a.data, frame[pieceHeader:]...), a.next+1
	return frame[0] == frameLastPiece, nil
}

// subscribe delivers a subject's frames in order, and drops none however many wait.
func subscribe(conn *nats.Conn, subject string, deliver nats.MsgHandler) (stop func(), err error) {
	subscription, err := conn.Subscribe(subject, deliver)
	if err != nil {
		return nil, err
	}
	stop = func() { _ = subscription.Unsubscribe() } // it fails only once the connection is closed
	return stop, subscription.SetPendingLimits(-1, -1)
}
