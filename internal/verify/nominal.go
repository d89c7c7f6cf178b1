package verify

import "time"

// readNominalDeadline checks that its two forms agree.
func (c *checker) readNominalDeadline() error {
	plan := c.plan
	switch {
	case plan.NominalDeadline != nil && *plan.NominalDeadline < 0:
		return invalid("the nominal deadline %v is negative", *plan.NominalDeadline)
	case plan.NominalDeadlineDate == "":
		return nil
	case plan.NominalDeadline == nil:
		return invalid("it has a nominal_deadline_date, but no nominal_deadline")
	}
	if err := c.window(*plan.NominalDeadline).check("nominal_deadline_date", plan.NominalDeadlineDate); err != nil {
		return invalid("%w", err)
	}
	c.nominalDeadline = actual(plan.NominalDeadlineDate).first
	return nil
}

// checkNominalDeadline runs once the anchored marks are known to be right.
func (c *checker) checkNominalDeadline() error {
	latest := c.plan.NominalDeadline
	if latest == nil {
		return nil
	}
	const late = "it finishes at %s when nothing overruns, after the nominal deadline %s"
	for j, finish := range c.base.finish {
		if finish > *latest {
			return c.reject(j, late, c.finishText(finish), c.finishText(*latest))
		}
		if c.nominalDeadline.IsZero() || c.p.Tasks[j].Done {
			continue
		}
		if moment := c.baselineInstant(j); moment.After(c.nominalDeadline) {
			return c.reject(j, late, timeText(finish, moment), c.plan.NominalDeadlineDate)
		}
	}
	return nil
}

// baselineInstant returns when the open task j ends in the baseline. An anchored
// finish milestone stands where the worst case puts it.
func (c *checker) baselineInstant(j int) time.Time {
	if c.planned[j].Anchored && c.isFinishMilestone(j) {
		return c.finishInstant(c.worst, j)
	}
	return c.finishInstant(c.base, j)
}

// slipsPastNominalDeadline reports whether j is a finish milestone that the worst case
// holds until after the nominal deadline. It then moves, even if its time is the same number.
func (c *checker) slipsPastNominalDeadline(j int) bool {
	return !c.nominalDeadline.IsZero() && c.isFinishMilestone(j) && c.finishInstant(c.worst, j).After(c.nominalDeadline)
}
