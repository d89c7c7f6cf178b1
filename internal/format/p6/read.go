package p6

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A reader is the state of one Read. Its tasks and the draft's rows run in step.
type reader struct {
	*draft.Draft
	*File
	project *row
	options *row // its SCHEDOPTIONS, or an empty row
	tasks   []*row
	rows    map[string]int // by task_id

	definitions map[string]*row // by clndr_id
	calendars   map[string]*draft.Calendar
	earlier     earlierPlan
	// finishToStart holds the planner's FS links, by their rows.
	finishToStart map[project.Pair]*row
}

// Read returns the project that opts.Project chooses, or else the only one.
// opts.Columns must come from table.Columns.
func Read(f *File, opts project.ReadOptions) (*draft.Draft, error) {
	r, err := read(f, opts)
	if err != nil {
		return nil, err
	}
	r.readGroups()
	return r.Draft, r.readFields(opts.Columns)
}

func read(f *File, opts project.ReadOptions) (*reader, error) {
	r := &reader{
		Draft: &draft.Draft{}, File: f, rows: map[string]int{}, definitions: map[string]*row{}, calendars: map[string]*draft.Calendar{},
		finishToStart: map[project.Pair]*row{},
	}
	for _, step := range []func() error{
		func() error { return r.chooseProject(opts.Project) }, r.readOptions, r.listTasks, r.chooseCalendar, r.readMarks, r.readTasks,
		r.readStart, r.placeMilestones, r.readLinks, r.readResources,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if r.Start.IsZero() && opts.StartDate == "" && opts.StatusDate == "" {
		r.Calendar = nil
	}
	r.SetAside(len(r.earlier.links)+len(r.earlier.leads), r.earlier.constraints)
	return r, nil
}

func (r *reader) listTasks() error {
	for _, record := range r.Tables["TASK"] {
		t := record.row()
		if id := t.get("proj_id"); id != "" && id != r.project.get("proj_id") {
			continue
		}
		out := draft.Row{ID: cmp.Or(t.get("task_code"), t.get("task_id")), Name: t.get("task_name"), Place: t.place()}
		if first, seen := r.rows[t.get("task_id")]; seen {
			return out.Errorf("its task_id is repeated (first at %s)", r.Rows[first].Place)
		}
		r.rows[t.get("task_id")] = len(r.Rows)
		r.tasks = append(r.tasks, t)
		r.Rows = append(r.Rows, out)
		if err := r.CheckSize(); err != nil {
			return err
		}
	}
	return nil
}

// readOptions reads how P6 schedules the project. Without options it retains logic.
func (r *reader) readOptions() error {
	r.options = Record{Layout: &Layout{}}.row()
	for _, record := range r.Tables["SCHEDOPTIONS"] {
		if options := record.row(); options.get("proj_id") == r.project.get("proj_id") {
			r.options = options
		}
	}
	switch {
	case r.options.get("sched_progress_override") == "Y":
		r.Logic = draft.ProgressOverrides
	case r.options.get("sched_retained_logic") != "N":
		r.Logic = draft.LogicRetained
	case r.options.has("sched_progress_override"): // neither is "Actual Dates"
		r.Logic = draft.RemainderWaits
	}
	r.LagsFollowRemainder = r.options.get("sched_lag_early_start_flag") != "N"
	r.StatusDate = r.project.date("last_recalc_date")
	return nil
}

// ignoresOtherProjects reports whether the project is scheduled without external links and dates.
func (r *reader) ignoresOtherProjects() bool {
	return r.options.get("sched_outer_depend_type") == "SD_None"
}

// readStart sets time 0: the data date, or the planned start if that is later
// and no work has begun.
func (r *reader) readStart() error {
	planned, end := r.project.date("plan_start_date"), r.project.date("plan_end_date")
	begun := slices.ContainsFunc(r.Rows, func(row draft.Row) bool { return row.Progress != draft.NotStarted })
	r.Start = cmp.Or(r.StatusDate, planned)
	if planned.After(r.Start) && !begun {
		r.Start = planned
	}
	if !end.IsZero() {
		r.WarnOfSetting(draft.ProjectDeadline, advice.Deadline.To(worktime.FormatMoment(end)))
	}
	if r.project.err != nil {
		return LineError(r.project.Line, r.project.err)
	}
	return nil
}

// readFields reads the user-defined fields that --column names.
func (r *reader) readFields(columns map[string]string) error {
	var fields []table.CustomField
	for _, record := range r.Tables["UDFTYPE"] {
		if f := record.row(); cmp.Or(f.get("table_name"), "TASK") == "TASK" {
			fields = append(fields, table.CustomField{ID: f.get("udf_type_id"), Names: []string{f.get("udf_type_name"), f.get("udf_type_label")}})
		}
	}
	custom, err := table.NewCustomFields(fields, columns, r.Lengths)
	if err != nil {
		return err
	}
	for _, record := range r.Tables["UDFVALUE"] {
		v := record.row()
		if k, known := r.rows[v.get("fk_id")]; known {
			number := strings.Replace(v.get("udf_number"), ",", ".", 1)
			if err := custom.Set(&r.Rows[k], v.get("udf_type_id"), cmp.Or(number, v.get("udf_text"))); err != nil {
				return err
			}
		}
	}
	return nil
}
