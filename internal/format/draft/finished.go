package draft

import (
	"cmp"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/history"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Record is what a file keeps of a finished row, by which to compare it with its plan.
type Record struct {
	// Dated says that the row's Start and Finish are both actual, and WholeDays that they had no time of day.
	Dated, WholeDays bool
	// Baseline is the planned length, if the file keeps that apart from the duration that it schedules by.
	Baseline *Span
}

// Finished returns the planned and the actual length of each finished task. The actual one is the working
// time between its dates. A draft whose format overwrites durations, or that has a baseline at all, is read only by that.
func (d *Draft) Finished() (*history.File, error) {
	days := d.Calendar
	if days == nil {
		standard, err := worktime.New(worktime.StandardWeek(), nil)
		if err != nil {
			return nil, err
		}
		days = &Calendar{Calendar: standard}
	}
	f := new(history.File)
	for k := range d.Rows {
		if d.Overwrites || d.Rows[k].Baseline != nil {
			f.Source = history.Baselines
		}
	}
	for k, at := range d.positions() {
		r := &d.Rows[k]
		switch {
		case at.summary || at.leftOut:
		case r.Progress != Finished:
			f.PassOver(history.Unfinished)
		case r.Duration.Amount == 0 && r.Baseline == nil:
			f.Add(history.Task{})
		case f.Source == history.Baselines && r.Baseline == nil:
			f.PassOver(history.NoPlanned)
		case !r.Dated || r.Start.IsZero() || r.Finish.IsZero():
			f.PassOver(history.NoActual)
		default:
			f.Add(r.finished(cmp.Or(r.Calendar, days)))
		}
	}
	return f, nil
}

func (r *Row) finished(on *Calendar) history.Task {
	planned := *cmp.Or(r.Baseline, &r.Duration)
	actual, day := on.Between(r.Start, r.Finish), on.day()
	if planned.Elapsed {
		actual, day = clockMinutes(r.Start, r.Finish), worktime.DayMinutes*project.One
	}
	if planned.Elapsed && r.WholeDays {
		actual = (actual + day - 1) / day * day
	}
	work := history.Work{Planned: float64(planned.Amount), Actual: float64(actual)}
	if r.WholeDays {
		work = work.InWholeDays(float64(day))
	}
	return history.Task{Work: work, Key: fmt.Sprint(r.Label(), r.Start.Format(time.DateOnly), r.Finish.Format(time.DateOnly))}
}

// FinishedOf is [Draft.Finished] for a valid project.
func FinishedOf(p *project.Project) *history.File {
	f := new(history.File)
	calendars := map[string]*Calendar{}
	own := axis.Of(p)
	for _, t := range p.Tasks {
		switch {
		case !t.Done && t.ActualFinish == "":
			f.PassOver(history.Unfinished)
		case t.Duration == 0:
			f.Add(history.Task{})
		case t.ActualStart == "" || t.ActualFinish == "" || own == nil:
			f.PassOver(history.NoActual)
		default:
			if calendars[t.Calendar] == nil {
				calendars[t.Calendar] = &Calendar{Calendar: axis.Days(cmp.Or(p.Calendars[t.Calendar], p.Calendar))}
			}
			r := Row{ID: t.ID, Name: t.Name, Start: axis.Moment(t.ActualStart), Finish: axis.Closing(t.ActualFinish)}
			r.Duration.Amount = Scale(t.Duration, own.UnitMinutes, 1)
			r.WholeDays = len(t.ActualFinish) == len(time.DateOnly)
			f.Add(r.finished(calendars[t.Calendar]))
		}
	}
	return f
}
