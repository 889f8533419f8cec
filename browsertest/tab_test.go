package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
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
const patience = 90 * time.Second

// tab is the browser's one tab, as a new one takes a second, at a server of the test's own.
type tab struct {
	*server
	ctx context.Context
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
	s := serve(t, site, fill)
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
	b := &tab{s, ctx}
	b.prefers("en-US") // each server has a port, and so a storage, of its own
	b.do(chromedp.EmulateViewport(1100, 700))
	return b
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
	b.types(selector, text)
	b.press(kb.Enter)
}

func (b *tab) types(selector, text string) {
	b.t.Helper()
	b.settles()
	b.run(fmt.Sprintf(`{ const box = document.querySelector(%q); box.focus(); box.select(); }`, selector))
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	must(b.t, err)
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

// awaitsPage waits until an expression is truthy in a page that has yet to load.
func (b *tab) awaitsPage(expression string) {
	b.t.Helper()
	for ; ; time.Sleep(10 * time.Millisecond) {
		if loaded, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("!!("+expression+")")); loaded { // it fails between two pages
			return
		}
		must(b.t, b.ctx.Err())
	}
}

func (b *tab) switchTo(language string) {
	b.t.Helper()
	b.choose("#language", language)
	b.awaitsPage(fmt.Sprintf(`document.documentElement.lang === %q && document.getElementById("tabs")`, language))
}
