package lab

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// A ModeCase is the adjustable problem on a multi-mode instance, with deviations of 70% rounded down.
type ModeCase struct {
	Set, Instance string
	Budget        int
	// Stock says whether the consumed resources count.
	Stock bool
	// Known is what a table says of the optimum.
	Known Range
}

func (c ModeCase) String() string {
	return fmt.Sprintf("%s, budget %d, stock %t", c.Instance, c.Budget, c.Stock)
}

// Read reads the instance from the folder of the public data.
func (c ModeCase) Read(data string) (*project.Project, error) {
	return anchorplan.ReadFile(filepath.Join(data, "modes", c.Set, c.Instance+".mm"), project.ReadOptions{})
}

// Ask returns the options with the question of the case.
func (c ModeCase) Ask(opts anchorplan.Options) anchorplan.Options {
	opts.Problem, opts.Budget = project.Adjustable, new(c.Budget)
	opts.Assumptions = project.Assumptions{Deviation: new(70 * project.One), RoundDown: true}
	if !c.Stock {
		opts.Assumptions.IgnoreResources = []string{"N1", "N2"}
	}
	return opts
}

// Check returns an error if a plan contradicts what is known.
func (c ModeCase) Check(plan *project.Plan) error {
	found := ResultOf(Case{Problem: project.Adjustable}, 0, plan).Range()
	if !found.Agrees(c.Known) && (plan.Status != project.Infeasible || !math.IsInf(c.Known.Upper, 1)) {
		return fmt.Errorf("%v: %v (%s) contradicts the known %v", c, found, plan.Status, c.Known)
	}
	return nil
}

// ReadModeCases reads CSV tables with the columns set, instance, budget, stock (yes or no), deadline, lower
// and upper. It passes over the rows with a deadline. A case that is listed twice gets what both rows say.
func ReadModeCases(paths ...string) (cases []ModeCase, err error) {
	index := map[ModeCase]int{}
	for _, path := range paths {
		rows, err := readTable(path, []string{"set", "instance", "budget", "stock", "deadline", "lower", "upper"})
		if err != nil {
			return nil, err
		}
		for k, row := range rows {
			budget, errBudget := strconv.Atoi(row[2])
			lower, errLower := strconv.ParseFloat(row[5], 64)
			upper, errUpper := strconv.ParseFloat(row[6], 64)
			if err := errors.Join(errBudget, errLower, errUpper); err != nil {
				return nil, fmt.Errorf("%s: line %d: %w", path, k+2, err)
			}
			c := ModeCase{Set: row[0], Instance: row[1], Budget: budget, Stock: row[3] == "yes"}
			if at, listed := index[c]; listed && row[4] == "" {
				known := &cases[at].Known
				known.Lower, known.Upper = max(known.Lower, lower), min(known.Upper, upper)
			} else if row[4] == "" {
				index[c] = len(cases)
				c.Known = Range{lower, upper}
				cases = append(cases, c)
			}
		}
	}
	return cases, nil
}

// WithOptions returns a generated project in which one task in so many can be sped up: by more hands for a
// small price, or by a second shift for a high one. There is money for about a third of the dearest choice.
func WithOptions(spec generate.Spec, every int) (*project.Project, error) {
	p, err := generate.Project(spec)
	if err != nil {
		return nil, err
	}
	money := project.Resource{ID: "money", Consumed: true}
	for j := 0; j < len(p.Tasks); j += every {
		t := &p.Tasks[j]
		days := t.Duration / project.One
		hands := map[string]project.Decimal{money.ID: days * project.One}
		shifts := map[string]project.Decimal{money.ID: 4 * days * project.One}
		for _, r := range p.Resources {
			hands[r.ID], shifts[r.ID] = min(t.Uses[r.ID]/project.One*3/2*project.One, r.Capacity), t.Uses[r.ID]
		}
		t.Modes = []project.Mode{
			{ID: "as planned", Duration: t.Duration, Uses: t.Uses},
			{ID: "more hands", Duration: (2*days + 2) / 3 * project.One, Uses: hands},
			{ID: "second shift", Duration: (days + 1) / 2 * project.One, Uses: shifts},
		}
		t.Duration, t.Uses = 0, nil
		money.Capacity += 4 * days / 3 * project.One
	}
	p.Resources = append(p.Resources, money)
	return p, nil
}
