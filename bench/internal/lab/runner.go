package lab

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/project"
)

// A Runner answers cases, from its cache where it can.
type Runner struct {
	PSPLIB    string
	CachePath string
	Workers   int
	// Log gets a line for each slow solve.
	Log io.Writer

	cache *Cache
}

// Flags registers the flags that every benchmark command has.
func (r *Runner) Flags(f *flag.FlagSet) {
	f.StringVar(&r.CachePath, "cache", "bench/solves.jsonl", "keep solves in `FILE`, and reuse those it holds; empty for none")
	f.IntVar(&r.Workers, "workers", 2, "threads for each solve")
}

// Open checks the settings and reads the cache.
func (r *Runner) Open() (err error) {
	if r.Workers < 1 {
		return errors.New("-workers must be at least 1")
	}
	if _, err := os.Stat(r.PSPLIB); err != nil {
		return fmt.Errorf("the folder of PSPLIB's sets (j30, j60, ...) is needed; see -help: %w", err)
	}
	r.cache, err = OpenCache(r.CachePath)
	return err
}

// Cached returns the cache's answer to c, or else calls solve and keeps its answer.
func (r *Runner) Cached(c Case, limit time.Duration, solve func(Case) (Result, error)) (Result, error) {
	if limit <= 0 {
		return Result{}, fmt.Errorf("the time limit %v is not positive", limit)
	}
	c.Workers = cmp.Or(c.Workers, r.Workers)
	if result, ok := r.cache.Lookup(c, limit.Seconds()); ok {
		return result, nil
	}
	result, err := solve(c)
	if err != nil {
		return result, fmt.Errorf("%v: %w", c, err)
	}
	result.Case = c
	result.Limit = limit.Seconds()
	if result.Seconds >= 1 {
		fmt.Fprintf(r.Log, "%s: %v: %v in %.1f s\n", cmp.Or(c.Peer, "anchorplan"), c, result.Range(), result.Seconds)
	}
	return result, r.cache.Add(result)
}

// Solve answers c by the exact method. Every case of the benchmarks has a plan,
// so finding none is an error.
func (r *Runner) Solve(ctx context.Context, c Case, limit time.Duration) (Result, error) {
	return r.Cached(c, limit, func(c Case) (Result, error) { return r.SolveAfresh(ctx, c, anchorplan.Exact, limit) })
}

// SolveAfresh answers c by any method, without the cache.
func (r *Runner) SolveAfresh(ctx context.Context, c Case, method anchorplan.Method, limit time.Duration) (Result, error) {
	p, err := r.Project(c)
	if err != nil {
		return Result{}, err
	}
	opts := r.Options(c, limit)
	opts.Method = method
	began := time.Now()
	plan, err := anchorplan.Solve(ctx, p, opts)
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return Result{}, err
	}
	if !plan.Found() {
		return Result{}, fmt.Errorf("no plan (%s): %s", plan.Status, plan.Message)
	}
	result := ResultOf(c, limit.Seconds(), plan)
	result.Seconds = time.Since(began).Seconds()
	return result, nil
}

// Options returns those that ask the question c.
func (r *Runner) Options(c Case, limit time.Duration) anchorplan.Options {
	opts := anchorplan.Options{
		Problem: c.Problem, Budget: &c.Budget, Assumptions: project.Assumptions{RoundUp: c.RoundUp},
		TimeLimit: limit, Workers: cmp.Or(c.Workers, r.Workers),
	}
	if c.Problem == project.Anchor {
		opts.Deadline = anchorplan.Deadline(c.Deadline.String())
	}
	return opts
}

// Project returns the project of c, as read.
func (r *Runner) Project(c Case) (*project.Project, error) {
	p, err := Read(r.PSPLIB, c.Instance)
	if err != nil || !c.Finer {
		return p, err
	}
	return Finer(p, project.Assumptions{RoundUp: c.RoundUp})
}

// Compile returns the project of c with its deviations settled, and its integer form.
func (r *Runner) Compile(c Case) (*project.Project, *project.Compiled, error) {
	p, err := r.Project(c)
	if err == nil {
		p, err = p.Resolve(project.Assumptions{RoundUp: c.RoundUp})
	}
	if err != nil {
		return nil, nil, err
	}
	compiled, err := project.Compile(p)
	return p, compiled, err
}

// AnchorCase returns the anchor case whose deadline is BestRule's value for c.
func (r *Runner) AnchorCase(ctx context.Context, c Case) (Case, error) {
	_, compiled, err := r.Compile(c)
	if err != nil {
		return c, err
	}
	best, err := heuristics.BestRule(ctx, compiled, c.Budget)
	c.Problem = project.Anchor
	c.Deadline = compiled.Time(best.Makespan)
	return c, err
}

// Machine describes the hardware and the toolchain.
func Machine() string {
	name := ""
	info, _ := os.ReadFile("/proc/cpuinfo") // elsewhere the processor goes unnamed
	if model := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); model != nil {
		name = string(model[1]) + ", "
	}
	return fmt.Sprintf("%s%d cores, %s/%s, %s", name, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}
