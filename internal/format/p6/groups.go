package p6

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// byID returns the rows of a table by their value in a column.
func (r *reader) byID(table, column string) map[string]*row {
	rows := make(map[string]*row, len(r.Tables[table]))
	for _, record := range r.Tables[table] {
		if row := record.row(); row.get(column) != "" {
			rows[row.get(column)] = row
		}
	}
	return rows
}

// readGroups gives each activity its WBS below the project as phases, and carries its activity codes.
func (r *reader) readGroups() {
	nodes := r.byID("PROJWBS", "wbs_id")
	paths := map[string][]string{}
	for k, t := range r.tasks {
		path, known := paths[t.get("wbs_id")]
		if !known {
			isPhase := func(node *row) bool { return node != nil && node.get("proj_node_flag") != "Y" }
			for node := nodes[t.get("wbs_id")]; isPhase(node) && len(path) < limits.Nesting; node = nodes[node.get("parent_wbs_id")] {
				path = append(path, cmp.Or(node.get("wbs_name"), node.get("wbs_short_name")))
			}
			slices.Reverse(path)
			paths[t.get("wbs_id")] = path
		}
		r.Rows[k].Phases = path
	}
	kinds, codes := r.byID("ACTVTYPE", "actv_code_type_id"), r.byID("ACTVCODE", "actv_code_id")
	for _, record := range r.Tables["TASKACTV"] {
		use := record.row()
		k, known := r.rows[use.get("task_id")]
		if kind, code := kinds[use.get("actv_code_type_id")], codes[use.get("actv_code_id")]; known && kind != nil && code != nil {
			r.Carry(&r.Rows[k], cmp.Or(kind.get("actv_code_type"), "Activity code"), cmp.Or(code.get("actv_code_name"), code.get("short_name")))
		}
	}
}
