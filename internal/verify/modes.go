package verify

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// AsAsked is [project.Project.AsReadFor], but it leaves the modes to choose. Bounds speak of that project.
func AsAsked(p *project.Project, plan *project.Plan) *project.Project {
	if read := p.AsReadFor(plan); read == nil || !read.HasModes() {
		return read
	}
	return p
}

// checkModes checks that the plan gives each task one of its modes, and no other than the project has settled.
// The project was resolved with those, so every later check is that of a project without modes.
func (c *checker) checkModes() error {
	for j, planned := range c.planned {
		var ids []string
		for _, m := range c.stated.Tasks[j].Modes {
			ids = append(ids, m.ID)
		}
		switch settled := c.stated.Tasks[j].Mode; {
		case ids == nil && planned.Mode != "":
			return c.reject(j, "the plan gives it the mode %.80q, but it has no modes", planned.Mode)
		case ids == nil:
		case planned.Mode == "":
			return c.reject(j, "the plan gives it no mode; its modes are: %s", phrase.SomeOf(ids, ", "))
		case !slices.Contains(ids, planned.Mode):
			return c.reject(j, "it has no mode %.80q; its modes are: %s", planned.Mode, phrase.SomeOf(ids, ", "))
		case planned.Mode != settled:
			return c.reject(j, "the plan gives it the mode %.80q, but the project has settled on %.80q", planned.Mode, settled)
		}
	}
	return nil
}

// checkConsumption adds up the uses of each consumed resource, those of finished work included.
func (c *checker) checkConsumption() error {
	total := map[string]project.Decimal{}
	for j := range c.p.Tasks {
		for id, amount := range c.p.Tasks[j].Consumes {
			total[id] = min(total[id]+amount, maxTime)
		}
	}
	for _, r := range c.p.Consumed {
		if total[r.ID] > r.Capacity {
			return invalid("its tasks consume %v of resource %s, whose capacity is %v", total[r.ID], r.ID, r.Capacity)
		}
		if stated, given := c.plan.Consumed[r.ID]; given && stated != total[r.ID] {
			return invalid("it is said to consume %v of resource %s, but its tasks consume %v", stated, r.ID, total[r.ID])
		}
	}
	return nil
}
