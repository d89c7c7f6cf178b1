package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// The titles by which a sheet refers to tasks and to resources, the likeliest first.
const (
	taskReferences     = "activityid taskid taskcode taskname activityname task activity"
	resourceReferences = "resourceid resourcename resource resources resourcenames"
)

// An assignmentReader reads the tables that give tasks their resources.
type assignmentReader struct {
	*taskRows
	pool *resourcePool
}

// assignmentColumns are those of a sheet with a row for each resource of each task.
// Of the pairs, the first is for the work that is left and the second for all of it.
type assignmentColumns struct {
	task, resource, kind int
	rates, work          [2]int
}

func (t assignmentReader) readAssignments() error {
	if err := t.each(roleAssignments, t.readAssignmentSheet); err != nil {
		return err
	}
	if slices.ContainsFunc(t.others, func(b block) bool { return b.read && b.does(people) }) {
		t.pool.assumeOneOfEach(t.Rows)
	}
	return nil
}

// readAssignmentSheet sets the demands that a sheet states, in place of those that
// the tasks' own lists give for the same resources.
func (t assignmentReader) readAssignmentSheet(b block) (read bool, err error) {
	c := assignmentColumns{
		task: b.keyed(taskReferences), resource: b.keyed(resourceReferences), kind: b.keyed("resourcetype type"),
		rates: [2]int{b.keyed("remainingunitstime"), b.keyed("budgetedunitstime plannedunitstime unitstime")},
		work:  [2]int{b.keyed("remainingunits remainingwork"), b.keyed("budgetedunits plannedunits work")},
	}
	if c.rates[1] < 0 {
		c.rates[1] = b.at(fieldQuantity)
	}
	aliases := t.aliases()
	uses := make([][]draft.Use, len(t.Rows))
	for _, r := range b.body {
		_, known := t.findTask(r.text(c.task), aliases)
		read = read || known
	}
	if !read {
		return len(b.body) == 0, nil
	}
	for _, r := range b.body {
		k, known := t.findTask(r.text(c.task), aliases)
		switch name := r.value(c.resource); {
		case b.isDeleted(r), !known && (t.does(filtered) || t.has(fieldResources)):
			t.note(draft.IgnoredRow, b.sheet.place(r.number))
		case !known:
			return true, b.sheet.errorf(r.number, "column %q: %.60q names no task, or several", b.columns[c.task].title, r.text(c.task))
		case name == "":
			t.note(draft.RoleAssignment, b.sheet.place(r.number))
		case materialWords.has(Key(r.text(c.kind))):
			t.pool.index[foldName(name)] = notRenewable
		default:
			use, err := t.readAssignment(b, c, r, &t.Rows[k])
			if err != nil {
				return true, &project.Error{Place: b.sheet.place(r.number), Task: t.Rows[k].Label(), Err: err}
			}
			if use.Resource != notRenewable {
				uses[k] = append(uses[k], use)
			}
		}
	}
	for k := range t.Rows {
		t.Rows[k].Uses = append(slices.DeleteFunc(t.Rows[k].Uses, func(listed draft.Use) bool {
			return slices.ContainsFunc(uses[k], func(use draft.Use) bool { return use.Resource == listed.Resource })
		}), uses[k]...)
	}
	t.account(b, c.task, c.resource, c.kind, c.rates[0], c.rates[1], c.work[0], c.work[1], b.keyed("activitystatus"))
	return true, nil
}

// readAssignment takes the demand from a rate, or else from the work over the duration, or else as 1.
func (t assignmentReader) readAssignment(b block, c assignmentColumns, r row, task *draft.Row) (use draft.Use, err error) {
	use.Resource, err = t.pool.resource(r.value(c.resource), b.sheet.place(r.number))
	if err != nil || use.Resource == notRenewable {
		return use, err
	}
	use.Amount = project.One
	for _, k := range c.rates {
		if text := r.value(k); text != "" {
			use.Amount, err = t.rate(text, b.columns[k].title)
			if err != nil || use.Amount > 0 {
				return use, err
			}
		}
	}
	lengths := [2]project.Decimal{task.Duration.Amount, task.Duration.Amount}
	if task.Progress == draft.Started {
		lengths[0] = task.Remaining
	}
	for at, k := range c.work {
		if text := r.value(k); text != "" && lengths[at] > 0 {
			n := t.Notation // work has no say in the project's unit
			work, err := n.unsignedSpan(tidy(text), cmp.Or(b.columns[k].unit, worktime.InHours))
			if err != nil {
				return use, fmt.Errorf("column %q: %w", b.columns[k].title, err)
			}
			use.Amount = draft.Scale(work.Amount, int64(project.One), int64(lengths[at]))
			break
		}
	}
	return use, nil
}

// assumeOneOfEach gives each of GanttProject's resources, which are people, the
// capacity 1. One that some task needs more of is left to the usual assumption.
func (pool *resourcePool) assumeOneOfEach(rows []draft.Row) {
	overloaded := make([]bool, len(pool.list))
	for _, r := range rows {
		for _, use := range r.Uses {
			overloaded[use.Resource] = overloaded[use.Resource] || use.Amount > project.One
		}
	}
	for k := range pool.list {
		if r := &pool.list[k]; r.Capacity == nil && !overloaded[k] {
			r.Capacity = new(project.One)
		}
	}
}
