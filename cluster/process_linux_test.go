package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/ctsearch/ctsearch/cluster/internal/scratch"
)

// patience is how long anything may take before it counts as stuck.
const patience = time.Minute

// asNATS makes the test binary a NATS server, with a port for argument.
const asNATS = "CTSEARCH_TEST_AS_NATS"

// The built commands.
var clusterBinary, singleBinary string

func TestMain(m *testing.M) {
	flag.Parse()
	var err error
	if os.Getenv(asNATS) != "" {
		err = runNATS(flag.Arg(0))
	} else {
		err = scratch.With(func(dir string) error {
			clusterBinary, singleBinary = filepath.Join(dir, programName), filepath.Join(dir, "ctsearch")
			for binary, source := range map[string]string{clusterBinary: ".", singleBinary: "../cmd/ctsearch"} {
				if out, err := exec.Command("go", "build", "-C", source, "-buildvcs=false", "-ldflags=-w", "-o", binary, ".").CombinedOutput(); err != nil {
					return fmt.Errorf("building %s: %w\n%s", binary, err, out)
				}
			}
			m.Run()
			return nil
		})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func runNATS(port string) error {
	number, err := strconv.Atoi(port)
	if err != nil {
		return err
	}
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: number, NoLog: true, Authorization: natsToken})
	if err != nil {
		return err
	}
	if s.Start(); !s.ReadyForConnections(patience) {
		return fmt.Errorf("NATS did not start on port %s", port)
	}
	fmt.Fprintln(os.Stderr, "listening on port", s.Addr().String()[len("127.0.0.1:"):])
	s.WaitForShutdown()
	return nil
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// await polls until a condition holds.
func await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// transcript is what a process has written so far.
type transcript struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (s *transcript) Write(data []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.Write(data)
}

func (s *transcript) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.String()
}

// process is a child, which does not outlive its test.
type process struct {
	t             testing.TB
	cmd           *exec.Cmd
	out, messages transcript
	ended         chan struct{}
}

// start gives the child no variable but those in env, so that the developer's own AWS_* and NATS_* stay out.
func start(t testing.TB, dir string, env []string, binary string, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.Command(binary, args...), ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = dir, env, &p.out, &p.messages
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // the status is in ProcessState
		close(p.ended)
	}()
	t.Cleanup(func() {
		running := !p.hasEnded()
		p.kill()
		if said := p.messages.String(); strings.Contains(said, "\ngoroutine ") {
			t.Errorf("%q crashed:\n%s", args, said)
		} else if t.Failed() && running {
			t.Logf("%q said:\n%s", args, said[max(len(said)-2000, 0):])
		}
	})
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.cmd.Process.Signal(s) } // it may have ended

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.ended
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// status waits for the end. It is -1 for a process that was killed.
func (p *process) status() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%q does not end", p.cmd.Args[1:])
	}
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) exits(want int) *process {
	p.t.Helper()
	if got := p.status(); got != want {
		p.t.Fatalf("%q: status %d, want %d\n%s", p.cmd.Args[1:], got, want, &p.messages)
	}
	return p
}

// says waits for a message, and returns the last group of its pattern.
func (p *process) says(pattern string) string {
	p.t.Helper()
	var found []string
	wanted := regexp.MustCompile(pattern)
	await(p.t, pattern, func() bool {
		ended := p.hasEnded()
		found = wanted.FindStringSubmatch(p.messages.String())
		return found != nil || ended
	})
	if found == nil {
		p.t.Fatalf("%q said %q, which lacks %q", p.cmd.Args[1:], &p.messages, pattern)
	}
	return found[len(found)-1]
}

// site waits until a server listens, and returns its URL.
func (p *process) site() string {
	p.t.Helper()
	return p.says(`serving .* at (http://\S+)/ `)
}
