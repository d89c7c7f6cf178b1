package verify

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// lastInexactReader is the last revision of the readers whose faults a later one has mended.
const lastInexactReader = 2

// fromFirstRelease reports whether the solver made the plan, since that always records
// the deviation, and did so before plans named their reader.
func fromFirstRelease(plan *project.Plan) bool {
	return plan.Reader == 0 && plan.Format == project.PlanFormat && plan.Assumptions.Deviation != nil
}

// explainEarlierReading adds to a rejection that the plan was made from a less exact
// reading of the source of p, if that can be so.
func explainEarlierReading(rejection error, p *project.Project, plan *project.Plan) error {
	earlier := fromFirstRelease(plan) || plan.Reader > 0 && plan.Reader <= lastInexactReader
	if !errors.Is(rejection, ErrInvalid) || !earlier || !plan.Found() {
		return rejection
	}
	const advice = "; solve the file again for a plan that holds"
	if features := newlyRead(p); len(features) > 0 && fromFirstRelease(plan) {
		return fmt.Errorf("%w. The plan comes from an earlier release, and this one reads the file more exactly (%s), "+
			"which is why it no longer fits%s",
			rejection, strings.Join(features, ", "), advice)
	}
	if p.Reading != "" {
		return fmt.Errorf("%w. The plan comes from an earlier release, and this one reads planners' files more exactly. "+
			"If neither file has changed, that is why it no longer fits%s",
			rejection, advice)
	}
	return rejection
}

// newlyRead names what p holds that version 1 of the formats could not.
func newlyRead(p *project.Project) (features []string) {
	if len(p.Calendars) > 0 {
		features = append(features, "its several calendars")
	}
	if slices.ContainsFunc(p.Resources, func(r project.Resource) bool { return r.Periods != nil }) {
		features = append(features, "its capacities by date")
	}
	if slices.ContainsFunc(p.Tasks, func(t project.Task) bool { return t.Done || t.ActualFinish != "" || t.Remaining != nil }) {
		features = append(features, "its progress")
	}
	if features == nil && p.Version() > 1 {
		features = append(features, "its dates and working hours")
	}
	return features
}
