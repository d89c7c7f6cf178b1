// Package numbered holds what the PSPLIB and Patterson formats share: jobs
// numbered from 1, of which the first and the last are dummies.
package numbered

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A Builder assembles a project from numbered jobs. Its methods take the words
// of the file, and leave it to the caller to say where a fault is.
type Builder struct {
	// Jobs counts the jobs, with the two dummies.
	Jobs int
	// Resources counts the resources, with the consumed ones.
	Resources int

	p *project.Project
}

// Count reads a whole number that is not negative.
func Count(what, word string) (int, error) {
	value, err := strconv.Atoi(word)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%s %.40s is too large", what, word)
	case err != nil:
		return 0, fmt.Errorf("%s %.40q is not a whole number", what, word)
	case value < 0:
		return 0, fmt.Errorf("%s %d is negative", what, value)
	}
	return value, nil
}

func amount(what, word string) (project.Decimal, error) {
	value, err := project.ParseDecimal(word)
	if err != nil {
		return 0, fmt.Errorf("%s %w", what, err)
	}
	return value, nil
}

// Place names a line.
func Place(line int) string { return "line " + strconv.Itoa(line) }

// Fault returns err at a line, in a job unless that is 0.
func Fault(line, job int, err error) error {
	fault := &project.Error{Place: Place(line), Err: err}
	if job > 0 {
		fault.Task = strconv.Itoa(job)
	}
	return fault
}

// New returns a builder for the sizes that a file announces.
func New(jobs, resources int) (*Builder, error) {
	switch {
	case jobs < 3:
		return nil, fmt.Errorf("%d jobs leave no tasks, since the first and the last are dummies", jobs)
	case jobs-2 > limits.Tasks:
		return nil, fmt.Errorf("%d tasks are more than the limit of %d", jobs-2, limits.Tasks)
	case resources > limits.Resources:
		return nil, fmt.Errorf("%d resources are more than the limit of %d", resources, limits.Resources)
	}
	p := &project.Project{Tasks: make([]project.Task, jobs-2)}
	for j := range p.Tasks {
		p.Tasks[j].ID = strconv.Itoa(j + 2)
	}
	for k := range resources {
		p.Resources = append(p.Resources, project.Resource{ID: "R" + strconv.Itoa(k+1)})
	}
	return &Builder{Jobs: jobs, Resources: resources, p: p}, nil
}

// AddConsumed adds the consumed resources N1, N2, ….
func (b *Builder) AddConsumed(count int) error {
	if count > limits.Resources-b.Resources {
		return fmt.Errorf("%d non-renewable resources pass the limit of %d resources", count, limits.Resources)
	}
	for k := range count {
		b.p.Resources = append(b.p.Resources, project.Resource{ID: "N" + strconv.Itoa(k+1), Consumed: true})
	}
	b.Resources += count
	return nil
}

// EndMode makes the duration and the demands that a job has been given its next mode. A dummy has none.
func (b *Builder) EndMode(job int) {
	if t := b.task(job); t != nil {
		t.Modes = append(t.Modes, project.Mode{ID: strconv.Itoa(len(t.Modes) + 1), Duration: t.Duration, Uses: t.Uses})
		t.Duration, t.Uses = 0, nil
	}
}

// Project returns what has been built.
func (b *Builder) Project() *project.Project { return b.p }

// Capacity sets the capacity of resource k, counted from 0.
func (b *Builder) Capacity(k int, word string, line int) (err error) {
	r := &b.p.Resources[k]
	r.Place = Place(line)
	r.Capacity, err = amount("resource "+r.ID+": capacity", word)
	return err
}

// task returns nil for a dummy.
func (b *Builder) task(job int) *project.Task {
	if job == 1 || job == b.Jobs {
		return nil
	}
	return &b.p.Tasks[job-2]
}

// Duration sets the duration of a job.
func (b *Builder) Duration(job int, word string, line int) error {
	value, err := amount("duration", word)
	if t := b.task(job); t != nil {
		t.Duration = value
		t.Place = cmp.Or(t.Place, Place(line))
	} else if value != 0 {
		return fmt.Errorf("the first and the last job must be dummies, but this one has duration %v", value)
	}
	return err
}

// Demand sets what a job needs of resource k.
func (b *Builder) Demand(job, k int, word string) error {
	if word == "0" {
		return nil
	}
	id := b.p.Resources[k].ID
	t := b.task(job)
	value, err := amount("demand", word)
	switch {
	case err != nil:
		return fmt.Errorf("resource %s: %w", id, err)
	case value == 0:
		return nil
	case t == nil:
		return fmt.Errorf("the first and the last job must be dummies, but this one needs %v of resource %s", value, id)
	case t.Uses == nil:
		t.Uses = map[string]project.Decimal{}
	}
	t.Uses[id] = value
	return nil
}

// Successor links a job to another. A link of a dummy says nothing and is left out.
func (b *Builder) Successor(job int, word string, line int) error {
	next, err := Count("successor", word)
	switch {
	case err != nil:
		return err
	case next < 1 || next > b.Jobs:
		return fmt.Errorf("successor %d is unknown: the jobs are 1 to %d", next, b.Jobs)
	case next == 1:
		return errors.New("job 1 is the dummy start, so it cannot be a successor")
	case job == b.Jobs:
		return errors.New("the last job is the dummy end, so it cannot have a successor")
	case job == 1 || next == b.Jobs:
		return nil
	case len(b.p.Links) == limits.Links:
		return fmt.Errorf("there are more links than the limit of %d", limits.Links)
	}
	b.p.Links = append(b.p.Links, project.Link{From: b.task(job).ID, To: b.task(next).ID, Place: Place(line)})
	return nil
}
