package p6

import (
	"cmp"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// linkComment shows the planner which links a plan has added, in the versions of P6 that have comments.
const linkComment = "anchorplan"

// An earlierPlan is what a plan that was written back has left in the file.
type earlierPlan struct {
	fields      []string     // the udf_type_id of each part of a mark
	marks       []draft.Mark // by row
	values      []Record     // of UDFVALUE, which hold them
	links       []Record
	leads       []*row // the planner's links that had lost their lead, with that put back
	constraints int
}

// noConstraint is what a mark sets if it only takes the planner's away.
var noConstraint = draft.Setting{Type: "none"}

func (r *reader) readMarks() error {
	ids := map[string]string{}
	part := map[string]int{}
	for _, record := range r.Tables["UDFTYPE"] {
		if f := record.row(); cmp.Or(f.get("table_name"), "TASK") == "TASK" {
			ids[f.get("udf_type_label")] = f.get("udf_type_id")
		}
	}
	e := &r.earlier
	for k := 0; ids[draft.MarkField(k)] != ""; k++ {
		part[ids[draft.MarkField(k)]] = k
		e.fields = append(e.fields, ids[draft.MarkField(k)])
	}
	e.marks = make([]draft.Mark, len(r.Rows))
	if len(e.fields) == 0 {
		return nil
	}
	texts := map[int][]string{}
	for _, record := range r.Tables["UDFVALUE"] {
		v := record.row()
		k, ours := r.rows[v.get("fk_id")]
		if at, isMark := part[v.get("udf_type_id")]; ours && isMark {
			texts[k] = append(texts[k], make([]string, max(0, at+1-len(texts[k])))...)
			texts[k][at] = v.get("udf_text")
			e.values = append(e.values, record)
		}
	}
	for k, fields := range texts {
		e.marks[k] = draft.ParseMark(fields)
		if r.addedSlot(k) >= 0 {
			e.constraints++
		}
	}
	return nil
}

func constraintsOf(t *row) (both [len(slots)]draft.Setting) {
	for k, slot := range slots {
		both[k] = draft.Setting{Type: t.get("cstr_type" + slot), Date: t.get("cstr_date" + slot)}
	}
	return both
}

// addedSlot returns the slot of row k that still holds the constraint of an earlier plan, or -1.
// One that the planner has changed since is the planner's.
func (r *reader) addedSlot(k int) int {
	set := r.earlier.marks[k].Set
	if both := constraintsOf(r.tasks[k]); set == noConstraint && both[ourSlot(both)].Type == "" {
		return ourSlot(both)
	}
	if setDate, err := parseDate(set.Date); err == nil {
		for slot, c := range constraintsOf(r.tasks[k]) {
			if date, _ := parseDate(c.Date); c.Type == set.Type && date.Equal(setDate) {
				return slot
			}
		}
	}
	return -1
}

// ownConstraints returns the constraints that the planner has given row k.
func (r *reader) ownConstraints(k int) [len(slots)]draft.Setting {
	both := constraintsOf(r.tasks[k])
	if slot := r.addedSlot(k); slot >= 0 {
		both[slot] = r.earlier.marks[k].Was
	}
	return both
}

// ownExpected returns the expected finish that the planner has given row k.
func (r *reader) ownExpected(k int) string {
	cleared := r.earlier.marks[k].Cleared
	if _, err := parseDate(cleared); err != nil {
		cleared = "" // a damaged mark names nothing
	}
	return cmp.Or(r.tasks[k].get(expectedFinish), cleared)
}

// isAdded reports whether an earlier plan added the link, and notes it if so.
func (r *reader) isAdded(l *row, link draft.Link) bool {
	plain := link.Type == project.FS && link.Lag.Amount == 0
	taken := plain && r.earlier.marks[link.To].TakeAfter(r.Rows[link.From].ID)
	if taken || plain && l.get("comments") == linkComment {
		r.earlier.links = append(r.earlier.links, l.Record)
		return true
	}
	return false
}

// restoreLead gives a plain FS link the lead back that an earlier plan took from it.
func (r *reader) restoreLead(l *row, link *draft.Link) {
	if link.Type != project.FS || link.Lag.Amount != 0 || !l.has(lag) {
		return
	}
	for _, text := range r.earlier.marks[link.To].Replaced {
		hours, from, _ := strings.Cut(text, ":")
		if _, err := draft.ParseNumber(hours); err == nil && from == r.Rows[link.From].ID {
			l.cells[l.Columns[lag]] = hours
			link.Lag.Amount = l.minutes(lag)
			r.earlier.leads = append(r.earlier.leads, l)
		}
	}
}
