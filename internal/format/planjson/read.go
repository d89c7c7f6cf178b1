// Package planjson reads plan JSON. A [project.Plan] marshals itself.
package planjson

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/jsondoc"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

const newestFormat = "anchorplan/plan/3"

// maxSequence allows for a hand-over of many resources to each task.
const maxSequence = 5 * limits.Links

// Read decodes UTF-8 text. It demands every key that a claim of the plan rests
// on and skips keys that it does not know; whether the claims hold is for the
// verifier. An error is a [*project.Error] without a File.
func Read(data []byte) (*project.Plan, error) {
	doc, err := jsondoc.Open(data, newestFormat, map[string]int{"tasks": limits.Tasks, "promises": limits.Tasks, "sequence": maxSequence})
	if err != nil {
		return nil, err
	}
	decoder := jsondoc.Decoder{SkipUnknown: true}
	// The tasks go first, on their own, so that a fault in one names it.
	_, err = jsondoc.List(doc.Member("tasks"), "tasks", func(v jsondoc.Value, task *project.PlannedTask) error {
		return jsondoc.InTask(v, decoder.Decode(v, "a task", task, "id", "start", "worst_start", "anchored"))
	})
	if err != nil {
		return nil, err
	}
	plan := new(project.Plan)
	if err := decoder.Decode(doc, "a plan", plan, "problem", "budget", "status"); err != nil {
		return nil, err
	}
	if err := checkComplete(doc, plan); err != nil {
		return nil, err
	}
	return plan, nil
}

// checkComplete demands the keys that the plan's problem and status call for.
func checkComplete(doc jsondoc.Value, plan *project.Plan) error {
	switch {
	case !slices.Contains([]project.Problem{project.Anchor, project.Adjustable, project.Static}, plan.Problem):
		return doc.Member("problem").Errorf("problem %.40q is not anchor, adjustable or static", plan.Problem)
	case plan.Status == project.Infeasible || plan.Status == project.Unknown:
		return nil
	case !plan.Found():
		return doc.Member("status").Errorf("status %.40q is not optimal, feasible, infeasible or unknown", plan.Status)
	}
	required := []string{"objective", "bound", "worst_case_makespan", "baseline_makespan", "tasks", "sequence"}
	if plan.Problem == project.Anchor {
		required = append(required, "deadline")
	}
	return doc.Require(required...)
}
