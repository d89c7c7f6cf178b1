package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// Bake returns a project with the assumptions written into it. Its calendars, dates and
// progress stay as they are. So do the defaults, so that later options still apply to the copy.
// Without assumptions it takes even a project whose demands exceed a capacity, to be mended as JSON.
func (r *Request) Bake(p *project.Project) (*project.Project, error) {
	assume := r.Solve.Assumptions
	if !changesProject(assume) {
		return bake(p, p, assume)
	}
	own := *p
	own.Risks = nil // they stay risks, and must not enter the deviations too
	in, err := r.Resolve(&own)
	if err != nil {
		return nil, err
	}
	return bake(p, in.Resolved, assume)
}

// A ModelDeadline is the deadline of an anchor model.
type ModelDeadline struct {
	Time project.Decimal
	// date is its instant, if the number alone allows too much.
	date time.Time
	// Plan is that of the search for it, or nil if none was needed. If it has no tasks, there is no deadline.
	Plan *project.Plan
	// Warnings say that it is not proven to be the best, if it is not.
	Warnings []project.Warning
}

// CheckModel reports why a project has no MIP, so that no time goes into its deadline.
func CheckModel(in Input) error {
	_, err := lp.NewMIP(in.Resolved, project.Adjustable, 0, 0)
	return err
}

// FindDeadline turns the deadline of the request into a time. For best and
// bestrule it runs the solver, up to the first anchor plan.
func (r *Request) FindDeadline(ctx context.Context, in Input) (ModelDeadline, error) {
	text := strings.TrimSpace(string(r.Solve.Deadline))
	base := strings.ToLower(text)
	if !strings.HasPrefix(base, "best") {
		t, err := axis.ParseTime(in.Project, in.Resolved, text)
		if err == nil && t < 0 {
			err = errors.New("it is before the project starts")
		}
		if err != nil {
			return ModelDeadline{}, fmt.Errorf("%w: deadline %q: %w", anchorplan.ErrOptions, text, err)
		}
		return ModelDeadline{Time: t, date: axis.Closing(text)}, nil
	}
	solving, enough := context.WithCancel(ctx)
	defer enough()
	opts := r.optionsSince(time.Now())
	var least project.Decimal
	opts.Progress = func(progress anchorplan.Progress) {
		if progress.Problem == project.Anchor && progress.Found {
			enough()
		} else if progress.Problem != project.Anchor {
			least = progress.Objective
			if r.Solve.Progress != nil {
				r.Solve.Progress(progress)
			}
		}
	}
	plan, err := anchorplan.Solve(solving, in.Project, opts)
	if err != nil || !plan.Found() {
		return ModelDeadline{Plan: plan}, err
	}
	d := ModelDeadline{Time: *plan.Deadline, date: axis.Moment(plan.DeadlineDate), Plan: plan}
	if bound := plan.DeadlineBound; bound != nil && *bound < least && !strings.HasPrefix(base, "bestrule") {
		d.Warnings = []project.Warning{{Message: fmt.Sprintf("the best deadline is not proven: it lies from %v to %v", *bound, least)}}
	}
	return d, nil
}

// Model returns the compact MIP. Only the anchor problem reads the deadline.
func (r *Request) Model(in Input, deadline ModelDeadline) (*lp.MIP, error) {
	p := in.Resolved
	if !deadline.date.IsZero() {
		c, b, err := breaks.Compile(p)
		if err != nil {
			return nil, err
		}
		p = withLimits(p, c, b.LimitsOfAll(c, deadline.date))
	}
	return lp.NewMIP(p, r.Solve.Problem, min(r.Budget(), len(p.Tasks)), deadline.Time)
}

// withLimits returns a resolved project with some limits of its compiled form as latest starts and due times.
func withLimits(p *project.Project, c *project.Compiled, limits []breaks.Limit) *project.Project {
	limited := *p
	limited.Tasks = slices.Clone(p.Tasks)
	for _, l := range limits {
		latest := &limited.Tasks[l.Task].StartBy
		if l.OfFinish {
			latest = &limited.Tasks[l.Task].Due
		}
		if *latest == nil || **latest > c.Time(l.Last) {
			*latest = new(c.Time(l.Last))
		}
	}
	return &limited
}
