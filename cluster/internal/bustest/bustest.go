// Package bustest gives tests NATS servers on loopback, and poor links to them.
package bustest

import (
	"cmp"
	"net"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Start runs a server until the test ends. config is in the language of its configuration file.
func Start(t testing.TB, config string) *server.Server {
	path := filepath.Join(t.TempDir(), "nats.conf")
	must(t, os.WriteFile(path, []byte("host: 127.0.0.1\n"+config), 0o600))
	options, err := server.ProcessConfigFile(path)
	must(t, err)
	options.Port, options.NoSigs, options.NoLog = cmp.Or(options.Port, server.RANDOM_PORT), true, true
	s, err := server.NewServer(options)
	must(t, err)
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not start")
	}
	return s
}

// Link is a proxy in front of a server.
type Link struct {
	URL string
	// Carried counts the bytes, in both directions.
	Carried atomic.Int64
	// Stall holds up all traffic while it is locked.
	Stall sync.RWMutex
}

// Throttle returns a link on which each connection carries so many bytes a second in each direction.
func Throttle(t testing.TB, s *server.Server, rate int) *Link {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	l, address := &Link{URL: "nats://" + listener.Addr().String()}, s.Addr().String()
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", address); err == nil {
				go l.carry(near, far, rate)
				go l.carry(far, near, rate)
			}
		}
	}()
	return l
}

func (l *Link) carry(from, to net.Conn, rate int) {
	defer func() { _ = to.Close() }()   // which ends the other direction
	const slack = 10 * time.Millisecond // makes up for sleeping too long
	buffer, free := make([]byte, 16<<10), time.Now()
	for {
		n, err := from.Read(buffer)
		if earliest := time.Now().Add(-slack); free.Before(earliest) {
			free = earliest
		}
		free = free.Add(time.Duration(n) * time.Second / time.Duration(rate))
		time.Sleep(time.Until(free))
		l.Stall.RLock()
		l.Carried.Add(int64(n))
		l.Stall.RUnlock()
		if _, failure := to.Write(buffer[:n]); err != nil || failure != nil {
			return
		}
	}
}
