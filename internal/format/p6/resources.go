package p6

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

const material = -1

func (r *reader) readResources() error {
	rates, byShift, err := r.readRates()
	if err != nil {
		return err
	}
	index := map[string]int{}
	var records []*row
	for _, record := range r.Tables["RSRC"] {
		res := record.row()
		id := res.get("rsrc_id")
		index[id] = material
		if res.get("rsrc_type") != "RT_Mat" {
			out := draft.Resource{Name: cmp.Or(res.get("rsrc_name"), res.get("rsrc_short_name"), id), Place: res.place()}
			out.SetRates(rates[id], r.Start)
			index[id] = len(r.Resources)
			records = append(records, res)
			r.Resources = append(r.Resources, out)
		}
	}
	for _, record := range r.Tables["TASKRSRC"] {
		a := record.row()
		k, ours := r.rows[a.get("task_id")]
		res, known := index[a.get("rsrc_id")]
		switch {
		case !ours || res == material || r.Rows[k].LeftOut != "" || r.Rows[k].Progress == draft.Finished:
		case !known:
			r.WarnOf(draft.RoleAssignment, &r.Rows[k])
		default:
			if err := r.assign(k, a, res, records[res]); err != nil {
				return err
			}
			if byShift[a.get("rsrc_id")] {
				byShift[a.get("rsrc_id")] = false
				r.Warn(draft.VaryingCapacity, "resource %s", r.Resources[res].Name)
				r.Offer(draft.VaryingCapacity, advice.Capacity.For(r.Resources[res].Name, ""))
			}
		}
	}
	return nil
}

// readRates returns the capacities of each resource by date. Where shifts have limits of
// their own it takes the lowest that is not 0, and marks the resource.
func (r *reader) readRates() (rates map[string][]draft.Rate, byShift map[string]bool, err error) {
	rates = map[string][]draft.Rate{}
	byShift = map[string]bool{}
	for _, record := range r.Tables["RSRCRATE"] {
		row := record.row()
		id := row.get("rsrc_id")
		rate := draft.Rate{From: row.date("start_date"), Capacity: row.number("max_qty_per_hr")}
		if row.err != nil {
			return nil, nil, LineError(row.Line, row.err)
		}
		if row.get("shift_period_id") != "" {
			if k := slices.IndexFunc(rates[id], func(other draft.Rate) bool { return other.From.Equal(rate.From) }); k >= 0 {
				other := &rates[id][k].Capacity
				byShift[id] = byShift[id] || *other != rate.Capacity
				*other = cmp.Or(min(*other, rate.Capacity), *other, rate.Capacity)
				continue
			}
		}
		rates[id] = append(rates[id], rate)
	}
	return rates, byShift, nil
}

// assign gives row k the use of a resource. Only a resource-dependent activity follows its
// resources' calendars, and then its own does not count.
func (r *reader) assign(k int, a *row, res int, resource *row) (err error) {
	out := &r.Rows[k]
	follows := r.tasks[k].get("task_type") == "TT_Rsrc"
	use := useOf(a, out, follows)
	if a.err != nil {
		return &project.Error{Place: a.place(), Task: out.Label(), Err: a.err}
	}
	use.Resource = res
	if use.Amount == 0 && out.Progress == draft.Started {
		return nil
	}
	out.Uses = append(out.Uses, use)
	if !follows {
		return nil
	}
	c, err := r.calendarOf(resource, "", "resource "+r.Resources[res].Name)
	r.Resources[res].Calendar = c
	if c != nil {
		out.Calendar = nil
		out.KeepsCalendar = false
	}
	return err
}

// useOf returns the units for each hour of the work that remains. They are never fewer than
// fit that work into the activity's duration, unless that is counted on another calendar.
func useOf(a *row, task *draft.Row, ownCalendar bool) draft.Use {
	use := draft.Use{Amount: a.number("remain_qty_per_hr"), Uneven: a.number("relag_drtn_hr_cnt") != 0 || a.get("curv_id") != ""}
	work := a.minutes("remain_qty")
	switch started := task.Progress == draft.Started; {
	case started && (a.get("act_end_date") != "" || a.get("remain_qty") != "" && work == 0 && a.number("act_reg_qty") > 0):
		return draft.Use{} // its part is done
	case started && a.get("remain_qty_per_hr") != "":
	case started || work > 0:
		use.Amount = cmp.Or(use.Amount, a.number("target_qty_per_hr"))
	default:
		use.Amount = cmp.Or(use.Amount, a.number("target_qty_per_hr"))
		work = a.minutes("target_qty")
	}
	left, _ := task.Left()
	if work <= 0 || left <= 0 {
		return use
	}
	if use.Amount > 0 {
		use.Minutes = draft.Scale(work, int64(project.One), int64(use.Amount))
	}
	const rounding = 100 // P6 rounds a rate, so one part in this many is no difference
	switch excess := use.Minutes - left; {
	case use.Amount > 0 && max(excess, -excess) <= left/rounding:
		use.Minutes = left
	case use.Amount == 0, excess > 0 && !ownCalendar:
		use.Amount = draft.Scale(work, int64(project.One), int64(left))
		use.Minutes = left
	}
	return use
}
