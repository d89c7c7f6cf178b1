package p6

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const dateLayout = "2006-01-02 15:04"

// Values are the cells of a record, by column.
type Values map[string]string

// Changes put a plan into a File, in place of any earlier one.
type Changes struct {
	Set  map[int]Values      // by the line of a record of TASK
	Drop map[int]bool        // by line
	Add  map[string][]Values // by table
	*draft.Copy
}

// ChangesFor returns the changes for a plan of p, which was read from f: a link for each
// arc of the sequence, a constraint for each baseline start, and a mark that lists them.
func ChangesFor(f *File, p *project.Project, plan *project.Plan) (*Changes, error) {
	r, err := read(f, p.ReadWith)
	if err != nil {
		return nil, err
	}
	c := &Changes{Set: map[int]Values{}, Drop: map[int]bool{}, Add: map[string][]Values{}}
	c.Copy, err = draft.NewCopy(p, plan, r.Draft)
	if err != nil {
		return nil, err
	}
	for _, record := range slices.Concat(r.earlier.links, r.earlier.values) {
		c.Drop[record.Line] = true
	}
	projectID := r.project.get("proj_id")
	linkID := c.greatestID(f.Tables["TASKPRED"], "task_pred_id")
	for k, t := range r.tasks {
		if ids := t.get("task_id") + projectID + strings.Join(r.earlier.fields, ""); strings.ContainsFunc(ids, isUnfit) {
			return nil, r.Rows[k].Errorf("its task_id %.40q, or the id of its project or a field, is not one that P6 writes; export the file again",
				t.get("task_id"))
		}
		both := r.ownConstraints(k)
		mark := draft.Mark{}
		if j, planned := c.TaskAt(r.Draft, k); planned {
			if r.Rows[k].Progress == draft.NotStarted {
				mark = c.setBaseline(&both, j, t.get("task_type") == finishMilestone)
			}
			for _, i := range c.After[j] {
				linkID++
				mark.After = append(mark.After, c.Tasks[i].ID)
				c.Add["TASKPRED"] = append(c.Add["TASKPRED"], Values{
					"task_pred_id": strconv.Itoa(linkID), "task_id": t.get("task_id"), "pred_task_id": r.tasks[c.Row[i]].get("task_id"),
					"proj_id": projectID, "pred_proj_id": projectID, "pred_type": "PR_FS", "lag_hr_cnt": "0", "comments": linkComment,
				})
			}
		}
		c.setConstraints(t, both)
		for part, text := range mark.Fields() {
			c.Add["UDFVALUE"] = append(c.Add["UDFVALUE"],
				Values{"udf_type_id": c.field(r, part), "fk_id": t.get("task_id"), "proj_id": projectID, "udf_text": text})
		}
	}
	return c, nil
}

// isUnfit reports whether a character of an id may be spelt differently in the file's encoding.
func isUnfit(r rune) bool { return r < ' ' || r > '~' || r == '"' }

// setBaseline puts the baseline start of task j among its constraints. P6 allows a second
// one only beside a limit from the other side, so any other has to give way, unless the
// task starts at its baseline without help.
func (c *Changes) setBaseline(both *[len(slots)]draft.Setting, j int, isFinish bool) draft.Mark {
	mark := draft.Mark{Guaranteed: c.Planned[j].Anchored}
	ours := draft.Setting{Type: "CS_MSOA"}
	start := c.Baseline.Start[j].Truncate(time.Minute)
	if isFinish {
		ours.Type = "CS_MEOA"
	}
	isUpper := func(c draft.Setting) bool { return bounds[c.Type] == draft.StartBy || bounds[c.Type] == draft.FinishBy }
	slot := slices.IndexFunc(both[:], func(c draft.Setting) bool { return !isUpper(c) })
	if slot < 0 {
		slot = len(both) - 1
	}
	if theirs := both[slot]; theirs.Type != "" {
		date, _ := parseDate(theirs.Date)
		mandatory := theirs.Type == "CS_MANDSTART" || theirs.Type == "CS_MANDFIN"
		if theirs.Type != lateAsPossible && !c.Waits[j] && (!mandatory || c.Meets(j, draft.Constraint{Bound: bounds[theirs.Type], Date: date})) {
			return mark
		}
		mark.Was = theirs
		c.Warn(draft.ReplacedConstraint, "task %s, %s", c.Tasks[j].Label(), strings.TrimSpace(theirs.Type+" "+theirs.Date))
	}
	ours.Date = start.Format(dateLayout)
	mark.Set = draft.Setting{Type: ours.Type, Date: worktime.FormatMoment(start)}
	both[slot] = ours
	return mark
}

// setConstraints changes the cells of an activity that do not hold these constraints yet.
func (c *Changes) setConstraints(t *row, both [len(slots)]draft.Setting) {
	if both[0].Type == "" && both != constraintsOf(t) { // P6 has no second constraint without a first
		both[0], both[1] = both[1], draft.Setting{}
	}
	changed := Values{}
	for k, slot := range slots {
		if now := constraintsOf(t)[k]; now != both[k] {
			changed["cstr_type"+slot] = both[k].Type
			changed["cstr_date"+slot] = both[k].Date
		}
	}
	if len(changed) > 0 {
		c.Set[t.Line] = changed
	}
}

// field returns the id of the user-defined field for a part of the marks, which it defines if need be.
func (c *Changes) field(r *reader, part int) string {
	if part == len(r.earlier.fields) {
		id := strconv.Itoa(c.greatestID(r.Tables["UDFTYPE"], "udf_type_id") + 1 + len(c.Add["UDFTYPE"]))
		r.earlier.fields = append(r.earlier.fields, id)
		c.Add["UDFTYPE"] = append(c.Add["UDFTYPE"], Values{
			"udf_type_id": id, "table_name": "TASK", "udf_type_name": "user_field_" + id, "udf_type_label": draft.MarkField(part),
			"logical_data_type": "FT_TEXT", "super_flag": "N",
		})
	}
	return r.earlier.fields[part]
}

// greatestID returns the greatest number in a column of the records that stay.
func (c *Changes) greatestID(records []Record, column string) (greatest int) {
	for _, record := range records {
		if !c.Drop[record.Line] {
			greatest = max(greatest, int(record.row().number(column)/project.One))
		}
	}
	return greatest
}
