// Package generate makes seeded random projects from the three parameters by
// which PSPLIB classifies its instances.
package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A Spec describes a project. Durations and demands are uniform on 1 to 10.
type Spec struct {
	// Tasks is 30 if 0, and Resources is 4 if 0.
	Tasks, Resources int
	// NC, the network complexity, is the number of non-redundant arcs per node,
	// counting a dummy start, a dummy end and their arcs. If 0, it is 1.8.
	NC float64
	// RF, the resource factor, is the mean share of the resources that a task
	// uses. If 0, it is 0.5.
	RF float64
	// RS, the resource strength, places each capacity between the largest single
	// demand (0) and the peak load of the earliest schedule (1).
	RS float64
	// Seed decides everything else.
	Seed uint64
}

const (
	largestDraw = 10        // of a duration or a demand
	usualNC     = 2.1       // PSPLIB's highest
	maxDemands  = 5_000_000 // keeps the project's JSON within the size of a file
)

// Project returns the project for s, the same on every call. Its tasks are
// numbered from 1 so that every link points forward. NC, RF and RS are met as
// nearly as whole numbers of arcs, demands and units allow.
func Project(s Spec) (*project.Project, error) {
	s.Tasks = cmp.Or(s.Tasks, 30)
	s.Resources = cmp.Or(s.Resources, 4)
	s.NC = cmp.Or(s.NC, 1.8)
	s.RF = cmp.Or(s.RF, 0.5)
	if err := s.validate(); err != nil {
		return nil, err
	}
	p := &project.Project{Name: fmt.Sprintf("random-n%d-r%d-nc%v-rf%v-rs%v-seed%d", s.Tasks, s.Resources, s.NC, s.RF, s.RS, s.Seed)}
	arcs := max(s.arcs(), s.Tasks+1)
	if most := mostArcs(s.Tasks); arcs > most {
		arcs = most
		p.Warnings = []project.Warning{{Code: "few-tasks", Count: 1, Message: fmt.Sprintf(
			"%d tasks are too few for a network complexity of %v; it is %.2f", s.Tasks, s.NC, s.complexity(most))}}
	}
	random := rand.New(rand.NewPCG(s.Seed, 0))
	preds, err := randomNetwork(random, s.Tasks, arcs)
	if err != nil {
		return nil, err
	}
	p.Tasks = make([]project.Task, s.Tasks)
	for j := range p.Tasks {
		p.Tasks[j] = project.Task{ID: strconv.Itoa(j + 1), Duration: draw(random)}
		for _, i := range preds[j] {
			p.Links = append(p.Links, project.Link{From: p.Tasks[i].ID, To: p.Tasks[j].ID})
		}
	}
	for k := range s.Resources {
		p.Resources = append(p.Resources, project.Resource{ID: "R" + strconv.Itoa(k+1)})
	}
	drawDemands(random, p, s.demands())
	setCapacities(p, preds, s.RS)
	return p, nil
}

func (s Spec) arcs() int    { return int(math.Round(s.NC * float64(s.Tasks+2))) }
func (s Spec) demands() int { return int(math.Round(s.RF * float64(s.Tasks*s.Resources))) }

func (s Spec) complexity(arcs int) float64 { return float64(arcs) / float64(s.Tasks+2) }

// validate lets a usual NC through even where the tasks are too few for it.
func (s Spec) validate() error {
	within := func(value, low, high float64) bool { return low <= value && value <= high } // false for NaN
	switch {
	case s.Tasks < 1 || s.Tasks > limits.Tasks:
		return fmt.Errorf("the task count %d is outside 1 to %d", s.Tasks, limits.Tasks)
	case s.Resources < 1 || s.Resources > limits.Resources:
		return fmt.Errorf("the resource count %d is outside 1 to %d", s.Resources, limits.Resources)
	case !within(s.RF, 0, 1):
		return fmt.Errorf("the resource factor %v is outside 0 to 1", s.RF)
	case !within(s.RS, 0, 1):
		return fmt.Errorf("the resource strength %v is outside 0 to 1", s.RS)
	case s.demands() > maxDemands:
		return fmt.Errorf("%d demands are more than the limit of %d; ask for fewer tasks or resources, or a lower resource factor", s.demands(),
			maxDemands)
	}
	low, high := s.complexity(s.Tasks+1), max(usualNC, s.complexity(min(mostArcs(s.Tasks), limits.Links)))
	if !within(s.NC, low, high) {
		return fmt.Errorf("the network complexity %v is outside %.2f to %.2f, the range for %d tasks", s.NC, math.Ceil(100*low)/100,
			math.Floor(100*high)/100, s.Tasks)
	}
	return nil
}

func draw(random *rand.Rand) project.Decimal {
	return project.Decimal(1+random.IntN(largestDraw)) * project.One
}
