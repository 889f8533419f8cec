package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
)

// granted reads a table of the manual: for each command, the names in its two columns.
func granted(t *testing.T, heading string, commands int) map[string][2][]string {
	manual, err := os.ReadFile("../docs/cluster.md")
	must(t, err)
	_, table, _ := strings.Cut(string(manual), "| Command | "+heading)
	table, _, _ = strings.Cut(table, "\n\n")
	names := func(cell string) []string { return regexp.MustCompile("[^`, ]+").FindAllString(cell, -1) }
	rights := make(map[string][2][]string)
	for _, row := range strings.Split(table, "\n")[2:] {
		cells := strings.Split(row, "|")
		for _, command := range names(cells[1]) {
			rights[command] = [2][]string{names(cells[2]), names(cells[3])}
		}
	}
	if len(rights) != commands {
		t.Fatalf("the manual has %v", rights)
	}
	return rights
}

// restrictedNATS has a user for each command, who may do only what the manual lists.
func restrictedNATS(t *testing.T) (address string) {
	subjects := func(names []string) string { return `["ctsearch.*.` + strings.Join(names, `", "ctsearch.*.`) + `"]` }
	var users []string
	for command, rights := range granted(t, "Publishes to", 5) {
		users = append(users, fmt.Sprintf("{user: %q, password: sesame, permissions: {publish: %s, subscribe: %s}}", command, subjects(rights[0]), subjects(rights[1])))
	}
	return bustest.Start(t, "accounts { library { users: ["+strings.Join(users, ",")+"] } }").Addr().String()
}

// restrictedS3 is a policy with only what the manual lists, kept to the folders. It does not let on what is missing.
func restrictedS3(t *testing.T) interference {
	rights := granted(t, "On the BUCKET's", 7)
	return func(e exchange) *httptest.ResponseRecorder {
		action := map[string]string{"GET": "s3:GetObject", "HEAD": "s3:GetObject", "PUT": "s3:PutObject", "DELETE": "s3:DeleteObject"}[e.method]
		key := strings.Trim(strings.TrimPrefix(e.path, "/"+bucketName), "/")
		if key == "" {
			action, key = "s3:ListBucket", e.prefix
		}
		folder, _, below := strings.Cut(key, "/")
		if below && slices.Contains(rights[e.sender][map[string]int{"books": 1}[folder]], action) {
			if reply := e.perform(); reply.Code != http.StatusNotFound {
				return reply
			}
		}
		denial := httptest.NewRecorder()
		buckettest.Refuse(denial, http.StatusForbidden, "AccessDenied")
		return denial
	}
}

func TestThePermissionsInTheManualAreEnough(t *testing.T) {
	r, address := newRig(t, 0), restrictedNATS(t)
	r.s3.put(t, "books/a.txt", "el mar")
	r.s3.put(t, "books/b.txt", "la mar")
	r.s3.set(restrictedS3(t))
	var all []*process
	as := func(user string, args ...string) *process {
		r.env = []string{"NATS_URL=nats://" + user + ":sesame@" + address}
		all = append(all, r.as(args[0], args...))
		return all[len(all)-1]
	}
	node := as("node", "node", r.bucket, "--cache", "cache")
	node.says("works for")

	// With its job held up, a writer is there for status to ask.
	held, release := make(chan struct{}, 1), make(chan struct{})
	policy := restrictedS3(t)
	r.s3.set(func(e exchange) *httptest.ResponseRecorder {
		if e.isUpload() {
			held <- struct{}{}
			<-release
		}
		return policy(e)
	})
	indexing := as("index", "index", r.bucket, "s3://"+bucketName+"/books/")
	await(t, "the job", func() bool { return len(held) > 0 || indexing.hasEnded() })
	r.s3.set(policy)
	state := as("status", "status", r.bucket)
	state.status()
	close(release)
	indexing.exits(0).says("2 documents added")
	if out := state.exits(0).out.String(); !strings.Contains(out, "1 node,") || !strings.Contains(out, "1 running") {
		t.Errorf("status printed\n%s", out)
	}

	as("rm", "rm", r.bucket, "s3://"+bucketName+"/books/a.txt").exits(0)
	if got := get(t, as("serve", serving(r.bucket)...).site()+"/api/search?q=mar"); !strings.Contains(got.body, `"total":1`) {
		t.Errorf("got %+v", got)
	}
	as("", "pull", r.bucket, "copy.cts").exits(0)
	as("", "push", "copy.cts", "s3://"+bucketName+"/copy").exits(0)
	for _, p := range all {
		if said := p.messages.String(); strings.Contains(said, "Violation") || strings.Contains(said, "AccessDenied") {
			t.Errorf("%q said %s", p.cmd.Args[1:], said)
		}
	}

	r.write("c.txt", "el faro")
	as("serve", "index", r.bucket, "c.txt").exits(2).says(`handing out a job: .*Publish to "ctsearch\.\w+\.work`)
}

func TestWriterThatMayNotDeleteSaysSo(t *testing.T) {
	r := newRig(t, 1)
	r.s3.set(func(e exchange) *httptest.ResponseRecorder {
		if e.method != http.MethodDelete {
			return e.perform()
		}
		denial := httptest.NewRecorder()
		buckettest.Refuse(denial, http.StatusForbidden, "AccessDenied")
		return denial
	})
	r.write("a.txt", "el mar")
	r.cluster("index", r.bucket, "a.txt").exits(0).says("stay in the bucket .*DeleteObject")
}
