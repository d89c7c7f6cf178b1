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
	Set  map[int]Values      // by the line of a record of TASK or TASKPRED
	Drop map[int]bool        // by line
	Add  map[string][]Values // by table
	// Report counts what the plan adds, and warns of what had to give way.
	Report []project.Warning
}

// A changer is the state of one ChangesFor.
type changer struct {
	*Changes
	*draft.Copy
	file        *reader
	linkID      int // the greatest in use
	constraints int // those that were set
}

// ChangesFor returns the changes for a plan of p, which was read from f: a link for each arc of the
// sequence, a constraint for each baseline start that the links do not give, and a mark that lists them.
func ChangesFor(f *File, p *project.Project, plan *project.Plan) (*Changes, error) {
	r, err := read(f, p.ReadWith)
	if err != nil {
		return nil, err
	}
	c := &changer{Changes: &Changes{Set: map[int]Values{}, Drop: map[int]bool{}, Add: map[string][]Values{}}, file: r}
	c.Copy, err = draft.NewCopy(p, plan, r.Draft, r.detours())
	if err != nil {
		return nil, err
	}
	c.DropArcs(draft.DoubledLink, func(i, j int) bool {
		l := c.finishToStart(i, j)
		return l != nil && l.minutes(lag) >= 0
	})
	c.FindWaits(draft.Floor{Date: r.Start, HoldsLinked: true})
	for _, record := range slices.Concat(r.earlier.links, r.earlier.values) {
		c.Drop[record.Line] = true
	}
	for _, l := range r.earlier.leads {
		c.Set[l.Line] = Values{lag: l.get(lag)}
	}
	c.linkID = c.greatestID(f.Tables["TASKPRED"], "task_pred_id")
	for k := range r.tasks {
		if err := c.changeActivity(k); err != nil {
			return nil, err
		}
	}
	c.Changes.Report = c.Copy.Report(c.constraints)
	return c.Changes, nil
}

func (c *changer) changeActivity(k int) error {
	r := c.file
	t := r.tasks[k]
	projectID := r.project.get("proj_id")
	if ids := t.get("task_id") + projectID + strings.Join(r.earlier.fields, ""); strings.ContainsFunc(ids, isUnfit) {
		return r.Rows[k].Errorf("its task_id %.40q, or the id of its project or a field, is not one that P6 writes; export the file again",
			t.get("task_id"))
	}
	both := r.ownConstraints(k)
	expected := r.ownExpected(k)
	mark := draft.Mark{}
	if j, planned := c.TaskAt(k); planned {
		if r.Rows[k].Progress == draft.NotStarted {
			mark = c.setBaseline(&both, j)
		}
		if c.undoesBaseline(j) {
			mark.Cleared = expected
			expected = ""
			c.WarnOf(draft.ClearedField, &r.Rows[k])
		}
		for _, i := range c.After[j] {
			c.addArc(i, j, &mark)
		}
	}
	c.setConstraints(t, both)
	c.setCell(t, expectedFinish, expected)
	for part, text := range mark.Fields() {
		c.Add["UDFVALUE"] = append(c.Add["UDFVALUE"],
			Values{"udf_type_id": c.field(part), "fk_id": t.get("task_id"), "proj_id": projectID, "udf_text": text})
	}
	return nil
}

// undoesBaseline reports whether P6 would change the length of task j for its expected finish, now or once it moves.
func (c *changer) undoesBaseline(j int) bool {
	row := &c.file.Rows[c.Row[j]]
	fitted := row.Progress == draft.Started && c.Meets(j, draft.Constraint{Bound: draft.FinishOn, Date: row.Expected})
	return !row.Expected.IsZero() && !fitted
}

// finishToStart returns the planner's FS link from task i to task j, or nil.
func (c *changer) finishToStart(i, j int) *row {
	return c.file.finishToStart[project.Pair{From: c.Row[i], To: c.Row[j]}]
}

// addArc links task i to task j. P6 allows a pair one link of each type, so an FS link with a lead loses that.
func (c *changer) addArc(i, j int, mark *draft.Mark) {
	if l := c.finishToStart(i, j); l != nil {
		c.Set[l.Line] = Values{lag: "0"}
		mark.Replaced = append(mark.Replaced, l.get(lag)+":"+c.Tasks[i].ID)
		c.Warn(draft.ReplacedLink, "%s to %s", c.Tasks[i].Label(), c.Tasks[j].Label())
		return
	}
	projectID := c.file.project.get("proj_id")
	c.linkID++
	mark.After = append(mark.After, c.Tasks[i].ID)
	c.Add["TASKPRED"] = append(c.Add["TASKPRED"], Values{
		"task_pred_id": strconv.Itoa(c.linkID), "task_id": c.file.tasks[c.Row[j]].get("task_id"),
		"pred_task_id": c.file.tasks[c.Row[i]].get("task_id"), "proj_id": projectID, "pred_proj_id": projectID,
		"pred_type": "PR_FS", lag: "0", "comments": linkComment,
	})
}

// isUnfit reports whether a character of an id may be spelt differently in the file's encoding.
func isUnfit(r rune) bool { return r < ' ' || r > '~' || r == '"' }

// setBaseline makes the constraints of task j give its baseline start. P6 allows a second one only
// beside a limit from the other side, so any other has to give way, unless the task starts at
// its baseline with it.
func (c *changer) setBaseline(both *[len(slots)]draft.Setting, j int) draft.Mark {
	mark := draft.Mark{Guaranteed: c.Guarantees(j)}
	slot := ourSlot(*both)
	theirs := both[slot]
	date, _ := parseDate(theirs.Date)
	mandatory := theirs.Type == "CS_MANDSTART" || theirs.Type == "CS_MANDFIN"
	moves := theirs.Type == lateAsPossible || mandatory && !c.Meets(j, draft.Constraint{Bound: bounds[theirs.Type], Date: date})
	if !c.Waits[j] && !moves {
		return mark
	}
	if theirs.Type != "" {
		mark.Was = theirs
		c.Warn(draft.ReplacedConstraint, "task %s, %s", c.Tasks[j].Label(), strings.TrimSpace(theirs.Type+" "+theirs.Date))
	}
	if !c.Waits[j] {
		mark.Set = noConstraint
		both[slot] = draft.Setting{}
		return mark
	}
	kind := "CS_MSOA"
	if c.file.Rows[c.Row[j]].FinishMilestone {
		kind = "CS_MEOA"
	}
	start := c.Baseline.Start[j].Truncate(time.Minute)
	mark.Set = draft.Setting{Type: kind, Date: worktime.FormatMoment(start)}
	both[slot] = draft.Setting{Type: kind, Date: start.Format(dateLayout)}
	c.constraints++
	return mark
}

// ourSlot returns the first slot that holds no latest date, or else the last.
func ourSlot(both [len(slots)]draft.Setting) int {
	if first := bounds[both[0].Type]; first == draft.StartBy || first == draft.FinishBy {
		return 1
	}
	return 0
}

// setConstraints changes the cells of an activity that do not hold these constraints yet.
func (c *changer) setConstraints(t *row, both [len(slots)]draft.Setting) {
	if both[0].Type == "" && both != constraintsOf(t) { // P6 has no second constraint without a first
		both[0], both[1] = both[1], draft.Setting{}
	}
	for k, slot := range slots {
		c.setCell(t, "cstr_type"+slot, both[k].Type)
		c.setCell(t, "cstr_date"+slot, both[k].Date)
	}
}

func (c *changer) setCell(t *row, column, value string) {
	if t.get(column) == value {
		return
	}
	if c.Set[t.Line] == nil {
		c.Set[t.Line] = Values{}
	}
	c.Set[t.Line][column] = value
}

// field returns the id of the user-defined field for a part of the marks, which it defines if need be.
func (c *changer) field(part int) string {
	r := c.file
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
func (c *changer) greatestID(records []Record, column string) (greatest int) {
	for _, record := range records {
		if !c.Drop[record.Line] {
			greatest = max(greatest, int(record.row().number(column)/project.One))
		}
	}
	return greatest
}
