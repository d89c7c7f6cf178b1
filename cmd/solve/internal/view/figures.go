package view

import (
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// Figures are the few words by which plans are compared side by side.
type Figures struct {
	Finish   string `json:"finish"`
	Nominal  string `json:"nominal"`
	Starts   string `json:"starts"`
	Late     string `json:"late"`
	Holds    string `json:"holds"`
	Promises string `json:"promises"`
	Consumed string `json:"consumed"`
	Status   string `json:"status"`
}

// FiguresOf returns those of a plan that has tasks. The odds may be nil.
func FiguresOf(p Project, plan *project.Plan, odds *anchorplan.Simulation) Figures {
	c := p.claims(plan)
	figures := Figures{
		Finish:   p.finish(plan.WorstCaseMakespan, plan.WorstCaseFinish),
		Nominal:  p.finish(plan.BaselineMakespan, plan.BaselineFinish),
		Starts:   fmt.Sprintf("%d of %d", c.Guaranteed(), p.open),
		Late:     fmt.Sprint(plan.Budget),
		Consumed: strings.Join(c.Consumption(), "; "),
		Status:   "Proven best",
	}
	if plan.Budget >= p.open {
		figures.Late = "all"
	}
	if odds != nil {
		figures.Holds = fmt.Sprintf("%.1f%% of %s", 100*odds.OnTime, phrase.Count(odds.Runs, "simulated run"))
	}
	if plan.Promises != nil {
		figures.Promises = replay.CountPromises(plan.Promises)
	}
	if plan.Status != project.Optimal {
		figures.Status = "Valid, but not proven best: " + c.Stop()
	}
	return figures
}

// Headway words the state of a running solve for a planner, with dates where there are any.
func Headway(p Project, progress anchorplan.Progress) string {
	switch {
	case !progress.Found:
		return "Looking for a first plan."
	case progress.Problem == project.Anchor && p.claims(new(project.Plan)).Weighted():
		return fmt.Sprintf("Guaranteeing starts: a weight of %v so far, of at most %v.", progress.Objective, progress.Bound)
	case progress.Problem == project.Anchor:
		return fmt.Sprintf("Guaranteeing starts: %v so far, of at most %v.", progress.Objective, progress.Bound)
	}
	return fmt.Sprintf("Looking for the earliest guaranteed finish. The best so far is %s.", p.finish(progress.Objective, ""))
}
