package solver

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
)

// ErrNoProof is wrapped by the error of [Certify] when a limit comes before a certificate.
var ErrNoProof = errors.New("there is no certificate")

// Certify writes to w a certificate of the bounds of a plan for p: that no plan is better, that
// none exists, and that no deadline below DeadlineBound can be met. It searches once more, on
// one worker and under the few rules that the checker knows, which checks each step as it is
// written. Of opts it heeds only the time limit and the node limit.
//
// It returns the plan that the certificate proves. That is the given one, or a copy with weaker
// bounds if a limit or the end of ctx came first. But the Bound of an optimal or infeasible plan
// is never weakened, and nor is an optimal plan's claim that its deadline is the least: then
// the error wraps [ErrNoProof]. After any error, what w has got is no certificate.
//
// A plan with a fixed sequence or with promises is refused with [ErrOptions], and one whose bound
// turns out to be false with [ErrInvalidPlan].
func Certify(ctx context.Context, p *project.Project, plan *project.Plan, w io.Writer, opts Options) (*project.Plan, error) {
	switch {
	case plan == nil:
		return nil, errors.New("there is no plan to certify")
	case plan.FixedSequence:
		return nil, badOption("no certificate covers a fixed sequence")
	case plan.Promises != nil:
		return nil, badOption("no certificate covers the promises of a re-plan")
	}
	s, err := newSolver(verify.AsAsked(p, plan), Options{
		Problem: plan.Problem, Budget: &plan.Budget, Assumptions: plan.Assumptions, TimeLimit: opts.TimeLimit, NodeLimit: opts.NodeLimit,
	})
	if err != nil {
		return nil, err
	}
	if plan.NominalDeadline != nil {
		s.setNominal(*plan.NominalDeadline, axis.Moment(plan.NominalDeadlineDate))
	}
	claims, err := s.claims(plan)
	if err != nil {
		return nil, err
	}
	write := func(ctx context.Context, text io.Writer) error { return s.refuteAll(ctx, claims, text) }
	proven, err := checkWhileWriting(ctx, p, plan, w, write)
	if err != nil {
		return nil, err
	}
	certified := s.weakened(plan, proven)
	if err := proven.Covers(certified); err != nil {
		return nil, fmt.Errorf("internal error: %s", err.Error())
	}
	return certified, nil
}

// A claim says that no plan fits a supposition. A firm one must be proven in full.
type claim struct {
	proof.Supposition
	firm bool
}

// claims returns those of a plan that need a proof, the firm ones first.
func (s *solver) claims(plan *project.Plan) (claims []claim, err error) {
	base, err := proof.Simplest(s.resolved, plan)
	if err := cmp.Or(err, s.checkModesForProof(base.Budget)); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoProof, err)
	}
	add := func(latest project.Decimal, by string, weight int64, firm bool) {
		next := claim{base, firm}
		next.Step, next.Makespan = s.c.Tick, min(int64(latest/s.c.Tick), s.c.Horizon)
		next.By, next.Weight = by, weight
		repeated := slices.ContainsFunc(claims, func(c claim) bool { return c.Supposition == next.Supposition })
		if latest >= 0 && weight <= s.c.TotalWeight() && !repeated {
			claims = append(claims, next)
		}
	}
	lateFinish, err := s.lateFinish(plan)
	if err != nil {
		return nil, err
	}
	addLeast := func(bound project.Decimal, firm bool) {
		if lateFinish.IsZero() || bound != plan.WorstCaseMakespan {
			add(bound-1, "", 0, firm)
		} else {
			add(bound, axis.Date(proof.JustBefore(lateFinish)), 0, firm)
		}
	}
	deadline, date := s.c.Time(s.c.Horizon), axis.Date(axis.Moment(plan.DeadlineDate))
	if plan.Problem == project.Anchor && plan.Deadline != nil {
		deadline = *plan.Deadline
	}
	optimal := plan.Status == project.Optimal
	switch {
	case plan.Status == project.Infeasible:
		add(deadline, date, 0, true)
	case plan.Problem == project.Anchor:
		add(deadline, date, int64(max(plan.Bound, 0)/project.One)+1, optimal)
	default:
		addLeast(plan.Bound, optimal)
	}
	if plan.DeadlineBound != nil {
		addLeast(*plan.DeadlineBound, hasLeastDeadline(plan))
	}
	return claims, nil
}

// checkModesForProof reports why the checker would have no room for the modes.
func (s *solver) checkModesForProof(budget int) error {
	const subsetsPerMode = 4 // about the most that its lengths, demands and consumption call for
	cells := 0
	for j, modes := range s.c.Modes {
		cells += subsetsPerMode * len(modes) * (4 + len(s.c.In[j])) * (limits.ProofVariableCells + limits.ProofLayerCells*(budget+1))
		for _, mode := range modes {
			if slices.ContainsFunc(mode.Consumes, func(use project.Use) bool { return use.Amount > math.MaxInt32 }) {
				return fmt.Errorf("the modes of task %s differ by more than %d steps of a consumed resource", s.label(j), math.MaxInt32)
			}
		}
	}
	if cells > limits.ProofCells {
		return errors.New("the project has too many modes for the checker's memory at this budget")
	}
	return nil
}

// lateFinish returns the finish of a plan if it claims that to be the least, and it is late in its break.
func (s *solver) lateFinish(plan *project.Plan) (time.Time, error) {
	if s.breaks == nil || !proof.ClaimsLeastFinish(plan) && plan.DeadlineDate == "" {
		return time.Time{}, nil
	}
	reading, err := verify.Read(s.given, plan)
	if err != nil || !proof.ClaimsLeastFinish(plan) {
		return time.Time{}, err
	}
	return reading.LateFinish()
}

func hasLeastDeadline(plan *project.Plan) bool {
	return plan.Status == project.Optimal && plan.Problem == project.Anchor && proof.ClaimsLeastFinish(plan)
}

// refuteAll writes a part for each claim. Those that are not firm share what is left of the limits.
func (s *solver) refuteAll(ctx context.Context, claims []claim, text io.Writer) error {
	format := proof.Format
	if slices.ContainsFunc(claims, func(c claim) bool { return c.By != "" }) {
		format = proof.DatedFormat
	}
	if s.nominal != nil || s.c.Modes != nil || s.c.Stock != nil {
		format = proof.ThirdFormat
	}
	fmt.Fprintln(text, format)
	for k, c := range claims {
		share := allThatIsLeft
		if !c.firm {
			share /= float64(len(claims) - k)
		}
		r, err := s.phase(ctx, s.opts.Problem, share, func(ctx context.Context, opts bb.Options) (bb.Result, error) {
			opts.Heuristic = !c.firm
			return bb.Refute(ctx, s.supposing(c.Supposition), c.Supposition, opts, text)
		})
		switch {
		case err != nil:
			return err
		case r.Found && c.Weight > 0:
			return fmt.Errorf("%w: its bound is false, since a plan has an anchored weight of %d", ErrInvalidPlan, r.Objective)
		case r.Found && c.By != "":
			return fmt.Errorf("%w: its bound is false, since a plan ends by %s", ErrInvalidPlan, c.By)
		case r.Found:
			return fmt.Errorf("%w: its bound is false, since a plan has a worst-case makespan of %v", ErrInvalidPlan, s.c.Time(r.Objective))
		case c.firm && r.Stopped == project.StopDone:
			return fmt.Errorf("%w: the search for one grew too large", ErrNoProof)
		case c.firm && r.Stopped != project.StopProof:
			return fmt.Errorf("%w: none was complete %s", ErrNoProof, before(r.Stopped))
		}
	}
	return nil
}

// supposing returns the project with the limits that the instant of a supposition adds.
func (s *solver) supposing(supposed proof.Supposition) *project.Compiled {
	if supposed.By == "" {
		return s.c
	}
	return breaks.Apply(s.c, s.breaks.LimitsOfAll(s.c, axis.Moment(supposed.By)))
}

// checkWhileWriting runs write on all of a certificate but its end. A second goroutine compresses
// the text to w and checks it, and ends the context of write if either fails.
func checkWhileWriting(ctx context.Context, p *project.Project, plan *project.Plan, w io.Writer,
	write func(context.Context, io.Writer) error,
) (proof.Proven, error) {
	const (
		compression = 4 // higher levels fall behind the search
		bufferBytes = 64 << 10
	)
	var (
		proven   proof.Proven
		errCheck error
	)
	zipped, _ := gzip.NewWriterLevel(w, compression)
	from, to := io.Pipe()
	searching, stop := context.WithCancel(ctx)
	checked := make(chan struct{})
	go func() {
		defer close(checked)
		defer stop()
		defer from.Close()
		proven, errCheck = proof.Read(context.WithoutCancel(ctx), p, plan, io.TeeReader(from, zipped))
	}()
	text := bufio.NewWriterSize(to, bufferBytes)
	errSearch := write(searching, text)
	abandoned := errSearch != nil && (searching.Err() == nil || ctx.Err() != nil)
	if errSearch == nil {
		fmt.Fprintln(text, proof.End)
		_ = text.Flush() // it fails only if the checker has
	}
	_ = to.Close()
	<-checked
	switch errWrite := zipped.Close(); {
	case abandoned || errWrite != nil:
		return proven, cmp.Or(errWrite, errSearch)
	case errors.Is(errCheck, proof.ErrInvalid):
		return proven, fmt.Errorf("internal error: the checker rejects the solver's steps: %s", errCheck.Error())
	}
	return proven, errCheck
}

// weakened returns the plan with no stronger bounds than are proven, apart from the firm ones.
func (s *solver) weakened(plan *project.Plan, proven proof.Proven) *project.Plan {
	if proven.Covers(plan) == nil {
		return plan
	}
	weak := *plan
	if plan.DeadlineBound != nil && !hasLeastDeadline(plan) {
		weak.DeadlineBound = new(min(*plan.DeadlineBound, proven.Makespan))
		if proven.LeavesSoonerFinish(&weak) {
			*weak.DeadlineBound -= s.c.Tick
		}
	}
	switch {
	case plan.Status == project.Optimal || plan.Status == project.Infeasible:
	case plan.Problem == project.Anchor:
		weak.Bound = max(plan.Bound, proven.Weight)
	default:
		weak.Bound = min(plan.Bound, proven.Makespan)
	}
	return &weak
}
