package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/internal/remote"
)

const (
	// window bounds a run's tickets in the queue.
	window = 256
	// mostFailures and mostStarts end a run for a job that always fails, or that kills its nodes.
	mostFailures, mostStarts = 4, 20
	// nodePatience and queuePatience are the beats for which a run goes on without any node, and without NATS.
	nodePatience, queuePatience = 16, 60
)

// ErrNoNode means that no node is there to do a writer's jobs.
var ErrNoNode = errors.New("no node is running for this bucket: start one with the same bucket and NATS")

// dispatch is the running of one list of jobs.
type dispatch struct {
	bus    *bus.Bus
	js     jetstream.JetStream
	roster *bus.Roster
	name   string
	// ended is told each job that has its result or has failed for good.
	ended chan ending

	mutex sync.Mutex
	open  map[int]*task
}

type ending struct {
	job    int
	result remote.Result
	err    error
}

// task is a job that has been issued and has not ended.
type task struct {
	job              []byte
	heard            time.Time
	starts, failures int
	arriving         map[string][]byte // by attempt
}

func runJobs(ctx context.Context, b *bus.Bus, roster *bus.Roster, jobs []remote.Job, done func(int, remote.Result)) error {
	js, err := jetstream.New(b.Conn)
	if err != nil {
		return err
	}
	d := &dispatch{bus: b, js: js, roster: roster, name: rand.Text(), ended: make(chan ending, window), open: make(map[int]*task)}
	requests, err := b.Conn.Subscribe(writerSubject(b, d.name), d.serve)
	if err != nil {
		return fmt.Errorf("listening for the nodes: %w", err)
	}
	defer func() { _ = requests.Unsubscribe() }() // it fails only once the connection is closed
	ticker := time.NewTicker(beat)
	defer ticker.Stop()
	// Beats are counted, and not time, so that a writer that was paused does not give up.
	var withoutNodes, withoutQueue int
	for issued, finished := 0, 0; finished < len(jobs); {
		before := issued
		for ; issued < min(len(jobs), finished+window); issued++ {
			if err := d.add(issued, jobs[issued]); err != nil {
				return err
			}
		}
		if issued > before && withoutQueue == 0 && d.issue(ctx) != nil {
			withoutQueue++ // the next beat tries again
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case end := <-d.ended:
			if end.err != nil {
				return end.err
			}
			done(end.job, end.result)
			finished, withoutNodes = finished+1, 0
		case <-ticker.C:
			if err := d.issue(ctx); err != nil {
				if withoutQueue++; withoutQueue >= queuePatience || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
					return err
				}
			} else if withoutQueue, withoutNodes = 0, withoutNodes+1; d.hasNodes() {
				withoutNodes = 0
			} else if withoutNodes >= nodePatience {
				return ErrNoNode
			}
		}
	}
	return nil
}

func (d *dispatch) add(number int, job remote.Job) error {
	data, err := encode(job)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.open[number] = &task{job: data, arriving: make(map[string][]byte)}
	return err
}

// unattended returns the open jobs that no node has spoken of lately, and whether there are others.
func (d *dispatch) unattended() (jobs []int, others bool) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for number, t := range d.open {
		if time.Since(t.heard) > ackWait {
			jobs = append(jobs, number)
		}
	}
	slices.Sort(jobs)
	return jobs, len(jobs) < len(d.open)
}

func (d *dispatch) hasNodes() bool {
	_, attended := d.unattended()
	return attended || len(d.roster.Nodes()) > 0
}

// issue puts in the queue the tickets of the unattended jobs that are not there.
func (d *dispatch) issue(ctx context.Context) error {
	jobs, _ := d.unattended()
	if len(jobs) == 0 {
		return nil
	}
	if !d.bus.Conn.IsConnected() {
		return errors.New("the connection to NATS is lost")
	}
	ctx, cancel := context.WithTimeout(ctx, replyWait)
	defer cancel()
	stream, err := openQueue(ctx, d.bus, d.js)
	if err != nil {
		return err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(d.bus.Subject("jobs", d.name, "*")))
	for i := 0; i < len(jobs) && err == nil; i++ {
		if t := (ticket{d.name, jobs[i]}); info.State.Subjects[t.subject(d.bus)] == 0 {
			var data []byte
			if data, err = encode(t); err == nil {
				_, err = d.js.Publish(ctx, t.subject(d.bus), data)
			}
		}
	}
	if err != nil {
		return fmt.Errorf("queueing a job: %w", err)
	}
	return nil
}

func (d *dispatch) serve(message *nats.Msg) {
	var r request
	if decode(message.Data, &r) != nil {
		return
	}
	if data, err := encode(d.answer(r)); err == nil {
		_ = message.Respond(data) // the node asks again
	}
}

func (d *dispatch) answer(r request) reply {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	t := d.open[r.Job]
	if t == nil {
		return reply{}
	}
	end := func(result remote.Result, err error) {
		delete(d.open, r.Job)
		d.ended <- ending{r.Job, result, err} // it has room for every open job
	}
	if r.Verb == fetch && r.Page.Offset == 0 {
		if time.Since(t.heard) < 2*beat {
			return reply{} // a second ticket, for a job that a node is at
		}
		if t.starts++; t.starts > mostStarts {
			end(remote.Result{}, fmt.Errorf("%d nodes in turn took a job and did not finish it: have they enough memory?", mostStarts))
			return reply{}
		}
	}
	switch t.heard = time.Now(); {
	case r.Verb == fetch:
		return reply{true, pageOf(d.bus, t.job, r.Page.Offset)}
	case r.Verb != deliver || r.Page.Offset != len(t.arriving[r.Attempt]): // a page may come twice
		return reply{Wanted: true}
	}
	if t.arriving[r.Attempt] = append(t.arriving[r.Attempt], r.Page.Data...); !r.Page.Last {
		return reply{Wanted: true}
	}
	var out outcome
	if err := decode(t.arriving[r.Attempt], &out); err != nil {
		out.Failure = "reading a node's result: " + err.Error()
	}
	if out.Failure == "" {
		end(out.Result, nil)
	} else if t.failures, t.heard = t.failures+1, (time.Time{}); t.failures == mostFailures {
		end(out.Result, errors.New(out.Failure))
	}
	return reply{Wanted: true}
}
