package mspdi

import (
	"cmp"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// readManual holds a row to the dates that were typed for it, or for a summary above it. A
// summary does not hold a task that has dates of its own, or that is stored before it.
func (r *reader) readManual(row *draft.Row, t *task, v *values) {
	row.Manual = isSet(t.Manual)
	switch {
	case row.Heading && row.Manual:
		row.Start = cmp.Or(v.date("ManualStart", t.ManualStart), row.Start)
		row.Finish = cmp.Or(v.date("ManualFinish", t.ManualFinish), row.Finish)
		if !row.Start.IsZero() {
			r.manualSummaries = append(r.manualSummaries, row)
			r.WarnOf(draft.ManualSummary, row)
		}
	case row.Heading || row.Progress != draft.NotStarted:
	case row.Manual && !row.Start.IsZero():
		row.Constraints = append(row.Constraints, draft.Constraint{Bound: draft.StartFrom, Date: row.Start})
		r.WarnOf(draft.ManualTask, row)
	default:
		for _, above := range r.manualSummaries {
			if row.Start.IsZero() || !row.Start.Before(above.Start) {
				row.Constraints = append(row.Constraints, draft.Constraint{Bound: draft.StartFrom, Date: above.Start})
			}
		}
	}
}
