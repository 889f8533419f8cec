package main

import (
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// faults return with every process up again.
var faults = []struct {
	name  string
	cause func(*trial)
}{
	{"kill a node while it builds", (*trial).killBuilder},
	{"kill a node while it searches", (*trial).killSearcher},
	{"pause a node", (*trial).pauseNode},
	{"kill the writer before its commit", func(tr *trial) { tr.killWriter(isNotCommitted) }},
	{"kill the writer after its commit", func(tr *trial) { tr.killWriter(isCommitted) }},
	{"restart NATS", (*trial).restartNATS},
	{"run two writers at once", (*trial).raceWriters},
	{"slow the bucket", (*trial).slowBucket},
	{"fail the bucket's requests", (*trial).failBucket},
	{"damage the bucket's replies", (*trial).damageReplies},
	{"damage every copy of the segments", (*trial).damageEveryCopy},
}

func (tr *trial) flip() bool { return tr.random.IntN(2) == 0 }

func (tr *trial) upTo(most time.Duration) time.Duration {
	return time.Duration(tr.random.Int64N(int64(most)))
}

// hold starts a run, and stops the first request of a kind until release is called.
// With performed, the bucket has acted on it by then. With lost, no reply ever comes.
func (tr *trial) hold(wanted func(exchange) bool, performed, lost bool, begin func(writer string) *run) (r *run, sender string, release func()) {
	arrived, released := make(chan string, 1), make(chan struct{})
	tr.s3.once(wanted, func(e exchange) (reply *httptest.ResponseRecorder) {
		if performed {
			reply = e.perform()
		}
		arrived <- e.sender
		select {
		case <-released:
		case <-tr.t.Context().Done():
		}
		switch {
		case lost:
			return nil
		case performed:
			return reply
		}
		return e.perform()
	})
	r = begin("first")
	select {
	case sender = <-arrived:
	case <-r.ended:
		tr.t.Fatalf("the run ended before the fault: %s", &r.messages)
	case <-time.After(patience):
		tr.t.Fatal("the run does not get as far as the fault")
	}
	return r, sender, func() { close(released) }
}

// holdBuilder catches a node as it uploads what it has built.
func (tr *trial) holdBuilder(lost bool) (r *run, node int, release func()) {
	r, sender, release := tr.hold(exchange.isUpload, tr.flip(), lost, tr.index)
	for node := range tr.nodes {
		if nodeName(node) == sender {
			return r, node, release
		}
	}
	tr.t.Fatalf("a segment came from %s", sender)
	return
}

// revive starts a killed node again, with or without its cache.
func (tr *trial) revive(node int, wiped bool) {
	if wiped {
		must(tr.t, os.RemoveAll(tr.path(nodeName(node))))
	}
	tr.startNode(node).says("works for")
}

func (tr *trial) killBuilder() {
	r, node, release := tr.holdBuilder(true)
	tr.nodes[node].kill()
	release()
	r.exits(0)
	tr.revive(node, tr.flip())
}

func (tr *trial) killSearcher() {
	node := tr.random.IntN(len(tr.nodes))
	tr.nodes[node].signal(syscall.SIGSTOP) // so that it dies with requests in hand
	time.Sleep(50 * time.Millisecond)
	tr.nodes[node].kill()
	r := tr.update("first")
	time.Sleep(tr.upTo(300 * time.Millisecond))
	tr.revive(node, tr.flip())
	r.exits(0)
}

// pauseNode may outlast the node's claim to a job, which it then finishes all the same.
func (tr *trial) pauseNode() {
	if tr.flip() {
		r, node, release := tr.holdBuilder(false)
		tr.nodes[node].signal(syscall.SIGSTOP)
		release()
		r.exits(0)
		tr.nodes[node].signal(syscall.SIGCONT)
		return
	}
	node := tr.nodes[tr.random.IntN(len(tr.nodes))]
	node.signal(syscall.SIGSTOP)
	r := tr.update("first")
	time.Sleep(tr.upTo(3 * time.Second))
	node.signal(syscall.SIGCONT)
	r.exits(0)
}

func (tr *trial) killWriter(e ending) {
	wanted, begin := func(e exchange) bool { return e.isCommit() && e.sender == "first" }, tr.update
	if e == isNotCommitted && tr.flip() {
		wanted, begin = exchange.isUpload, tr.index // with its jobs under way
	}
	r, _, release := tr.hold(wanted, e == isCommitted, true, begin)
	r.kill()
	release()
	r.ending = e
}

func (tr *trial) restartNATS() {
	r, _, release := tr.holdBuilder(false)
	tr.nats.kill()
	release()
	time.Sleep(tr.upTo(300 * time.Millisecond))
	tr.startNATS()
	r.exits(0)
}

// raceWriters lets a second writer start and commit while the first one's commit is on its way, or starts both together.
func (tr *trial) raceWriters() {
	if tr.flip() {
		first, _, release := tr.hold(func(e exchange) bool { return e.isCommit() && e.sender == "first" }, false, false, tr.update)
		tr.update("second").exits(0)
		release()
		first.status()
		return
	}
	if a, b := tr.update("first"), tr.update("second"); a.status() != 0 && b.status() != 0 {
		tr.t.Errorf("both writers failed:\n%s%s", &a.messages, &b.messages)
	}
}

// meddle has a run go on under interference, while a node fetches its segments anew.
// Each request gets a source of chance to itself.
func (tr *trial) meddle(interfere func(exchange, *rand.Rand) *httptest.ResponseRecorder) *run {
	node := tr.random.IntN(len(tr.nodes))
	tr.nodes[node].signal(syscall.SIGTERM)
	tr.nodes[node].exits(0)
	must(tr.t, os.RemoveAll(tr.path(nodeName(node))))
	var mutex sync.Mutex
	seeds := rand.New(rand.NewPCG(tr.random.Uint64(), 0))
	tr.s3.set(func(e exchange) *httptest.ResponseRecorder {
		if e.sender == nodeName(node) && !strings.Contains(e.path, "/segments/") {
			return e.perform() // a node that cannot open the bucket does not start
		}
		mutex.Lock()
		random := rand.New(rand.NewPCG(seeds.Uint64(), 0))
		mutex.Unlock()
		return interfere(e, random)
	})
	tr.startNode(node).says("works for")
	return tr.update("first")
}

func (tr *trial) slowBucket() {
	tr.meddle(func(e exchange, random *rand.Rand) *httptest.ResponseRecorder {
		time.Sleep(time.Duration(random.IntN(50)) * time.Millisecond)
		defer time.Sleep(time.Duration(random.IntN(50)) * time.Millisecond)
		return e.perform()
	}).exits(0)
}

// failBucket refuses requests or hangs up, before or after acting on them. A commit fails more often than the rest.
func (tr *trial) failBucket() {
	share := []float64{0.1, 0.25, 1}[tr.random.IntN(3)]
	tr.meddle(func(e exchange, random *rand.Rand) *httptest.ResponseRecorder {
		if chance := random.Float64(); chance >= share && (!e.isCommit() || chance >= 0.7) {
			return e.perform()
		}
		if random.IntN(2) == 0 {
			e.perform()
		}
		if random.IntN(2) == 0 {
			return nil
		}
		refusal := httptest.NewRecorder()
		refusal.WriteHeader(http.StatusServiceUnavailable)
		return refusal
	})
}

// damageReplies flips a bit of an object or cuts it short, under headers that say all is well.
func (tr *trial) damageReplies() {
	share := []float64{0.1, 0.3, 1}[tr.random.IntN(3)]
	spared := []string{"first", "nobody"}[tr.random.IntN(2)] // so that a run gets far even when all else is damaged
	tr.meddle(func(e exchange, random *rand.Rand) *httptest.ResponseRecorder {
		reply := e.perform()
		body := slices.Clone(reply.Body.Bytes())
		isObject := e.method == http.MethodGet && reply.Code == http.StatusOK && reply.Header().Get("ETag") != ""
		if !isObject || len(body) == 0 || e.sender == spared || random.Float64() >= share {
			return reply
		}
		if at := random.IntN(len(body)); random.IntN(3) > 0 {
			body[at] ^= 1 << random.IntN(8)
		} else {
			body = body[:at]
			reply.Header().Del("Content-Length")
		}
		reply.Body.Reset()
		reply.Body.Write(body)
		return reply
	})
}

// damageEveryCopy leaves no node a sound segment to search, so that the only right answer is an error.
func (tr *trial) damageEveryCopy() {
	at := tr.random.Int()
	tr.s3.set(func(e exchange) *httptest.ResponseRecorder {
		reply := e.perform()
		if body := reply.Body.Bytes(); e.method == http.MethodGet && reply.Code == http.StatusOK && strings.HasSuffix(e.path, ".segment") {
			body[at%len(body)] ^= 1
		}
		return reply
	})
	for _, node := range tr.nodes {
		node.kill()
	}
	for node := range tr.nodes {
		tr.revive(node, true)
	}
	if got := get(tr.t, tr.site+questions()[0].path); got.status != http.StatusServiceUnavailable || !strings.Contains(got.body, "out of reach") {
		tr.t.Errorf("without a sound segment: %+v", got)
	}
}
