// Package jobs has the nodes do a writer's work.
//
// The JetStream queue holds only tickets, each the name of a writer and the number of a job.
// The node that draws one asks the writer for the job and hands it the result, both a page at
// a time. So no message is large, a dead writer's jobs vanish, and a live one can issue again
// whatever NATS has lost.
package jobs

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
)

const (
	consumerName = "nodes"
	// beat is how often a node says that it is at work, and a writer looks after its tickets.
	beat = 500 * time.Millisecond
	// ackWait is how long a silent node keeps a ticket.
	ackWait = 3 * time.Second
	// replyWait is how long any one request may take.
	replyWait = 2 * time.Second
)

// ticket is a message in the queue.
type ticket struct {
	Writer string
	Job    int
}

func (t ticket) subject(b *bus.Bus) string { return b.Subject("jobs", t.Writer, fmt.Sprint(t.Job)) }

func writerSubject(b *bus.Bus, writer string) string { return b.Subject("writer", writer) }

type verb int

const (
	fetch verb = iota + 1
	working
	deliver
)

// request goes from a node to a writer.
type request struct {
	Verb verb
	Job  int
	// Attempt tells apart the nodes that have the same job.
	Attempt string
	Page    page
}

// reply answers a request. Unless Wanted is set, the node drops the job.
type reply struct {
	Wanted bool
	Page   page
}

// page is some of an encoded job or outcome.
type page struct {
	Offset int
	Data   []byte
	Last   bool
}

func pageOf(b *bus.Bus, whole []byte, offset int) page {
	size := int(min(max(b.Conn.MaxPayload()/2, 1<<10), 256<<10))
	offset = min(max(offset, 0), len(whole))
	end := min(offset+size, len(whole))
	return page{offset, whole[offset:end], end == len(whole)}
}

// encode uses gob since, unlike JSON, it keeps names that are not UTF-8.
func encode(value any) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

func decode(data []byte, value any) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(value) }

// openQueue returns the queue, which it makes if NATS has none, or has lost it.
func openQueue(ctx context.Context, b *bus.Bus, js jetstream.JetStream) (jetstream.Stream, error) {
	stream, err := js.Stream(ctx, b.Name())
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = js.CreateStream(ctx, jetstream.StreamConfig{
			Name: b.Name(), Subjects: []string{b.Subject("jobs", ">")}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage,
		})
	}
	if err != nil {
		return nil, fmt.Errorf("opening the queue of jobs, for which NATS must have JetStream: %w", err)
	}
	return stream, nil
}

// Count counts the jobs in the queue, and those that nodes have taken.
func Count(ctx context.Context, b *bus.Bus) (waiting, running int, err error) {
	js, err := jetstream.New(b.Conn)
	if err != nil {
		return 0, 0, err
	}
	stream, err := js.Stream(ctx, b.Name())
	if err == nil {
		var consumer jetstream.Consumer
		waiting = int(stream.CachedInfo().State.Msgs)
		if consumer, err = stream.Consumer(ctx, consumerName); err == nil {
			running = consumer.CachedInfo().NumAckPending
		}
	}
	if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) && !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return 0, 0, fmt.Errorf("counting the jobs: %w", err)
	}
	return max(waiting-running, 0), running, nil
}
