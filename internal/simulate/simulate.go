// Package simulate plays a plan's own rule under random overruns: each task starts as soon as
// its arcs allow and its resources are there, and never before its baseline start.
//
// Each run has a generator of its own, keyed by the seed and the run's number, and the workers
// only add up counts. So the figures do not depend on how the runs are shared out.
package simulate

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/stat/distuv"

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
}

// Run simulates the network of a plan under a budget. Runs of different streams are independent.
// The error is about the options, or is that of ctx.
func Run(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64) (*Result, error) {
	r, err := run(ctx, n, budget, opts, stream, 0)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return r, nil
}

// RunUntil is like Run, but when ctx ends it returns the runs so far, of which there are always a few.
func RunUntil(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64) (*Result, error) {
	return run(ctx, n, budget, opts, stream, fewestRuns)
}

func run(ctx context.Context, n *replay.Network, budget int, opts Options, stream uint64, atLeast int64) (*Result, error) {
	opts, err := opts.Settled()
	if err != nil {
		return nil, err
	}
	tasks := len(n.Baseline)
	r := &Result{Options: opts, Finishes: make([]int64, opts.Runs), Held: make([]int, tasks), Critical: make([]int, tasks)}
	players, guaranteed := make([]*player, min(opts.Workers, opts.Runs)), guaranteeOf(n, budget)
	var group sync.WaitGroup
	var taken atomic.Int64
	for k := range players {
		group.Go(func() {
			players[k] = newPlayer(n, opts, guaranteed)
			for ctx.Err() == nil || taken.Load() < atLeast {
				run := taken.Add(1) - 1
				if run >= int64(opts.Runs) {
					return
				}
				r.Finishes[run] = players[k].play(opts.Seed, stream, uint64(run))
			}
		})
	}
	group.Wait()
	r.Runs = min(r.Runs, int(taken.Load()))
	r.Finishes = r.Finishes[:r.Runs]
	for _, p := range players {
		r.IntoPeriod += p.intoPeriod
		r.Stranded += p.stranded
		for j := range r.Held {
			r.Held[j] += p.held[j]
			r.Critical[j] += p.critical[j]
		}
	}
	slices.Sort(r.Finishes)
	return r, nil
}

// A guarantee is a plan's worst-case finish.
type guarantee struct {
	makespan int64
	// limits are broken by a run that ends at that time too, but later within a break.
	limits []breaks.Limit
}

func guaranteeOf(n *replay.Network, budget int) guarantee {
	if n.Axis == nil {
		return guarantee{} // only dates can make a run later than its number says
	}
	g := guarantee{makespan: n.Graph.From(budget, n.Baseline).Makespan()}
	if _, worst := n.PlanDates(budget); !worst.Last.IsZero() {
		g.limits = breaks.Of(n.Project).LimitsOfAll(n.Compiled, worst.Last)
	}
	return g
}

// A player is one worker, with its scratch space and its counts.
type player struct {
	*replay.Network
	// share turns a uniform number into the share of its deviation by which a task overruns.
	share     func(float64) float64
	source    *rand.ChaCha8
	guarantee guarantee

	overrun, start, finish []int64
	onPath                 []bool

	held, critical       []int
	intoPeriod, stranded int
}

func newPlayer(n *replay.Network, opts Options, g guarantee) *player {
	count := len(n.Baseline)
	p := &player{
		Network: n, share: distuv.NewTriangle(0, 1, 0, nil).Quantile, source: new(rand.ChaCha8), guarantee: g,
		overrun: make([]int64, count), start: make([]int64, count), finish: make([]int64, count),
		onPath: make([]bool, count), held: make([]int, count), critical: make([]int, count),
	}
	if opts.Chance != nil {
		p.share = distuv.Bernoulli{P: *opts.Chance}.Quantile
	}
	return p
}

// play adds one run to the counts, and returns its finish.
func (p *player) play(seed, stream, run uint64) int64 {
	var key [32]byte
	for k, word := range []uint64{seed, stream, run} {
		binary.LittleEndian.PutUint64(key[8*k:], word)
	}
	p.source.Seed(key)
	for j, deviation := range p.Compiled.Deviation {
		const steps = 1 << 52
		uniform := (float64(p.source.Uint64()%steps) + 0.5) / steps // neither 0 nor 1
		p.overrun[j] = int64(p.share(uniform) * float64(deviation))
	}
	waits := p.RunInto(p.overrun, p.start, p.finish)
	makespan := slices.Max(p.finish)
	for j, finish := range p.finish {
		if p.start[j] == p.Baseline[j] {
			p.held[j]++
		}
		p.onPath[j] = finish == makespan
	}
	p.countCritical()
	if len(waits) > 0 {
		p.intoPeriod++
	}
	stranded := slices.ContainsFunc(waits, func(w replay.Wait) bool { return w.Stranded })
	if stranded {
		p.stranded++
	}
	if stranded || makespan == p.guarantee.makespan && p.endsLaterInBreak() {
		return max(makespan, p.guarantee.makespan+1)
	}
	return makespan
}

func (p *player) endsLaterInBreak() bool {
	return slices.ContainsFunc(p.guarantee.limits, func(l breaks.Limit) bool { return l.Of(p.start[l.Task], p.finish[l.Task]) > l.Last })
}

// countCritical follows every tight arc back from the tasks that onPath marks.
func (p *player) countCritical() {
	for _, j := range slices.Backward(p.Graph.Order()) {
		if !p.onPath[j] || p.Project.Tasks[j].Done {
			continue
		}
		p.critical[j]++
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
