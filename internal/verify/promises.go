package verify

import (
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// checkPromises checks the state of each promise against the plan's own starts. That the
// earlier plan made those promises is beyond it.
func (c *checker) checkPromises() error {
	var kept int64
	seen := make(map[string]bool, len(c.plan.Promises))
	for _, p := range c.plan.Promises {
		j, known := c.index[p.ID]
		if seen[p.ID] || known == (p.State == project.Removed) {
			return invalid("the promise to task %.80q is repeated, or its state %.40q does not agree with the project's tasks", p.ID, p.State)
		}
		seen[p.ID] = true
		if !known {
			continue
		}
		t := c.planned[j]
		var agrees bool
		switch same := t.Start == p.Start; p.State {
		case project.Kept:
			agrees = same && t.Anchored && !c.slipsPast(j, p.Date)
			kept += *c.p.Tasks[j].Weight
		case project.AtRisk:
			agrees = same && !t.Anchored
		case project.Moved: // one time stands for the whole of a break
			agrees = t.Start > p.Start || same && p.Date != "" && p.Date != t.StartDate
		}
		if !agrees {
			return c.reject(j, "its promise of %s is called %.40q, but it starts from %s to %s",
				c.startText(p.Start), p.State, c.startText(t.Start), c.startText(t.WorstStart))
		}
	}
	switch weight, bound := c.plan.PromiseWeight, c.plan.PromiseBound; {
	case weight != nil && *weight != kept:
		return invalid("the weight of the kept promises is given as %d, but it is %d", *weight, kept)
	case bound != nil && (*bound < kept || *bound > kept && c.plan.Status == project.Optimal):
		return invalid("the status is %s, with promises of weight %d kept and a bound of %d on that", c.plan.Status, kept, *bound)
	}
	return nil
}

// slipsPast reports whether the finish milestone j can be held past a date, by more than that is rounded.
func (c *checker) slipsPast(j int, date string) bool {
	return date != "" && c.isFinishMilestone(j) && c.finishInstant(c.worst, j).Sub(actual(date).first) > time.Second
}
