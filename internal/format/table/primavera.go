package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// Primavera's spreadsheets name each column twice: by its field in the database,
// and below that by a caption, which may be translated or edited. These are the
// English captions of the fields that matter.
var primaveraCaptions = [...][2]string{
	{"task_code", "Activity ID"}, {"task_name", "Activity Name"}, {"status_code", "Activity Status"}, {"task_type", "Activity Type"},
	{"wbs_id", "WBS Code"}, {"clndr_id", "Calendar"}, {"complete_pct", "Activity % Complete (%)"},
	{"target_drtn_hr_cnt", "Original Duration"}, {"remain_drtn_hr_cnt", "Remaining Duration"},
	{"total_drtn_hr_cnt", "At Completion Duration"},
	{"act_drtn_hr_cnt", "Actual Duration"}, {"start_date", "Start"}, {"end_date", "Finish"},
	{"early_start_date", "Early Start"}, {"early_end_date", "Early Finish"}, {"target_start_date", "Planned Start"},
	{"target_end_date", "Planned Finish"},
	{"act_start_date", "Actual Start"}, {"act_end_date", "Actual Finish"},
	{"cstr_type", "Primary Constraint"}, {"cstr_date", "Primary Constraint Date"},
	{"cstr_type2", "Secondary Constraint"}, {"cstr_date2", "Secondary Constraint Date"},
	{"pred_list", "Predecessors"}, {"succ_list", "Successors"},
	{"pred_details", "Predecessor Details"}, {"succ_details", "Successor Details"},
	{"resource_list", "Resources"}, {"delete_record_flag", "Delete This Row"},
	{"pred_task_id", "Predecessor"}, {"task_id", "Task ID"}, {"pred_type", "Relationship Type"}, {"lag_hr_cnt", "Lag"},
	{"rsrc_id", "Resource ID"}, {"rsrc_short_name", "Resource ID"}, {"rsrc_name", "Resource Name"}, {"rsrc_type", "Resource Type"},
	{"role_id", "Role ID"},
	{"max_qty_per_hr", "Max Units/Time"}, {"def_qty_per_hr", "Default Units / Time"},
	{"target_qty_per_hr", "Budgeted Units / Time"}, {"remain_qty_per_hr", "Remaining Units / Time"},
	{"target_qty", "Budgeted Units"}, {"remain_qty", "Remaining Units"},
}

// readPrimaveraHeader reads the header at row k, if it is Primavera's: a row of
// database fields, of captions, or one above the other.
func readPrimaveraHeader(s *Sheet, k int, named map[string]string) (header, bool) {
	fields := s.rows[k]
	has := func(names string) bool {
		return slices.ContainsFunc(fields.cells, func(cell string) bool { return among(names, trim(cell)) })
	}
	if !has("target_drtn_hr_cnt remain_drtn_hr_cnt pred_task_id rsrc_short_name rsrc_id delete_record_flag") &&
		(!has("task_code") || !has("status_code")) {
		if !slices.ContainsFunc(fields.cells, func(cell string) bool {
			return strings.HasPrefix(cell, "(*)") || cell == "Predecessor Details" || cell == "Successor Details"
		}) {
			return header{}, false
		}
		h := readHeader(fields, named)
		h.index = k
		h.adopt(primavera)
		return h, h.score() > 1
	}
	captions := fields
	if k+1 < len(s.rows) && areCaptions(s.rows[k+1]) {
		k++
		captions = s.rows[k]
	}
	columns := make([]column, len(fields.cells))
	for at := range columns {
		name := fields.text(at)
		title := cmp.Or(captions.text(at), fields.text(at))
		c := readColumn(title)
		if known := slices.IndexFunc(primaveraCaptions[:], func(pair [2]string) bool { return pair[0] == name }); known >= 0 {
			c = readColumn(primaveraCaptions[known][1])
			c.title = title
			c.unit = unitInBrackets(title)
		}
		c.alias = name
		if name == "task_id" && has("task_code") {
			c.rank = rankUnitOnly // the database's own key
		}
		columns[at] = c
	}
	h := newHeader(columns, named)
	h.index = k
	h.adopt(primavera)
	return h, true
}

// areCaptions tells a row of captions from one of data, which has a number, a date or a gap.
func areCaptions(r row) bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool {
		_, isDate := scanDate(cell)
		return isDate || IsValue(trim(cell))
	}) && slices.ContainsFunc(r.cells, func(cell string) bool {
		f, _ := lookUp(Key(cell))
		return f != "" || strings.Contains(cell, "(") ||
			r.filled() == len(r.cells) && !strings.ContainsAny(strings.Join(r.cells, ""), "0123456789")
	})
}

func unitInBrackets(title string) worktime.Unit {
	return worktime.ParseUnit(strings.TrimSuffix(title[strings.LastIndex(title, "(")+1:], ")"))
}

// usePrimaveraUnits gives a unit to each length whose caption shows none: that of
// the export's settings, or the database's hours if there are no captions.
func (t *layout) usePrimaveraUnits() {
	stated := worktime.ParseUnit(strings.TrimPrefix(t.settings["durationqtytype"], "QT_"))
	for _, b := range append([]block{t.block}, t.others...) {
		for k := range b.columns {
			if c := &b.columns[k]; strings.HasSuffix(c.alias, "_hr_cnt") {
				c.unit = cmp.Or(c.unit, stated)
				if c.unit == 0 && c.title == c.alias {
					c.unit = worktime.InHours
				}
			}
		}
	}
}

// isDeleted reports whether a row is marked for deletion at the next import.
func (h header) isDeleted(r row) bool {
	return h.does(marksDeleted) && strings.EqualFold(r.text(h.keyed("deletethisrow")), "d")
}
