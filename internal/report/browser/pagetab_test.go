package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/anchorplan/anchorplan/internal/report/reporttest"
)

const moduleRoot = "../../.."

// A site is the built command, serving its page to one browser.
type site struct {
	browser context.Context
	command string
	address string
}

func startSite(t *testing.T) site {
	t.Helper()
	s := site{browser: startChromium(t), command: filepath.Join(t.TempDir(), "solve")}
	if out, err := exec.Command("go", "-C", moduleRoot, "build", "-o", s.command, "./cmd/solve").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	server := exec.CommandContext(t.Context(), s.command, "serve", "--no-browser")
	server.Dir = t.TempDir()
	out := reporttest.Must(server.StdoutPipe())
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test has killed it
	s.address = strings.TrimSpace(reporttest.Must(bufio.NewReader(out).ReadString('\n')))
	return s
}

// A pageTab shows the page. Its folder holds what it uploads and downloads.
type pageTab struct {
	tab
	site
	folder string
	close  context.CancelFunc
}

// open fails the test if the page ever throws, writes to the console, breaks its policy or asks another address for anything.
func (s site) open(t *testing.T) pageTab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(s.browser)
	b := pageTab{tab{t, ctx}, s, t.TempDir(), closeTab}
	b.do()
	var mu sync.Mutex
	var faults []string
	err := chromedp.Listen(ctx, func(event any) {
		if s.isFault(event) {
			mu.Lock()
			defer mu.Unlock()
			faults = append(faults, string(reporttest.Must(json.Marshal(event))))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		closeTab()
		mu.Lock()
		defer mu.Unlock()
		if len(faults) > 0 {
			t.Errorf("console messages and other requests: %v", faults)
		}
	})
	downloads := cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: b.folder}
	reporttest.Must(chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior, downloads))
	b.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(s.address))
	b.settle()
	return b
}

func (s site) isFault(event any) bool {
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		url := e.Request.URL
		return !strings.HasPrefix(url, s.address) && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:")
	case *log.EventEntryAdded:
		return e.Entry.Source != "network" // that is a refusal, which the page shows
	case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown:
		return true
	}
	return false
}

// await waits until a JavaScript condition holds.
func (b pageTab) await(condition string) {
	b.Helper()
	const script = `for (const end = Date.now() + 90_000; !(%s); await new Promise(next => setTimeout(next, 20)))
		if (Date.now() > end) return document.body.innerText.slice(0, 2000);
		return "";`
	if shown := eval[string](b.tab, script, condition); shown != "" {
		b.Fatalf("never true: %s\nThe page shows:\n%s", condition, shown)
	}
}

func (b pageTab) settle() {
	b.Helper()
	b.await(`document.body.ariaBusy === "false"`)
}

// usable is JavaScript for the element that a query finds first, which must be on show and enabled.
func usable(query string) string {
	return fmt.Sprintf(`(e => { if (!e?.checkVisibility() || e.disabled) throw new Error("cannot use " + %q); return e })($(%[1]q))`, query)
}

func (b pageTab) click(query string) {
	b.Helper()
	eval[bool](b.tab, "%s.click();", usable(query))
	b.settle()
}

// press clicks the button on show that has the given words.
func (b pageTab) press(words string) {
	b.Helper()
	eval[bool](b.tab, `$$("button").find(e => e.checkVisibility() && e.textContent.includes(%q)).click();`, words)
	b.settle()
}

func (b pageTab) enter(query, value string) {
	b.Helper()
	eval[bool](b.tab, `const e = %s; e.value = %q;
		for (const kind of ["input", "change"]) e.dispatchEvent(new Event(kind, {bubbles: true}));`, usable(query), value)
	b.settle()
}

// upload puts a file in the tab's folder, and chooses it.
func (b pageTab) upload(query, name, contents string) {
	b.Helper()
	path := filepath.Join(b.folder, name)
	if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
		b.Fatal(err)
	}
	eval[bool](b.tab, `window.chosen = false; %s.addEventListener("change", () => { window.chosen = true });`, usable(query))
	b.do(chromedp.SetUploadFiles(chromedp.CSS(query), []string{path}))
	b.await("window.chosen")
	b.settle()
}

// download clicks, and returns the file that the browser then saves in the tab's folder.
func (b pageTab) download(query, name string) string {
	b.Helper()
	b.click(query)
	for b.ctx.Err() == nil {
		if data, _ := os.ReadFile(filepath.Join(b.folder, name)); len(data) > 0 {
			return string(data)
		}
		time.Sleep(20 * time.Millisecond)
	}
	b.Fatalf("%s was never saved", name)
	return ""
}

// plan presses a button that starts a solve, and waits for its end.
func (b pageTab) plan(query string) {
	b.Helper()
	b.click(query)
	b.awaitPlan()
}

func (b pageTab) awaitPlan() {
	b.Helper()
	b.await(`$("#running").hidden`)
}

// text returns what an element shows, which is nothing if it is hidden.
func (b pageTab) text(query string) string {
	b.Helper()
	return eval[string](b.tab, `const e = $(%q); return e?.checkVisibility() ? e.innerText : "";`, query)
}

func (b pageTab) wantText(query string, parts ...string) {
	b.Helper()
	shown := b.text(query)
	for _, part := range parts {
		if !strings.Contains(shown, part) {
			b.Fatalf("%s lacks %q:\n%s\nThe page shows:\n%.1500s", query, part, shown, b.text("main"))
		}
	}
}

func (b pageTab) wantNothing(query string) {
	b.Helper()
	if shown := b.text(query); shown != "" {
		b.Fatalf("%s shows %q", query, shown)
	}
}

func readFile(path ...string) string {
	return string(reporttest.Must(os.ReadFile(filepath.Join(path...))))
}

func example(name string) string { return readFile(moduleRoot, "examples", name) }
