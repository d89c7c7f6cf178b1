// Solve finds project schedules that hold when tasks overrun.
//
// Usage:
//
//	solve [anchor|adjustable|static] FILE...
//	solve frontier FILE
//	solve verify FILE PLAN.json
//	solve replay FILE PLAN.json --late ID[=AMOUNT]...
//	solve convert FILE -o OUT
//	solve generate
//	solve serve
//
// Run "solve --help" for the flags and the exit statuses.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoWindow is how soon after a signal another counts as the same one. Tools
// such as timeout signal both the process and its group.
const echoWindow = 100 * time.Millisecond

func main() {
	a := newApp(os.Stdin, os.Stdout, os.Stderr)
	os.Exit(a.run(a.watchSignals(), arguments(os.Args[1:])))
}

// watchSignals returns a context that the first SIGINT or SIGTERM ends. The
// second ends the process, leaving no half-written file.
func (a *app) watchSignals() context.Context {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is one failed output, and the others go on
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		first := time.Now()
		for range signals {
			if time.Since(first) > echoWindow {
				a.files.Abandon()
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}
