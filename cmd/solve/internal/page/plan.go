package page

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"runtime/metrics"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

const progressEvery = 200 * time.Millisecond

var errMemory = errors.New("the search was stopped at the page's limit of memory")

// An event is one line of the answer to a request for a plan. The last has the result.
type event struct {
	Run    int     `json:"run"`
	News   string  `json:"news,omitempty"`
	Result *result `json:"result,omitempty"`
}

// A result has either a refusal or figures.
type result struct {
	Refusal  *notice       `json:"refusal,omitempty"`
	Figures  *view.Figures `json:"figures,omitempty"`
	Warnings []*notice     `json:"warnings,omitempty"` // those that the reading did not give
	Command  string        `json:"command,omitempty"`
	Stem     string        `json:"stem,omitempty"`
	Formats  []string      `json:"formats,omitempty"`
	Tables   []string      `json:"tables,omitempty"`
	Dropped  []int         `json:"dropped,omitempty"`
}

// A headline is the latest news of a solve. The solver only stores into it, so a slow tab never holds up the search.
type headline struct{ words atomic.Pointer[func() string] }

func (h *headline) set(words func() string) { h.words.Store(&words) }
func (h *headline) say(text string)         { h.set(func() string { return text }) }
func (h *headline) String() string          { return (*h.words.Load())() }

// plan answers for as long as the solve lasts. A tab that closes ends the request, and with it the solve.
func (s *Server) plan(w http.ResponseWriter, r *http.Request, f *form) {
	ctx, stop := context.WithCancelCause(r.Context())
	defer stop(nil)
	number, err := s.queue.join(func() { stop(nil) })
	if err != nil {
		http.Error(w, err.Error(), http.StatusTooManyRequests)
		return
	}
	defer s.queue.leave(number)

	w.Header().Set("Content-Type", "application/x-ndjson")
	send := func(e event) { // it fails only if the tab has closed
		_ = json.NewEncoder(w).Encode(e)
		_ = http.NewResponseController(w).Flush()
	}
	news := &headline{}
	news.say("Waiting for another plan to finish.")
	send(event{Run: number, News: "Starting."})
	done := make(chan *result, 1)
	go func() {
		defer reportPanic(done)
		done <- s.solve(ctx, r.Context(), stop, number, f, news)
	}()
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	for {
		select {
		case outcome := <-done:
			send(event{Run: number, Result: outcome})
			return
		case <-ticker.C:
			send(event{Run: number, News: news.String()})
		}
	}
}

// reportPanic keeps a fault in one solve from ending the server, and with it every other run.
func reportPanic(done chan<- *result) {
	if fault := recover(); fault != nil {
		done <- &result{Refusal: refusal(fmt.Errorf("internal error: %v", fault))}
	}
}

// solve searches until ctx ends, and keeps the best plan unless the tab has ended too.
func (s *Server) solve(ctx, tab context.Context, stop context.CancelCauseFunc, number int, f *form, news *headline) *result {
	if err := s.queue.turn.Acquire(ctx, 1); err != nil {
		return &result{Refusal: &notice{Text: "the run was stopped before it began"}}
	}
	defer s.queue.turn.Release(1)
	began := time.Now()
	news.say("Reading the file.")
	l, err := s.load(tab, f)
	if err != nil {
		return &result{Refusal: refusal(err)}
	}
	shown := view.NewProject(l.in)
	news.say(view.Headway(shown, anchorplan.Progress{}))
	l.request.Solve.Progress = func(p anchorplan.Progress) { news.set(func() string { return view.Headway(shown, p) }) }
	s.command.BeforeSolve(len(l.in.Project.Tasks), l.request.Budget())
	go watchMemory(ctx, s.limits.heapBytes, stop)
	out, err := l.request.Plan(ctx, l.in, began, job.Outputs{Odds: true})
	if err != nil {
		return &result{Refusal: refusal(err)}
	}
	plan := out.Plan
	outcome := &result{Warnings: newWarnings(plan, l.in), Command: commandLine(f, l.flags)}
	if errors.Is(context.Cause(ctx), errMemory) {
		outcome.Warnings = append(outcome.Warnings, refusal(fmt.Errorf("%w, %d MiB", errMemory, s.limits.heapBytes>>20)))
	}
	if !plan.Found() {
		outcome.Refusal = noticeOf(plan.Message, plan.Advice)
		outcome.Refusal.Code = string(plan.Status)
		return outcome
	}
	news.say("Simulating the plan.")
	odds, err := l.request.Odds(tab, l.in, plan)
	if err != nil {
		outcome.Warnings = append(outcome.Warnings, refusal(err))
	}
	outcome.Figures = new(view.FiguresOf(view.NewProject(l.in.InModes(plan)), plan, odds))
	if tab.Err() == nil {
		s.keep(&run{number, f.project.stem() + "-plan", l.in.Project, plan, l.request.RunsBeside(l.in.Project), l.tables}, outcome)
	}
	return outcome
}

// keep shelves a run, and notes in its result what can be downloaded.
func (s *Server) keep(r *run, outcome *result) {
	outcome.Dropped = s.shelf.add(r)
	outcome.Stem = r.stem
	outcome.Formats = slices.DeleteFunc(job.PlanFormats(), func(format string) bool { return job.CheckFormat(format, r.project) != nil })
	for _, t := range r.tables {
		outcome.Tables = append(outcome.Tables, t.name)
	}
}

func newWarnings(plan *project.Plan, in job.Input) []*notice {
	shown := func(w project.Warning) bool { return slices.Contains(in.Resolved.Warnings, w) }
	return notices(slices.DeleteFunc(slices.Clone(plan.Warnings), shown))
}

// watchMemory stops a solve once more than limit bytes of the process have outlived a collection.
func watchMemory(ctx context.Context, limit uint64, stop context.CancelCauseFunc) {
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			metrics.Read(live)
			if live[0].Value.Uint64() > limit {
				stop(errMemory)
			}
		}
	}
}

func (s *Server) stop(w http.ResponseWriter, r *http.Request) {
	number, _ := strconv.Atoi(r.PathValue("run")) // no run has the number 0
	s.queue.stop(number)
	w.WriteHeader(http.StatusNoContent)
}
