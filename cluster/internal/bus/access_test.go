package bus

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func writeFile(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, data, 0o600))
	return path
}

// selfSigned returns the files of a certificate that serves as authority, server and client.
func selfSigned(t *testing.T) (certificate, key string) {
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	secret, keyErr := x509.MarshalPKCS8PrivateKey(private)
	must(t, err, keyErr)
	return writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})),
		writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}))
}

func TestCertificatesAndAnNKeyLetIn(t *testing.T) {
	certificate, key := selfSigned(t)
	config, err := server.GenTLSConfig(&server.TLSConfigOpts{CertFile: certificate, KeyFile: key, CaFile: certificate, Verify: true})
	user, userErr := nkeys.CreateUser()
	must(t, err, userErr)
	public, err := user.PublicKey()
	seed, seedErr := user.Seed()
	must(t, err, seedErr)
	s, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true,
		TLSConfig: config, TLSVerify: true, TLSTimeout: 60, Nkeys: []*server.NkeyUser{{Nkey: public}},
	})
	must(t, err)
	t.Cleanup(s.Shutdown)
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not start")
	}
	all := Options{URL: "tls://" + s.Addr().String(), CA: certificate, Certificate: certificate, Key: key, NKey: writeFile(t, seed)}
	b, err := Connect(t.Context(), all, "c")
	must(t, err)
	b.Close()
	for lacking, drop := range map[string]func(*Options){
		"the authority":   func(o *Options) { o.CA = "" },
		"the certificate": func(o *Options) { o.Certificate, o.Key = "", "" },
		"the NKey":        func(o *Options) { o.NKey = "" },
	} {
		o := all
		drop(&o)
		if b, err := Connect(t.Context(), o, "c"); err == nil {
			b.Close()
			t.Errorf("connected without %s", lacking)
		}
	}
}
