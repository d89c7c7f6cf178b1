// Package job does all that a front end asks for between reading its options and showing a result:
// it takes options over from a plan, loads a project, shares the time limit among the search, the
// certificate and the outputs, and writes every kind of result. It prints nothing and opens no file.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/format/planfile"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/project"
)

// A Request holds the options of a run.
type Request struct {
	Read project.ReadOptions
	// Solve holds the budget and the assumptions too, for a run that solves nothing.
	Solve anchorplan.Options
	Runs  anchorplan.SimulateOptions
	// Confidence is the share of runs by which to choose the budget, or 0.
	Confidence float64
	// Promises, if not nil, is an earlier plan whose promises are to be kept.
	Promises *project.Plan
}

// ReadOptions returns those with which to read the project. They include the resources that the assumptions name.
func (r *Request) ReadOptions() project.ReadOptions {
	opts, assumed := r.Read, r.Solve.Assumptions
	opts.Resources = slices.Concat(opts.Resources, slices.Sorted(maps.Keys(assumed.Capacities)), assumed.IgnoreResources)
	return opts
}

// Budget returns the one that was asked for, or the default.
func (r *Request) Budget() int { return *cmp.Or(r.Solve.Budget, new(defaults.Budget)) }

// An Input is a project as read, and as resolved under the assumptions of a request.
type Input struct {
	Project, Resolved *project.Project
}

// Resolve checks a project under the assumptions.
func (r *Request) Resolve(p *project.Project) (Input, error) {
	resolved, err := p.Resolve(r.Solve.Assumptions)
	if err == nil && r.Runs.By != "" {
		if _, errBy := axis.ParseTime(p, resolved, r.Runs.By); errBy != nil {
			err = fmt.Errorf("%w: %w", anchorplan.ErrOptions, advice.Fault(advice.By, errBy))
		}
	}
	return Input{p, resolved}, err
}

// Outputs say what is to follow a solve, so that it can leave them their time.
type Outputs struct {
	// Formats are those in which the plan will be written.
	Formats []string
	// Odds says that [Request.Odds] will be asked.
	Odds bool
	// Certificate, if not nil, is called once after the solve. It is to call write
	// with a place for the certificate, and to discard that if write fails.
	Certificate func(write func(io.Writer) error) error
}

// CheckFormat reports why no plan for p can be written in a format, so that no work is spent on it.
func CheckFormat(format string, p *project.Project) error { return planfile.Check(format, p) }

// CheckCertificate reports why a plan would be too large for a certificate.
func (r *Request) CheckCertificate(in Input) error {
	if r.Confidence > 0 { // the budget is not known yet
		return nil
	}
	question := project.Plan{Problem: r.Solve.Problem, Budget: r.Budget()}
	if r.Solve.NominalDeadline != "" {
		question.NominalDeadline = new(project.Decimal)
	}
	_, err := proof.Simplest(in.Resolved, &question)
	return err
}

// An Outcome is the result of a solve.
type Outcome struct {
	// Plan has the bounds that the certificate proves, if there is one, and Found those of the search.
	Plan, Found *project.Plan
	// Uncertified says why a certificate that was asked for is missing. It wraps
	// [anchorplan.ErrNoProof] unless the certificate could not be written.
	Uncertified error
}

// Plan solves within the time limit, which counts from began. The outputs get
// their estimate of it, and a certificate half of the rest.
func (r *Request) Plan(ctx context.Context, in Input, began time.Time, outputs Outputs) (Outcome, error) {
	began = began.Add(-r.outputTime(in.Project, outputs))
	opts := r.optionsSince(began)
	if outputs.Certificate != nil && opts.TimeLimit > 0 {
		opts.TimeLimit = max(opts.TimeLimit/2, time.Nanosecond)
	}
	plan, err := r.search(ctx, in.Project, opts)
	if err != nil || outputs.Certificate == nil {
		return Outcome{Plan: plan, Found: plan}, err
	}
	return certify(ctx, in.Project, plan, r.optionsSince(began), outputs.Certificate)
}

func (r *Request) search(ctx context.Context, p *project.Project, opts anchorplan.Options) (*project.Plan, error) {
	switch {
	case r.Confidence > 0 && r.Promises != nil:
		opts.Budget = nil
		return anchorplan.ReplanWithConfidence(ctx, p, r.Promises, r.Confidence, opts, r.simulation())
	case r.Confidence > 0:
		opts.Budget = nil
		return anchorplan.SolveWithConfidence(ctx, p, r.Confidence, opts, r.simulation())
	case r.Promises != nil:
		return anchorplan.Replan(ctx, p, r.Promises, opts)
	}
	return anchorplan.Solve(ctx, p, opts)
}

// certify keeps the plan whether or not the certificate is written, unless the attempt has shown its bound to be false.
func certify(ctx context.Context, p *project.Project, plan *project.Plan, opts anchorplan.Options,
	deliver func(func(io.Writer) error) error,
) (Outcome, error) {
	out := Outcome{Plan: plan, Found: plan}
	if ended(ctx) {
		out.Uncertified = fmt.Errorf("%w, because the solve was interrupted", anchorplan.ErrNoProof)
		return out, nil
	}
	var certified *project.Plan
	var errCertify error
	errWrite := deliver(func(w io.Writer) error {
		certified, errCertify = anchorplan.Certify(ctx, p, plan, w, opts)
		return errCertify
	})
	switch {
	case errors.Is(errCertify, anchorplan.ErrInvalidPlan):
		return Outcome{}, fmt.Errorf("internal error: the solver's plan fails its certificate: %s", errCertify.Error())
	case errors.Is(errCertify, anchorplan.ErrNoProof):
		out.Uncertified = errCertify
	case errWrite != nil:
		out.Uncertified = errWrite
	default:
		out.Plan = certified
	}
	return out, nil
}

func ended(ctx context.Context) bool { return ctx.Err() != nil }

// StillHolds reports whether a plan from an earlier run on the same bytes can stand for a new one.
// Another release may have read a planner's file differently.
func StillHolds(plan *project.Plan, p *project.Project) bool {
	return plan.Reader == defaults.Reader || p.Reading == "" && p.Version() == 1
}
