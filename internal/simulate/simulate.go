// Package simulate plays a plan's own rule under random overruns: each task starts as soon as
// its arcs allow and its resources are there, and never before its baseline start.
//
// Each run has a generator of its own, keyed by the seed and the run's number, and the workers
// only add up counts. So the figures do not depend on how the runs are shared out.
package simulate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/replay"
)

// A Result counts what happened in the runs. Times are those of the network.
type Result struct {
	// Options are settled.
	Options
	// Finishes holds the finish of every run, in rising order.
	Finishes []int64
	// IntoPeriod counts the runs in which a task meets an absent resource, and Stranded those of them in
	// which it never comes back. Such a run has no finish; it counts as later than the guaranteed one.
	IntoPeriod, Stranded int
	// Held and Critical count, by task, the runs in which it starts at its baseline, and those
	// in which it lies on a path that sets the finish.
	Held, Critical []int
	// Met counts the runs that end by each of the marks that were given.
	Met []int
	// Assumption words how the overruns were drawn, as a condition.
	Assumption string

	// suspects holds, by task and then by risk, the total of the delays on such a path.
	suspects []float64
}

// A Mark is a time that runs are to end by.
type Mark struct {
	Time int64
	// Instant is that time as a date, or zero if the whole of a break will do.
	Instant time.Time
}

// Run simulates the network of a plan under a budget. Runs of different streams are independent.
// The error is about the options, or is that of ctx.
func Run(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64, marks ...Mark) (*Result, error) {
	r, err := run(ctx, n, budget, opts, stream, 0, marks)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return r, nil
}

// RunUntil is like Run, but when ctx ends it returns the runs so far, of which there are always a few.
func RunUntil(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64) (*Result, error) {
	return run(ctx, n, budget, opts, stream, fewestRuns, nil)
}

func run(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64, atLeast int64, marks []Mark) (*Result, error) {
	opts, err := opts.Settled()
	if err != nil {
		return nil, err
	}
	m, goals := newModel(n, opts), goalsOf(n, budget, marks)
	finishes, players := make([]int64, opts.Runs), make([]*player, min(opts.Workers, opts.Runs))
	for k := range players {
		players[k] = newPlayer(n, m, goals)
	}
	opts.Runs = shareOut(ctx, len(players), opts.Runs, atLeast, func(worker, run int) {
		players[worker].next(opts.Seed, stream, uint64(run))
		finishes[run] = players[worker].play()
	})
	r := &players[0].counts
	for _, p := range players[1:] {
		r.add(&p.counts)
	}
	r.Options, r.Assumption = opts, opts.condition(n.Stated)
	r.Finishes = finishes[:opts.Runs]
	slices.Sort(r.Finishes)
	return r, nil
}

// EachRun shows visit the starts of each run in turn. They are valid until it returns.
func EachRun(n *replay.Network, opts Options, visit func(start []int64)) error {
	opts, err := opts.Settled()
	if err != nil {
		return err
	}
	p := newPlayer(n, newModel(n, opts), nil)
	for run := range opts.Runs {
		p.next(opts.Seed, 0, uint64(run))
		p.makespan()
		visit(p.start)
	}
	return nil
}

// shareOut has some workers play the runs in turn, and returns how many were played. Once ctx ends, it stops at the least number.
func shareOut(ctx context.Context, workers, runs int, atLeast int64, play func(worker, run int)) int {
	var group sync.WaitGroup
	var taken atomic.Int64
	for worker := range workers {
		group.Go(func() {
			for ctx.Err() == nil || taken.Load() < atLeast {
				run := int(taken.Add(1) - 1)
				if run >= runs {
					return
				}
				play(worker, run)
			}
		})
	}
	group.Wait()
	return min(runs, int(taken.Load()))
}

func (r *Result) add(other *Result) {
	r.IntoPeriod += other.IntoPeriod
	r.Stranded += other.Stranded
	addTo(r.Held, other.Held)
	addTo(r.Critical, other.Critical)
	addTo(r.Met, other.Met)
	addTo(r.suspects, other.suspects)
}

func addTo[T int | float64](totals, more []T) {
	for k := range totals {
		totals[k] += more[k]
	}
}

// A goal is a mark, with the limits that a run breaks if it ends at that time too, but later within a break.
type goal struct {
	time   int64
	limits []breaks.Limit
}

// goalsOf returns the guaranteed finish, and then the marks.
func goalsOf(n *replay.Network, budget int, marks []Mark) (goals []goal) {
	var guaranteed Mark // only dates can make a run later than its number says
	var b *breaks.Breaks
	if n.Axis != nil {
		_, worst := n.PlanDates(budget)
		guaranteed = Mark{n.Graph.From(budget, n.Baseline).Makespan(), worst.Last}
		b = breaks.Of(n.Project)
	}
	for _, mark := range append([]Mark{guaranteed}, marks...) {
		g := goal{time: mark.Time}
		if !mark.Instant.IsZero() {
			g.limits = b.LimitsOfAll(n.Compiled, mark.Instant)
		}
		goals = append(goals, g)
	}
	return goals
}

// A player is one worker, with its scratch space and its counts.
type player struct {
	*replay.Network
	*draw
	goals []goal

	start, finish []int64
	onPath        []bool
	counts        Result
}

func newPlayer(n *replay.Network, m *model, goals []goal) *player {
	tasks := len(n.Baseline)
	return &player{
		Network: n, draw: m.newDraw(), goals: goals,
		start: make([]int64, tasks), finish: make([]int64, tasks), onPath: make([]bool, tasks),
		counts: Result{
			Held: make([]int, tasks), Critical: make([]int, tasks), Met: make([]int, max(len(goals)-1, 0)),
			suspects: make([]float64, tasks+len(m.risks)),
		},
	}
}

// play adds the run that was drawn to the counts, and returns its finish.
func (p *player) play() int64 {
	waits := p.RunInto(p.overrun, p.start, p.finish)
	makespan := slices.Max(p.finish)
	for j, start := range p.start {
		if start == p.Baseline[j] {
			p.counts.Held[j]++
		}
	}
	p.markPath(makespan)
	p.countPath()
	if len(waits) > 0 {
		p.counts.IntoPeriod++
	}
	guaranteed := p.goals[0]
	if slices.ContainsFunc(waits, func(w replay.Wait) bool { return w.Stranded }) {
		p.counts.Stranded++
		return max(makespan, guaranteed.time+1)
	}
	for k, g := range p.goals[1:] {
		if makespan <= g.time && !p.endsLaterInBreak(makespan, g) {
			p.counts.Met[k]++
		}
	}
	if p.endsLaterInBreak(makespan, guaranteed) {
		return makespan + 1
	}
	return makespan
}

func (p *player) endsLaterInBreak(makespan int64, g goal) bool {
	broken := func(l breaks.Limit) bool { return l.Of(p.start[l.Task], p.finish[l.Task]) > l.Last }
	return makespan == g.time && slices.ContainsFunc(g.limits, broken)
}

// markPath follows every tight arc back from the tasks that end last.
func (p *player) markPath(makespan int64) {
	for j, finish := range p.finish {
		p.onPath[j] = finish == makespan
	}
	for _, j := range slices.Backward(p.Order) {
		if !p.onPath[j] {
			continue
		}
		for _, arc := range p.Graph.In(j) {
			end := p.start
			if arc.FromFinish {
				end = p.finish
			}
			if p.Compiled.Dated.Line(j).Next(p.Allows(arc, end[arc.From])) == p.start[j] {
				p.onPath[arc.From] = true
			}
		}
	}
}

// countPath counts the tasks on that path, and the delays on it. Those are whole
// numbers well below 2^53 in all but huge projects, so their order does not change the sum.
func (p *player) countPath() {
	for j, critical := range p.onPath {
		if critical && !p.Project.Tasks[j].Done {
			p.counts.Critical[j]++
			p.counts.suspects[j] += float64(max(p.own[j], 0))
		}
	}
	for k, r := range p.risks {
		for at := 0; p.delay[k] > 0 && at < len(r.hits); at++ {
			if h := r.hits[at]; p.onPath[h.task] {
				p.counts.suspects[len(p.onPath)+k] += math.Floor(p.delay[k] * h.scale)
			}
		}
	}
}
