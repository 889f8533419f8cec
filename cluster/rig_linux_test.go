package main

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"testing"
)

const natsToken = "sesame"

// rig is a cluster of processes on loopback, which all work in one folder.
type rig struct {
	t        testing.TB
	dir      string
	bucket   string
	s3       *fakeS3
	nats     *process
	natsPort string
	nodes    []*process
	env      []string // more for the cluster's processes
}

func newRig(t testing.TB, nodes int) *rig {
	r := &rig{t: t, dir: t.TempDir(), bucket: "s3://" + bucketName + "/main", s3: startS3(t), natsPort: "-1", nodes: make([]*process, nodes)}
	must(t, os.Mkdir(r.path("tmp"), 0o777))
	r.startNATS()
	for i := range nodes {
		r.startNode(i)
	}
	for _, node := range r.nodes {
		node.says("works for")
	}
	return r
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, name) }

func (r *rig) write(name, text string) {
	must(r.t, os.MkdirAll(filepath.Dir(r.path(name)), 0o777))
	must(r.t, os.WriteFile(r.path(name), []byte(text), 0o666))
}

// link shows a file or folder of the repository or the corpora in the rig's folder.
func (r *rig) link(name, target string) {
	target, err := filepath.Abs(target)
	must(r.t, err)
	must(r.t, os.Symlink(target, r.path(name)))
}

// startNATS starts it on the port that it had before.
func (r *rig) startNATS() {
	self, err := os.Executable()
	must(r.t, err)
	r.nats = start(r.t, r.dir, []string{asNATS + "=1"}, self, "--", r.natsPort)
	r.natsPort = r.nats.says(`listening on port (\d+)\n`)
}

func nodeName(i int) string { return fmt.Sprint("node", i) }

func (r *rig) startNode(i int) *process {
	r.nodes[i] = r.as(nodeName(i), "node", r.bucket, "--cache", nodeName(i))
	return r.nodes[i]
}

// as starts ctsearch-cluster under a name that the bucket sees.
func (r *rig) as(name string, args ...string) *process {
	return start(r.t, r.dir, append([]string{
		"TMPDIR=" + r.path("tmp"), "NATS_URL=nats://" + natsToken + "@127.0.0.1:" + r.natsPort,
		"AWS_ENDPOINT_URL=" + r.s3.url, "AWS_ACCESS_KEY_ID=" + name, "AWS_SECRET_ACCESS_KEY=secret",
		"AWS_CONFIG_FILE=" + r.path("aws.config"), "AWS_SHARED_CREDENTIALS_FILE=" + r.path("aws.credentials"), "AWS_EC2_METADATA_DISABLED=true",
	}, r.env...), clusterBinary, args...)
}

func (r *rig) cluster(args ...string) *process { return r.as(args[0], args...) }

// single starts ctsearch.
func (r *rig) single(args ...string) *process {
	return start(r.t, r.dir, []string{"TMPDIR=" + r.path("tmp")}, singleBinary, args...)
}

func (r *rig) status() (s status) {
	r.t.Helper()
	must(r.t, json.Unmarshal([]byte(r.cluster("status", r.bucket, "--json").exits(0).out.String()), &s))
	return s
}

func serving(location string) []string {
	return []string{"serve", location, "--addr", "127.0.0.1:0", "--timeout", patience.String()}
}

// reply is all of an answer that must not depend on where it was worked out.
type reply struct {
	status        int
	headers, body string
}

func fetch(url string) (reply, error) {
	response, err := http.Get(url)
	if err != nil {
		return reply{}, err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	response.Header.Del("Date")
	response.Header.Del("Content-Length")
	return reply{response.StatusCode, fmt.Sprint(response.Header), string(body)}, err
}

func get(t testing.TB, url string) reply {
	t.Helper()
	got, err := fetch(url)
	must(t, err)
	return got
}

func readFiles(t testing.TB, dir string) map[string]string {
	t.Helper()
	files, folder := make(map[string]string), os.DirFS(dir)
	must(t, fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		files[name] = string(data)
		return err
	}))
	return files
}
