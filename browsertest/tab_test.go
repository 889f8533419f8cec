package browsertest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

// patience only ends a test that has failed.
const patience = 30 * time.Second

// tab is the browser's one tab, as a new one takes a second, at a server of the test's own.
type tab struct {
	t          *testing.T
	ctx        context.Context
	url        string
	stopServer func()
}

// visit is visitSite for documents without fields.
func visit(t *testing.T, documents map[string]string) *tab {
	t.Helper()
	return visitSite(t, web.Options{}, func(w *index.Writer) {
		for _, id := range slices.Sorted(maps.Keys(documents)) {
			must(t, w.AddText(t.Context(), id, documents[id]))
		}
	})
}

// visitSite serves a new store to a browser that prefers English. An exception or a
// breach of the content policy fails the test.
func visitSite(t *testing.T, site web.Options, fill func(*index.Writer)) *tab {
	t.Helper()
	shared := browser(t)
	url, stopServer := serve(t, site, fill)
	ctx, cancel := context.WithTimeout(shared, patience)
	messages := chromedp.Console(ctx)
	var listening sync.WaitGroup
	listening.Go(func() {
		for message, err := range messages {
			if err == nil && message.Source != "network" { // those are the statuses that tests ask for
				t.Errorf("the console has: %v", message)
			}
		}
	})
	t.Cleanup(func() {
		cancel()
		listening.Wait()
	})
	b := &tab{t, ctx, url, stopServer}
	b.prefers("en-US") // each server has a port, and so a storage, of its own
	b.do(chromedp.EmulateViewport(1100, 700))
	return b
}

func serve(t *testing.T, site web.Options, fill func(*index.Writer)) (url string, stop func()) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "s.cts")
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	must(t, err)
	fill(w)
	must(t, errors.Join(w.Commit(t.Context()), w.Close()))
	ix, err := index.Open(dir)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- web.Serve(ctx, listener, ix, site) }()
	stop = sync.OnceFunc(func() {
		cancel()
		must(t, errors.Join(<-served, ix.Close()))
	})
	t.Cleanup(stop)
	return "http://" + listener.Addr().String() + "/", stop
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	must(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) prefers(languages string) {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "browsertest", AcceptLanguage: languages})
	must(b.t, err)
}

func (b *tab) open(parameters string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.url + "?" + parameters))
	b.settles()
}

func (b *tab) settles() {
	b.t.Helper()
	b.expects(`document.getElementById("results").ariaBusy`, "false")
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.settles()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// choose picks an option of a menu, and submits its form if it has a button.
func (b *tab) choose(selector, value string) {
	b.t.Helper()
	b.settles()
	b.run(fmt.Sprintf(`{
		const menu = document.querySelector(%q);
		menu.focus();
		menu.value = %q;
		menu.dispatchEvent(new Event("change", {bubbles: true}));
		menu.form?.querySelector("button")?.click();
	}`, selector, value))
}

// enter types into a box in place of its text, and presses Enter.
func (b *tab) enter(selector, text string) {
	b.t.Helper()
	b.settles()
	b.run(fmt.Sprintf(`{ const box = document.querySelector(%q); box.focus(); box.select(); }`, selector))
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	must(b.t, err)
	b.press(kb.Enter)
}

// exports waits until the view's first download has those lines.
func (b *tab) exports(lines ...string) {
	b.t.Helper()
	b.settles()
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.trim().split(/\r?\n/))`, lines)
}

// press types into whatever has the focus.
func (b *tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

func evaluate[T any](b *tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	must(b.t, err)
	return value
}

func (b *tab) run(statement string) {
	b.t.Helper()
	evaluate[chromedp.Void](b, statement)
}

// expects waits until an expression has a value.
func (b *tab) expects(expression string, want any) {
	b.t.Helper()
	wanted, err := json.Marshal(want)
	must(b.t, err)
	for last := json.RawMessage("nothing"); ; time.Sleep(10 * time.Millisecond) {
		var normal any
		value, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]byte]("("+expression+") ?? null", chromedp.EvalAwaitPromise))
		if err != nil {
			b.t.Fatalf("%s\n  is %s\nwant %s\n(%v)", expression, last, wanted, err)
		}
		_ = json.Unmarshal(value, &normal) // null comes as no bytes
		if last, _ = json.Marshal(normal); slices.Equal(last, wanted) {
			return
		}
	}
}

// shows waits until the elements of a selector have those texts.
func (b *tab) shows(selector string, texts ...string) {
	b.t.Helper()
	b.expects(fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent)`, selector), append([]string{}, texts...))
}
