// Package proof checks a certificate that no plan is better than a bound, or that none
// exists. docs/proofs.md defines the format, and says why each rule is sound.
//
// It imports none of the solver and does no search. It states the project's constraints
// itself (model.go, modes.go, stocks.go), takes each step of the file only if propagation confirms it
// (steps.go, bounds.go), and works out for itself what the steps have shown (this file).
package proof

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// Format is the first line of a certificate, and End its last. One in
// which a supposition has an instant begins with DatedFormat instead, and one
// for a plan with a nominal deadline, modes or consumed resources with ThirdFormat.
const (
	Format      = "anchorplan/proof/1"
	DatedFormat = "anchorplan/proof/2"
	ThirdFormat = "anchorplan/proof/3"
	End         = "end"
)

// ErrInvalid is wrapped by every rejection.
var ErrInvalid = errors.New("invalid certificate")

// ErrOutdated is wrapped, besides ErrInvalid, if a certificate in the first format may be true although
// it proves too little: it cannot speak of an instant within a break, or it takes two periods to be in order.
var ErrOutdated = errors.New("it is in the first format")

// An outdated error is also ErrOutdated.
type outdated struct{ error }

func (e outdated) Unwrap() []error { return []error{e.error, ErrOutdated} }

// never is the least makespan if there is no plan. It is later than any time of one.
const never = project.Decimal(project.Never)

// Proven is what a certificate shows for the project, problem, budget and deadline of a plan.
type Proven struct {
	// Makespan is a lower bound on the worst-case makespan.
	Makespan project.Decimal
	// Weight is an upper bound on the anchored weight within the deadline, and negative if no plan meets that.
	Weight project.Decimal

	// notBy is an instant by which no plan ends, and lateFinish is [verify.Reading.LateFinish].
	notBy, lateFinish time.Time
	dated             bool
}

// ClaimsLeastFinish reports whether a plan says that none ends sooner.
func ClaimsLeastFinish(plan *project.Plan) bool {
	if plan.Problem != project.Anchor {
		return plan.Found() && plan.Bound >= plan.WorstCaseMakespan
	}
	return plan.Found() && plan.DeadlineBound != nil && plan.Deadline != nil && *plan.DeadlineBound >= *plan.Deadline
}

// JustBefore returns the instant that a certificate has to rule out for a late finish to be the least.
func JustBefore(finish time.Time) time.Time { return finish.Add(-time.Second) }

// LeavesSoonerFinish reports whether a plan claims the least finish, and one earlier in the same break is not ruled out.
func (p Proven) LeavesSoonerFinish(plan *project.Plan) bool {
	return ClaimsLeastFinish(plan) && !p.lateFinish.IsZero() && p.notBy.Before(JustBefore(p.lateFinish))
}

// Covers returns a rejection unless all the bounds of the plan follow.
func (p Proven) Covers(plan *project.Plan) error {
	const shows = "%w: its steps hold, but show a bound of %v on %s, where the plan claims %v"
	switch anchoring := plan.Problem == project.Anchor; {
	case plan.Promises != nil:
		return fmt.Errorf("%w: the plan keeps promises, which no certificate covers", ErrInvalid)
	case plan.Status == project.Infeasible && p.Makespan < never && (!anchoring || p.Weight >= 0):
		return fmt.Errorf("%w: its steps hold, but do not show that no plan exists", ErrInvalid)
	case plan.Status != project.Infeasible && anchoring && p.Weight > plan.Bound:
		return fmt.Errorf(shows, ErrInvalid, p.Weight, "the anchored weight", plan.Bound)
	case !anchoring && p.Makespan < plan.Bound:
		return fmt.Errorf(shows, ErrInvalid, p.Makespan, "the worst-case makespan", plan.Bound)
	case plan.DeadlineBound != nil && p.Makespan < *plan.DeadlineBound:
		return fmt.Errorf(shows, ErrInvalid, p.Makespan, "the deadline", *plan.DeadlineBound)
	case p.LeavesSoonerFinish(plan):
		err := fmt.Errorf("%w: its steps hold, but do not show that no plan ends before %s", ErrInvalid, worktime.FormatMoment(p.lateFinish))
		if !p.dated {
			err = outdated{err}
		}
		return err
	}
	return nil
}

// A checker holds the reading of one certificate.
type checker struct {
	*verify.Reading
	plan   *project.Plan
	proven Proven
	part   *model // nil before the first

	stored    countingReader
	work      int64 // of the parts that have ended
	variables int64 // of the largest part, before its first step
}

// A countingReader counts the bytes that pass through it.
type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count += int64(n)
	return n, err
}

// checkWork keeps a short file from taking long. What the solver writes needs a small part of the limit.
func (c *checker) checkWork() error {
	work := c.work
	if c.part != nil {
		work += c.part.work
	}
	if work > limits.ProofWork+c.stored.count*(limits.ProofWorkPerByte+c.variables) {
		return fmt.Errorf("it takes more work than the limit allows for the %d bytes up to here", c.stored.count)
	}
	return nil
}

// Read checks every step of a certificate, plain or in gzip, and returns what they show. An
// error wraps ErrInvalid and names the line, unless it is about p, the plan, ctx or a file.
func Read(ctx context.Context, p *project.Project, plan *project.Plan, r io.Reader) (Proven, error) {
	reading, err := verify.Read(p, plan)
	if err != nil {
		return Proven{}, err
	}
	c := &checker{Reading: reading, plan: plan}
	if ClaimsLeastFinish(plan) {
		c.proven.lateFinish, err = reading.LateFinish()
		if err != nil {
			return Proven{}, err
		}
	}
	for j := range c.Project.Tasks {
		c.proven.Weight += project.Decimal(*c.Project.Tasks[j].Weight) * project.One
	}
	line, err := c.read(ctx, r)
	if _, unreadable := errors.AsType[*fs.PathError](err); err != nil && !unreadable && ctx.Err() == nil {
		err = fmt.Errorf("%w: line %d: %w", ErrInvalid, line, err)
	}
	return c.proven, err
}

func (c *checker) read(ctx context.Context, r io.Reader) (line int, err error) {
	c.stored.Reader = r
	stop := func() error { return cmp.Or(ctx.Err(), c.checkWork()) }
	buffered := bufio.NewReaderSize(&c.stored, 64<<10)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		r, err = gzip.NewReader(buffered)
		if err != nil {
			return 1, err
		}
	}
	lines, ended := bufio.NewScanner(r), false
	lines.Buffer(make([]byte, 64<<10), limits.ProofLine)
	for line = 1; lines.Scan(); line++ {
		switch text := lines.Text(); {
		case line == 1 && text != Format && text != DatedFormat && text != ThirdFormat:
			err = fmt.Errorf("it begins with %.40q, and not with %s or a later format up to %s", text, Format, ThirdFormat)
		case line == 1:
			c.proven.dated = text != Format
		case ended:
			err = errors.New("it goes on after its end")
		case text == End:
			ended = true
			c.conclude()
		case strings.HasPrefix(text, "suppose "):
			c.conclude()
			err = c.suppose(text, stop)
		case c.part == nil:
			err = fmt.Errorf("%.40q comes before any supposition", text)
		default:
			err = c.part.take(text)
		}
		err = cmp.Or(ctx.Err(), err, stop())
		if err != nil {
			break
		}
	}
	err = cmp.Or(lines.Err(), err)
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		err = fmt.Errorf("it is longer than the limit of %d bytes", limits.ProofLine)
	case errors.Is(err, io.ErrUnexpectedEOF), err == nil && !ended:
		err = errors.New("the file is cut short")
	}
	return line, err
}

// A Supposition opens a part of a certificate: that there is a plan for the Budget with a
// worst-case makespan of at most Makespan steps, and an anchored weight of at least Weight.
type Supposition struct {
	Step   project.Decimal
	Budget int
	// Static adds that it anchors every task.
	Static           bool
	Makespan, Weight int64
	// By, if not empty, adds that it ends by that instant in every scenario.
	By string
}

const supposeLine = "suppose step %d budget %d static %t makespan %d weight %d"

func (s Supposition) String() string {
	text := fmt.Sprintf(supposeLine, int64(s.Step), s.Budget, s.Static, s.Makespan, s.Weight)
	if s.By != "" {
		text += " by " + s.By
	}
	return text
}

// Simplest returns the supposition with the fewest layers that loses no plan for a resolved
// project, and an error if even that is too large to check. If every task is anchored, one
// overrun is as bad as many. If all can overrun at once, anchoring them costs nothing, unless the
// baseline has a deadline. Of the plan it reads only the question.
func Simplest(p *project.Project, plan *project.Plan) (Supposition, error) {
	uncertain := 0
	for j := range p.Tasks {
		if slices.ContainsFunc(variantsOf(p, j), func(t project.Task) bool { return *t.Deviation > 0 }) {
			uncertain++
		}
	}
	anchorsAreFree := plan.Budget >= uncertain && plan.NominalDeadline == nil
	s := Supposition{Budget: plan.Budget, Static: plan.Problem == project.Static || anchorsAreFree}
	if s.Static {
		s.Budget = min(plan.Budget, 1)
	}
	return s, s.checkSize(p)
}

func (s Supposition) checkSize(p *project.Project) error {
	size := len(p.Tasks) + len(p.Links)
	for _, r := range p.Resources {
		size += len(*cmp.Or(r.Periods, new(project.Periods)))
	}
	if s.Budget >= limits.ProofTimes/size {
		return fmt.Errorf("a certificate for %d tasks, links and periods needs a budget below %d", size, limits.ProofTimes/size)
	}
	return nil
}

// suppose opens a part. A plan for a budget is also one for any lower budget, and no worse there.
func (c *checker) suppose(text string, stop func() error) error {
	var s Supposition
	_, err := fmt.Sscanf(text, supposeLine, (*int64)(&s.Step), &s.Budget, &s.Static, &s.Makespan, &s.Weight)
	if c.proven.dated && c.Project.Calendar != nil {
		_, s.By, _ = strings.Cut(text, " by ")
	}
	simplest, _ := Simplest(c.Project, c.plan)
	switch {
	case err != nil || text != s.String() || s.Step < 1 || s.Budget < 0 || s.Makespan < 0 || s.Weight < 0 ||
		s.Step > never/4 || s.Makespan > int64(never/4/s.Step) || s.Weight > limits.Tasks*limits.Weight ||
		s.By != "" && instant(s.By).IsZero():
		return fmt.Errorf("%.120q is no supposition", text)
	case s.Budget > c.plan.Budget:
		return fmt.Errorf("it is for a budget of %d, and the plan's is %d", s.Budget, c.plan.Budget)
	case s.Static && !simplest.Static:
		return fmt.Errorf("it is about plans that anchor every task, which the %s problem with a budget of %d does not ask for",
			c.plan.Problem, c.plan.Budget)
	case s.Weight > 0 && s.Makespan < int64(c.latest()/s.Step):
		return fmt.Errorf("it is for a deadline of %v, and plans may end as late as %v", project.Decimal(s.Makespan)*s.Step, c.latest())
	case s.Weight > 0 && s.By != "" && (c.Deadline().IsZero() || instant(s.By).Before(c.Deadline())):
		return fmt.Errorf("it is for a deadline of %s, and plans may end later", s.By)
	}
	if err := s.checkSize(c.Project); err != nil {
		return err
	}
	c.part = newModel(c.Reading, s)
	c.part.stop = stop
	c.variables = max(c.variables, int64(len(c.part.bound)/2))
	return nil
}

// conclude takes what the present part has shown. A plan that breaks the supposition
// has a longer makespan, or less weight.
func (c *checker) conclude() {
	m := c.part
	if m == nil {
		return
	}
	c.part = nil
	c.work += m.work
	makespan, weight := m.bound[m.makespan], -m.bound[m.weight^1]
	if m.failed {
		makespan, weight = m.Makespan+1, m.Weight-1
	}
	if m.Weight > 0 {
		c.proven.Weight = min(c.proven.Weight, project.Decimal(weight)*project.One)
		return
	}
	least := project.Decimal(makespan) * m.Step
	if m.By != "" {
		// The bound is on the plans that end by the instant. The others reach at least its time.
		at, _ := c.Position(instant(m.By))
		if least > at {
			c.proven.notBy = worktime.Later(c.proven.notBy, instant(m.By))
		}
		least = min(least, at)
	}
	c.proven.Makespan = max(c.proven.Makespan, least)
	missesDate := !c.Deadline().IsZero() && !c.proven.notBy.Before(c.Deadline())
	if c.proven.Makespan > c.latest() || missesDate {
		c.proven.Weight = -project.One
	}
	if c.proven.Makespan > c.horizon() {
		c.proven.Makespan = never
	}
}

// latest returns the longest makespan that a bound on the anchored weight must allow for.
func (c *checker) latest() project.Decimal {
	return min(*cmp.Or(c.plan.Deadline, new(never)), c.horizon())
}

// horizon returns a time by which every earliest baseline has ended, in any scenario: each task
// and lag waits for the one before, and all for the last release, period and irregular week.
func (c *checker) horizon() project.Decimal {
	var begin, total project.Decimal
	spanOf := func(calendar string, work project.Decimal) project.Decimal {
		span, regular := c.Span(calendar, work)
		begin = max(begin, regular)
		return span
	}
	for j := range c.Project.Tasks {
		var longest project.Decimal
		for _, t := range variantsOf(c.Project, j) {
			if !t.Done {
				begin = max(begin, t.Release)
				longest = max(longest, spanOf(t.Calendar, t.Duration+*t.Deviation))
			}
		}
		total = min(total+longest, never)
	}
	for _, l := range c.Project.Links {
		total = min(total+spanOf(l.Calendar, max(l.Lag, 0)), never)
	}
	for _, p := range c.Periods() {
		if p.To < never {
			begin = max(begin, p.To)
		}
	}
	return min(begin+total, never)
}
