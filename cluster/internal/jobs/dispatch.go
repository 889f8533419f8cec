package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/call"
)

const (
	// beat is how often a writer looks after its jobs. Beats are counted, and not time, so
	// that a writer that was paused does not give up.
	beat = 500 * time.Millisecond
	// After doubt beats in which the roster lacks a job's node, another gets the job too. The first
	// may only be busy, so it is waited for until it has been silent for silence.
	doubt   = 2
	silence = 30 * time.Second
	// mostFailures and mostLosses end a run for a job that always fails, or that kills its nodes.
	mostFailures, mostLosses = 4, 20
	// nodePatience and busPatience are the beats for which a run goes on without any node, and without NATS.
	nodePatience, busPatience = 16, 60
)

// ErrNoNode means that no node is there to do a writer's jobs.
var ErrNoNode = errors.New("no node is running for this bucket: start one with the same bucket, NATS and release")

// dispatch is the running of one list of jobs.
type dispatch struct {
	bus    *bus.Bus
	client call.Client[job, outcome]
	roster *bus.Roster
	tally  *tally

	waiting []*task             // in order
	running map[string]*attempt // by node
	resting map[string]bool     // the nodes that have failed since the last beat
	ended   chan *attempt
	calls   sync.WaitGroup

	withoutNodes, withoutBus int   // beats
	cause                    error // of the last call that failed
}

type task struct {
	number           int
	job              job
	done             bool
	losses, failures int
}

// attempt is a task at a node.
type attempt struct {
	*task
	node   string
	began  time.Time
	absent int // beats
	// doubted is set once the job has been put back for another node.
	doubted bool
	cancel  context.CancelFunc

	outcome outcome
	err     error
}

// run tells done the result of each job, as it comes.
func (d *dispatch) run(ctx context.Context, jobs []job, done func(int, result)) error {
	for number, j := range jobs {
		d.waiting = append(d.waiting, &task{number: number, job: j})
	}
	d.running, d.resting, d.ended = make(map[string]*attempt), make(map[string]bool), make(chan *attempt)
	defer d.tally.set(0, 0)
	defer d.calls.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	beats := time.NewTicker(beat)
	defer beats.Stop()
	for left := len(jobs); left > 0; {
		d.handOut(ctx)
		d.tally.set(len(d.waiting), left-len(d.waiting))
		var err error
		select {
		case <-ctx.Done():
		case <-beats.C:
			err = d.lookAfter()
		case a := <-d.ended:
			delete(d.running, a.node)
			switch {
			case a.done:
			case a.err != nil || a.outcome.Failure != "":
				err = d.retry(a)
			default:
				d.finish(a.task)
				done(a.number, a.outcome.Result)
				left--
			}
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
	}
	return nil
}

// handOut gives each idle node the next job.
func (d *dispatch) handOut(ctx context.Context) {
	for _, node := range d.roster.Nodes() {
		if len(d.waiting) == 0 || d.running[node.ID] != nil || d.resting[node.ID] {
			continue
		}
		wanted, cancel := context.WithCancel(ctx)
		a := &attempt{task: d.waiting[0], node: node.ID, began: time.Now(), cancel: cancel}
		d.running[node.ID], d.waiting = a, d.waiting[1:]
		d.calls.Go(func() {
			defer cancel()
			a.outcome, a.err = d.client.Call(wanted, a.node, a.job, silence)
			select {
			case d.ended <- a:
			case <-ctx.Done():
			}
		})
	}
}

func (d *dispatch) finish(t *task) {
	t.done, d.withoutNodes = true, 0
	d.waiting = slices.DeleteFunc(d.waiting, func(other *task) bool { return other == t })
	for _, a := range d.running {
		if a.task == t {
			a.cancel()
		}
	}
}

// retry puts back the job of an attempt that failed, or returns why the run ends.
func (d *dispatch) retry(a *attempt) error {
	switch {
	case errors.Is(a.err, call.ErrForbidden):
		return fmt.Errorf("handing out a job: %w", a.err)
	case a.err == nil:
		if a.failures++; a.failures == mostFailures {
			return errors.New(a.outcome.Failure)
		}
	case time.Since(a.began) > beat: // or else the node never had it
		if a.losses++; a.losses == mostLosses {
			return fmt.Errorf("%d nodes in turn took a job and did not finish it: have they enough memory? (node %s: %w)", mostLosses, a.node, a.err)
		}
	}
	if a.err != nil {
		d.cause = fmt.Errorf("node %s: %w", a.node, a.err)
	}
	if d.resting[a.node] = true; !a.doubted {
		d.putBack(a.task)
	}
	return nil
}

func (d *dispatch) putBack(t *task) {
	if !t.done && !slices.Contains(d.waiting, t) {
		d.waiting = slices.Insert(d.waiting, 0, t)
	}
}

// lookAfter runs at each beat. It returns an error once the run has waited long enough.
func (d *dispatch) lookAfter() error {
	clear(d.resting)
	if !d.bus.Conn.IsConnected() {
		if d.withoutBus++; d.withoutBus >= busPatience {
			return errors.New("the connection to NATS is lost")
		}
		return nil
	}
	d.withoutBus, d.withoutNodes = 0, d.withoutNodes+1
	alive := d.roster.Nodes()
	for _, a := range d.running {
		if slices.ContainsFunc(alive, func(n bus.Node) bool { return n.ID == a.node }) {
			a.absent, d.withoutNodes = 0, 0
		} else if a.absent++; a.absent == doubt && !a.doubted {
			a.doubted = true
			d.putBack(a.task)
		}
	}
	switch {
	case d.withoutNodes < nodePatience:
		return nil
	case d.cause != nil:
		return fmt.Errorf("%w (%w)", ErrNoNode, d.cause)
	}
	return ErrNoNode
}
