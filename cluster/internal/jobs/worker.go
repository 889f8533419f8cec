package jobs

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// missedBeats is how many times running a writer may fail to answer before its job is dropped.
const missedBeats = 10

var errUnwanted = errors.New("its writer is gone, or needs it no longer")

// outcome is what a node hands back.
type outcome struct {
	Result  remote.Result
	Failure string
}

type worker struct {
	bus     *bus.Bus
	ledger  *ledger.Ledger
	cache   *cache.Cache
	objects *objects
	dir     string
	trouble func(error)
}

// Work does jobs until ctx ends, one at a time, since each uses every core. No other
// process may use the folder scratch meanwhile.
func Work(ctx context.Context, b *bus.Bus, l *ledger.Ledger, c *cache.Cache, scratch string, trouble func(error)) error {
	js, err := jetstream.New(b.Conn)
	if err != nil {
		return err
	}
	if trouble == nil {
		trouble = func(error) {}
	}
	w := &worker{bus: b, ledger: l, cache: c, objects: newObjects(l), dir: filepath.Join(scratch, "job"), trouble: trouble}
	if err := os.RemoveAll(w.dir); err != nil { // a killed node leaves it
		return err
	}
	for failures := 0; ctx.Err() == nil; {
		consumer, err := openConsumer(ctx, b, js)
		if err == nil {
			failures = 0
			w.draw(ctx, consumer)
			continue
		}
		// One failure may be no more than a restart of NATS.
		if failures++; failures == 3 && ctx.Err() == nil {
			trouble(err)
		}
		pause(ctx, beat)
	}
	return nil
}

func pause(ctx context.Context, length time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
}

func openConsumer(ctx context.Context, b *bus.Bus, js jetstream.JetStream) (jetstream.Consumer, error) {
	ctx, cancel := context.WithTimeout(ctx, replyWait)
	defer cancel()
	consumer, err := js.Consumer(ctx, b.Name(), consumerName)
	if err == nil {
		return consumer, nil
	}
	stream, err := openQueue(ctx, b, js)
	if err != nil {
		return nil, err
	}
	return stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{Durable: consumerName, AckWait: ackWait, MaxAckPending: -1})
}

// draw does jobs until none comes for a while, which may mean that NATS has lost the queue.
func (w *worker) draw(ctx context.Context, consumer jetstream.Consumer) {
	for ctx.Err() == nil {
		waiting, cancel := context.WithTimeout(ctx, replyWait)
		message, err := consumer.Next(jetstream.FetchContext(waiting))
		if cancel(); err != nil {
			pause(ctx, beat/50) // some errors come at once
			return
		}
		var t ticket
		if decode(message.Data(), &t) == nil {
			w.attend(ctx, t, message)
		}
		// If either is lost, or the job was dropped, its writer sees to it.
		if ctx.Err() != nil {
			_ = message.Nak()
		} else {
			_ = message.Ack()
		}
	}
}

// attend does a ticket's job, and meanwhile keeps the ticket and makes sure that the job is wanted.
func (w *worker) attend(ctx context.Context, t ticket, message jetstream.Msg) {
	ctx, drop := context.WithCancel(ctx)
	var beating sync.WaitGroup
	defer beating.Wait()
	defer drop()
	a := attempt{w.bus, t, rand.Text()}
	beating.Go(func() {
		for pause(ctx, beat); ctx.Err() == nil; pause(ctx, beat) {
			_ = message.InProgress() // at worst the job is done twice
		}
	})
	job, err := a.fetch(ctx)
	if err != nil {
		return
	}
	beating.Go(func() {
		defer drop()
		for pause(ctx, beat); ctx.Err() == nil; pause(ctx, beat) {
			if a.insist(ctx, request{Verb: working}) != nil {
				return
			}
		}
	})
	var out outcome
	if out.Result, err = w.do(ctx, job); err != nil && ctx.Err() == nil {
		host, _ := os.Hostname() // it only informs
		out = outcome{Failure: fmt.Sprintf("a node on %s: %v", host, err)}
		w.trouble(fmt.Errorf("a job failed: %w", err))
	}
	if err := a.deliver(ctx, out); err != nil && !errors.Is(err, errUnwanted) && ctx.Err() == nil {
		w.trouble(fmt.Errorf("handing over a job's result: %w", err))
	}
}

func (w *worker) do(ctx context.Context, encoded []byte) (remote.Result, error) {
	var job remote.Job
	if err := decode(encoded, &job); err != nil {
		return remote.Result{}, fmt.Errorf("reading a job: %w", err)
	}
	n := &node{objects: w.objects, worker: w}
	result, err := index.DoClusterJob(ctx, w.dir, n, job)
	for _, held := range n.held {
		if errors.Is(err, store.ErrDamaged) {
			w.cache.Drop(held.Segment.File.Info()) // the bucket's copy may be sound
		}
		held.Release()
	}
	return result, cmp.Or(err, os.RemoveAll(w.dir))
}

// node is the remote.Node of one job.
type node struct {
	*objects
	worker *worker
	held   []*cache.Entry
}

func (n *node) Hold(ctx context.Context, info store.SegmentInfo) (*segment.Segment, error) {
	entry, err := n.worker.cache.Get(ctx, info)
	if err != nil {
		return nil, err
	}
	n.held = append(n.held, entry)
	return entry.Segment, nil
}

func (n *node) Upload(ctx context.Context, path string, info store.SegmentInfo) error {
	return n.worker.ledger.Upload(ctx, path, info)
}

// attempt is a node's talk with a writer about one job.
type attempt struct {
	bus    *bus.Bus
	ticket ticket
	name   string
}

func (a attempt) ask(ctx context.Context, r request) (answer reply, err error) {
	r.Job, r.Attempt = a.ticket.Job, a.name
	data, err := encode(r)
	if err != nil {
		return answer, err
	}
	ctx, cancel := context.WithTimeout(ctx, replyWait)
	defer cancel()
	var message *nats.Msg
	if message, err = a.bus.Conn.RequestWithContext(ctx, writerSubject(a.bus, a.ticket.Writer), data); err != nil {
		return answer, err
	}
	if err = decode(message.Data, &answer); err == nil && !answer.Wanted {
		err = errUnwanted
	}
	return answer, err
}

// insist is ask that outlasts a restart of NATS.
func (a attempt) insist(ctx context.Context, r request) error {
	for missed := 0; missed < missedBeats && ctx.Err() == nil; missed++ {
		if _, err := a.ask(ctx, r); err == nil || errors.Is(err, errUnwanted) {
			return err
		}
		pause(ctx, beat)
	}
	return errUnwanted
}

// fetch does not insist, so that a dead writer's tickets are soon out of the way.
func (a attempt) fetch(ctx context.Context) (job []byte, err error) {
	for answer := (reply{}); !answer.Page.Last && err == nil; job = append(job, answer.Page.Data...) {
		answer, err = a.ask(ctx, request{Verb: fetch, Page: page{Offset: len(job)}})
	}
	return job, err
}

func (a attempt) deliver(ctx context.Context, out outcome) error {
	data, err := encode(out)
	for next := (page{}); !next.Last && err == nil; {
		next = pageOf(a.bus, data, next.Offset+len(next.Data))
		err = a.insist(ctx, request{Verb: deliver, Page: next})
	}
	return err
}
