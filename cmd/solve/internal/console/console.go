package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	redrawEvery = 200 * time.Millisecond // the status line of a terminal
	logEvery    = time.Second            // plain lines, while there is news
	remindEvery = 30                     // plain lines without news, counted in logEvery
)

// A Console is standard error. It is safe for concurrent use.
type Console struct {
	mu       sync.Mutex
	out      io.Writer
	columns  func() int // nil unless out is a terminal
	occupied int        // columns taken by the status line
}

// New returns a Console that writes to out.
func New(out io.Writer) *Console {
	c := &Console{out: out}
	if file, ok := out.(*os.File); ok && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd())) {
		c.columns = func() int {
			if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return c
}

// Linef prints one cleaned line. A failure is ignored: there is nowhere left to
// report it.
func (c *Console) Linef(format string, args ...any) {
	c.Aside(func() { fmt.Fprintln(c.out, Clean(fmt.Sprintf(format, args...))) })
}

// Aside runs write, which may use the same terminal, with the status line out
// of the way.
func (c *Console) Aside(write func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.occupied > 0 {
		fmt.Fprintf(c.out, "\r%*s\r", c.occupied, "")
		c.occupied = 0
	}
	write()
}

// Watch shows the status of a long job until stop is called; a quick job shows
// nothing. A terminal gets one line that is redrawn. Anything else gets a plain
// line when the news changes, and now and then when it does not. The clock is
// the part of the line that changes by itself.
func (c *Console) Watch(status func() (news, clock string)) (stop func()) {
	interval, show := redrawEvery, c.redraw
	if c.columns == nil {
		interval, show = logEvery, c.logger()
	}
	quit := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				if news, clock := status(); news != "" {
					show(news, clock)
				}
			case <-quit:
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		close(quit)
		watcher.Wait()
		c.Aside(func() {})
	})
}

// redraw uses only a carriage return and spaces, which every terminal knows.
func (c *Console) redraw(news, clock string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	columns := c.columns() - 1
	line := Cut(Clean(clock+"  "+news), columns)
	fmt.Fprint(c.out, "\r", line, strings.Repeat(" ", max(0, min(c.occupied, columns)-Width(line))))
	c.occupied = Width(line)
}

func (c *Console) logger() func(news, clock string) {
	last, silent := "", 0
	return func(news, clock string) {
		silent++
		if news != last || silent >= remindEvery {
			c.Linef("%s  %s", clock, news)
			last, silent = news, 0
		}
	}
}
