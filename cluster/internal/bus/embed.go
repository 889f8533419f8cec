package bus

import (
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Embed runs a NATS server on a free port of the loopback address. It lets in only one user.
func Embed(user, password string) (address string, stop func(), err error) {
	const patience = 30 * time.Second
	s, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, Username: user, Password: password, NoSigs: true, NoLog: true,
	})
	if err != nil {
		return "", nil, fmt.Errorf("starting NATS: %w", err)
	}
	stop = func() {
		s.Shutdown()
		s.WaitForShutdown()
	}
	if s.Start(); !s.ReadyForConnections(patience) {
		stop()
		return "", nil, errors.New("the embedded NATS server did not start")
	}
	return s.Addr().String(), stop, nil
}
