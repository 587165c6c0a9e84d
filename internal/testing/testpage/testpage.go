// Package testpage tests a self-contained HTML page in headless Chromium. A test
// fails if its page writes an error to the console or asks for any other resource.
//
// RLRHPP_BROWSER names the browser, if it is not on the PATH. RLRHPP_SCREENSHOTS
// names a folder in which to keep screenshots.
package testpage

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/rlrhpp/rlrhpp/internal/testing/need"
)

// patience bounds one action. It is long because a cold, busy machine starts a browser slowly.
const patience = 2 * time.Minute

// Page is a browser with one tab.
type Page struct {
	t   testing.TB
	ctx context.Context

	mutex   sync.Mutex
	address string
	faults  []string
}

// Open starts a browser and shows html in a window of 1280 by 800 pixels. It skips
// the test under -short. Where there is no browser the test skips, or in CI fails.
func Open(t testing.TB, html []byte) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser(t)), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// Whatever the page or the browser tries, nothing leaves the machine.
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
	)
	p := &Page{t: t}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator, chromedp.WithListener(p.hear))
	p.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		for _, fault := range p.takeFaults() {
			t.Error(fault)
		}
	})
	// The first action starts the browser, which lives as long as that action's context.
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(1280, 800)); err != nil {
		t.Fatalf("cannot start the browser: %v", err)
	}
	p.Load(html)
	return p
}

func browser(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("page tests do not run under -short")
	}
	if path := os.Getenv("RLRHPP_BROWSER"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	need.Missing(t, "no browser: install chromium, or set RLRHPP_BROWSER")
	return ""
}

// Load shows another page, from a file, as users open it.
func (p *Page) Load(html []byte) {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), "page.html")
	if err := os.WriteFile(path, html, 0o600); err != nil {
		p.t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	p.mutex.Lock()
	p.address = address
	p.mutex.Unlock()
	p.Do(chromedp.Navigate(address))
}

func (p *Page) hear(event any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		thrown := &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}
		p.faults = append(p.faults, fmt.Sprint("the page threw: ", thrown))
	case *runtime.EventConsoleAPICalled:
		if (e.Type == "error" || e.Type == "assert") && len(e.Args) > 0 {
			p.faults = append(p.faults, "console error: "+string(e.Args[0].Value)+e.Args[0].Description)
		}
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			p.faults = append(p.faults, "console error: "+e.Entry.Text)
		}
	case *network.EventRequestWillBeSent:
		if to := e.Request.URL; to != p.address && !strings.HasPrefix(to, "data:") {
			p.faults = append(p.faults, "the page asked for "+to)
		}
	}
}

func (p *Page) takeFaults() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	faults := p.faults
	p.faults = nil
	return faults
}

func run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return value
}

// Do runs browser actions, such as clicks and key presses.
func (p *Page) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	run(p, chromedp.Steps(actions...))
}

// Eval returns the value of a JavaScript expression, or of the promise that it gives.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return run(p, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Text returns the text of the first element that a CSS selector matches.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return Eval[string](p, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

// Await waits until a JavaScript expression is true.
func (p *Page) Await(expression string) {
	p.t.Helper()
	run(p, chromedp.Poll[chromedp.Void](expression))
}

// Screenshot keeps a picture of the whole page as NAME.png, if RLRHPP_SCREENSHOTS names a folder.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	dir := os.Getenv("RLRHPP_SCREENSHOTS")
	if dir == "" {
		return
	}
	picture := run(p, chromedp.FullScreenshot(100))
	if err := os.WriteFile(filepath.Join(dir, name+".png"), picture, 0o666); err != nil {
		p.t.Fatal(err)
	}
}
