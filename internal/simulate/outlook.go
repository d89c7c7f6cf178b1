package simulate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// An Outlook is all that the runs say of a plan.
type Outlook struct {
	// Asked holds the runs that the options ask for. If those draw by a deviation that the project does not
	// state, Observed holds runs of that distribution beside them. Otherwise it is nil.
	Asked, Observed *Result
	// Lead is the one of those two that advice goes by, and that the rest of the outlook is drawn as.
	// It is Observed unless the options name another distribution.
	Lead *Result
	// Schedules ends with the plan's own. Before it come the file's, if it stores dates, and the plan without its buffers, if it has any.
	Schedules []Schedule
	// FileFinish is when the file's own dates end, and By is Options.By. Either may be nil.
	FileFinish, By *Mark
	// Savings is in falling order, and comes from SavingRuns runs. SavingUnit is singular, or empty.
	Savings    []Saving
	SavingUnit string
	SavingRuns int
}

// A Kind is a way to schedule a project.
type Kind string

// The kinds.
const (
	OfFile     Kind = "file"
	Unbuffered Kind = "unbuffered"
	OfPlan     Kind = "plan"
)

// Title names the kind for a person.
func (k Kind) Title() string {
	return map[Kind]string{OfFile: "The file's own dates", Unbuffered: "Without buffers", OfPlan: "This plan"}[k]
}

// A Schedule holds the figures by which schedules of one project are compared.
type Schedule struct {
	Kind              Kind
	Nominal, P50, P80 Mark
	// Guaranteed counts the starts that no scenario within the plan's budget moves.
	Guaranteed int
	// FileShare and ByShare are those of the runs that end by the outlook's two marks, where it has them.
	FileShare, ByShare float64
}

// A Scope says how much of an outlook is wanted.
type Scope struct {
	// Plans, if not 0, makes the runs brief enough for so many plans to be shown beside other output.
	Plans   int
	Savings bool
}

const (
	// othersShare is how many times fewer the runs are of all that was not asked for.
	othersShare = 2
	// savingsShare is the same for brief savings, each of whose runs is played many times.
	savingsShare = 8
)

// Look simulates a plan. The error is about the options, or is that of ctx.
func Look(ctx context.Context, n *replay.Network, plan *project.Plan, opts Options, scope Scope) (*Outlook, error) {
	o := new(Outlook)
	file, fileFinish := n.OfFile()
	if file != nil {
		o.FileFinish = &Mark{int64(n.Axis.Position(fileFinish)), fileFinish}
	}
	if opts.By != "" {
		by, err := axis.ParseTime(n.Stated, n.Project, opts.By)
		if err != nil {
			return nil, fmt.Errorf("the time to end by: %w", err)
		}
		o.By = &Mark{int64(by), axis.Closing(opts.By)}
	}
	marks := []Mark{*cmp.Or(o.FileFinish, new(Mark)), *cmp.Or(o.By, new(Mark))}
	asked := opts.For(plan)
	if scope.Plans > 0 {
		asked = asked.Brief(n, scope.Plans)
	}
	var err error
	o.Asked, err = Run(ctx, n, plan.Budget, asked, 0, marks...)
	if err != nil {
		return nil, err
	}
	o.Lead = o.Asked
	fewer := min(o.Asked.Runs, Options{}.Brief(n, othersShare*max(scope.Plans, 1)).Runs)
	if o.Asked.Distribution != project.Observed && LeavesOverrunsOpen(n.Stated) {
		observed := Options{Distribution: project.Observed, Runs: fewer, Seed: opts.Seed, Workers: opts.Workers}
		o.Observed, err = Run(ctx, n, plan.Budget, observed, 0, marks...)
		if err != nil {
			return nil, err
		}
		if opts.Distribution == "" && opts.Chance == nil {
			o.Lead = o.Observed
		}
	}
	others := o.Lead.Options
	others.Runs = fewer
	unbuffered := n.WithoutBuffers()
	for kind, other := range []*replay.Network{file, unbuffered} {
		if other == nil || other == unbuffered && slices.Equal(other.Baseline, n.Baseline) {
			continue
		}
		r, err := Run(ctx, other, plan.Budget, others, 0, marks...)
		if err != nil {
			return nil, err
		}
		o.Schedules = append(o.Schedules, newSchedule([]Kind{OfFile, Unbuffered}[kind], other, plan.Budget, r))
	}
	o.Schedules = append(o.Schedules, newSchedule(OfPlan, n, plan.Budget, o.Lead))
	if scope.Savings {
		o.SavingRuns = fewer
		if scope.Plans > 0 {
			o.SavingRuns = min(fewer, Options{}.Brief(n, savingsShare*scope.Plans).Runs)
		}
		o.Savings = savings(ctx, n, o.Lead, o.SavingRuns)
		_, o.SavingUnit = savingScale(n)
	}
	return o, ctx.Err()
}

func newSchedule(kind Kind, n *replay.Network, budget int, r *Result) Schedule {
	baseline, _ := n.PlanDates(budget)
	mark := func(t int64) Mark {
		var instant time.Time
		if n.Axis != nil {
			instant = n.FinishInstant(t, baseline)
		}
		return Mark{t, instant}
	}
	middle := r.Percentiles(0.5, 0.8)
	s := Schedule{Kind: kind, P50: mark(middle[0]), P80: mark(middle[1]), FileShare: r.FileShare(), ByShare: r.ByShare()}
	times := n.Graph.From(budget, n.Baseline)
	for j := range n.Baseline {
		s.Nominal.Time = max(s.Nominal.Time, n.NominalFinish(j))
		if times.Anchored(j) && !n.Project.Tasks[j].Done {
			s.Guaranteed++
		}
	}
	s.Nominal.Instant = baseline.Last
	return s
}

// FileShare returns the share of an outlook's runs that end by its FileFinish.
func (r *Result) FileShare() float64 { return r.Share(r.Met[0]) }

// ByShare returns the share of an outlook's runs that end by its By.
func (r *Result) ByShare() float64 { return r.Share(r.Met[1]) }
