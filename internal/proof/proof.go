// Package proof checks a certificate that no plan is better than a bound, or that none
// exists. docs/proofs.md defines the format, and says why each rule is sound.
//
// It imports none of the solver and does no search. It states the project's constraints
// itself (model.go), takes each step of the file only if propagation confirms it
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
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
)

// Format is the first line of a certificate, and End its last.
const (
	Format = "anchorplan/proof/1"
	End    = "end"
)

// ErrInvalid is wrapped by every rejection.
var ErrInvalid = errors.New("invalid certificate")

// never is the least makespan if there is no plan. It is later than any time of one.
const never = project.Decimal(project.Never)

// Proven is what a certificate shows for the project, problem, budget and deadline of a plan.
type Proven struct {
	// Makespan is a lower bound on the worst-case makespan.
	Makespan project.Decimal
	// Weight is an upper bound on the anchored weight within the deadline, and negative if no plan meets that.
	Weight project.Decimal
}

// Covers returns a rejection unless all the bounds of the plan follow.
func (p Proven) Covers(plan *project.Plan) error {
	switch anchoring := plan.Problem == project.Anchor; {
	case plan.Promises != nil:
		return fmt.Errorf("%w: the plan keeps promises, which no certificate covers", ErrInvalid)
	case plan.Status == project.Infeasible && p.Makespan < never && (!anchoring || p.Weight >= 0):
		return fmt.Errorf("%w: its steps hold, but do not show that no plan exists", ErrInvalid)
	case plan.Status != project.Infeasible && anchoring && p.Weight > plan.Bound:
		return fmt.Errorf("%w: its steps hold, but show a bound of %v on the anchored weight, where the plan claims %v", ErrInvalid, p.Weight, plan.Bound)
	case !anchoring && p.Makespan < plan.Bound:
		return fmt.Errorf("%w: its steps hold, but show a bound of %v on the worst-case makespan, where the plan claims %v", ErrInvalid, p.Makespan, plan.Bound)
	case plan.DeadlineBound != nil && p.Makespan < *plan.DeadlineBound:
		return fmt.Errorf("%w: its steps hold, but show a bound of %v on the deadline, where the plan claims %v", ErrInvalid, p.Makespan, *plan.DeadlineBound)
	}
	return nil
}

// A checker holds the reading of one certificate.
type checker struct {
	*verify.Reading
	plan   *project.Plan
	proven Proven
	part   *model // nil before the first
}

// Read checks every step of a certificate, plain or in gzip, and returns what they show. An
// error wraps ErrInvalid and names the line, unless it is about p, the plan, ctx or a file.
func Read(ctx context.Context, p *project.Project, plan *project.Plan, r io.Reader) (Proven, error) {
	reading, err := verify.Read(p, plan)
	if err != nil {
		return Proven{}, err
	}
	c := &checker{Reading: reading, plan: plan}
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
	buffered := bufio.NewReaderSize(r, 64<<10)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if r, err = gzip.NewReader(buffered); err != nil {
			return 1, err
		}
	}
	lines, ended := bufio.NewScanner(r), false
	lines.Buffer(make([]byte, 64<<10), limits.ProofLine)
	for line = 1; lines.Scan(); line++ {
		switch text := lines.Text(); {
		case line == 1 && text != Format:
			err = fmt.Errorf("it begins with %.40q, and not with %s", text, Format)
		case line == 1:
		case ended:
			err = errors.New("it goes on after its end")
		case text == End:
			ended = true
			c.conclude()
		case strings.HasPrefix(text, "suppose "):
			c.conclude()
			err = c.suppose(text)
		case c.part == nil:
			err = fmt.Errorf("%.40q comes before any supposition", text)
		default:
			err = c.part.take(ctx, text)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			break
		}
	}
	switch err = cmp.Or(lines.Err(), err); {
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
}

const supposeLine = "suppose step %d budget %d static %t makespan %d weight %d"

func (s Supposition) String() string {
	return fmt.Sprintf(supposeLine, int64(s.Step), s.Budget, s.Static, s.Makespan, s.Weight)
}

// Simplest returns the supposition with the fewest layers that loses no plan for a resolved
// project, and an error if even that is too large to check. If every task is anchored, one
// overrun is as bad as many. If all can overrun at once, anchoring them costs nothing.
func Simplest(p *project.Project, problem project.Problem, budget int) (Supposition, error) {
	uncertain := 0
	for j := range p.Tasks {
		uncertain += int(min(*p.Tasks[j].Deviation, 1))
	}
	s := Supposition{Budget: budget, Static: problem == project.Static || budget >= uncertain}
	if s.Static {
		s.Budget = min(budget, 1)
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
func (c *checker) suppose(text string) error {
	var s Supposition
	_, err := fmt.Sscanf(text, supposeLine, (*int64)(&s.Step), &s.Budget, &s.Static, &s.Makespan, &s.Weight)
	simplest, _ := Simplest(c.Project, c.plan.Problem, c.plan.Budget)
	switch {
	case err != nil || text != s.String() || s.Step < 1 || s.Budget < 0 || s.Makespan < 0 || s.Weight < 0 ||
		s.Step > never/4 || s.Makespan > int64(never/4/s.Step) || s.Weight > limits.Tasks*limits.Weight:
		return fmt.Errorf("%.120q is no supposition", text)
	case s.Budget > c.plan.Budget:
		return fmt.Errorf("it is for a budget of %d, and the plan's is %d", s.Budget, c.plan.Budget)
	case s.Static && !simplest.Static:
		return fmt.Errorf("it is about plans that anchor every task, which the %s problem with a budget of %d does not ask for", c.plan.Problem, c.plan.Budget)
	case s.Weight > 0 && s.Makespan < int64(c.latest()/s.Step):
		return fmt.Errorf("it is for a deadline of %v, and plans may end as late as %v", project.Decimal(s.Makespan)*s.Step, c.latest())
	}
	if err := s.checkSize(c.Project); err != nil {
		return err
	}
	c.part = newModel(c.Reading, s)
	return nil
}

// conclude takes what the present part has shown. A plan that breaks the supposition
// has a longer makespan, or less weight.
func (c *checker) conclude() {
	m := c.part
	if c.part = nil; m == nil {
		return
	}
	makespan, weight := m.bound[m.makespan], -m.bound[m.weight^1]
	if m.failed {
		makespan, weight = m.Makespan+1, m.Weight-1
	}
	if m.Weight > 0 {
		c.proven.Weight = min(c.proven.Weight, project.Decimal(weight)*project.One)
		return
	}
	c.proven.Makespan = max(c.proven.Makespan, project.Decimal(makespan)*m.Step)
	if c.proven.Makespan > c.latest() {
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
	add := func(calendar string, work project.Decimal) {
		span, regular := c.Span(calendar, work)
		begin, total = max(begin, regular), min(total+span, never)
	}
	for j := range c.Project.Tasks {
		if t := &c.Project.Tasks[j]; !t.Done {
			begin = max(begin, t.Release)
			add(t.Calendar, t.Duration+*t.Deviation)
		}
	}
	for _, l := range c.Project.Links {
		add(l.Calendar, max(l.Lag, 0))
	}
	for _, p := range periodsOf(c.Reading) {
		if p.to < never {
			begin = max(begin, p.to)
		}
	}
	return min(begin+total, never)
}
