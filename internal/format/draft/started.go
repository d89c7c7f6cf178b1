package draft

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A worst case is a task's whole length. One of 5 days with a worst case of 8 may overrun by 3. Once 4 days are
// worked and 3 are left, it has used 2 of those, and may overrun by 1. Work that is ahead gains nothing.

func (r Risk) hasWholeWorstCase() bool { return r.Worst != nil && !r.Worst.Percent }

// HasStartedWorstCase reports whether FullOverruns can make a difference.
func (d *Draft) HasStartedWorstCase() bool {
	return slices.ContainsFunc(d.Rows, func(r Row) bool { return r.Progress == Started && r.hasWholeWorstCase() })
}

// overrunLeft returns what remains of a deviation; it is negative if the worst case is passed. All are in minutes.
// Only whole hours count as worked, so that the clock time of an update does not make the project's unit finer.
func overrunLeft(deviation, planned, worked, left project.Decimal) project.Decimal {
	worked = max(worked-worked%(60*project.One), 0)
	return deviation - max(Add(worked, left)-planned, 0)
}

// spendOverrun takes from the deviation of a started task what it has used. The work so far
// counts only up to a status date that is stated, and only if it has not paused.
func (b *builder) spendOverrun(t *project.Task, r *Row, calendar *Calendar) {
	if r.Progress != Started || !r.hasWholeWorstCase() || b.FullOverruns {
		return
	}
	var worked project.Decimal
	if b.project.StatusDate != "" && !r.Start.IsZero() && !r.Split {
		worked = calendar.Between(r.Start, b.now)
	}
	left := overrunLeft(*t.Deviation, t.Duration, worked, *t.Remaining)
	if left < 0 {
		b.WarnOf(WorstCasePassed, r)
	}
	t.Deviation = new(max(left, 0))
}

// spendOverrunOf is spendOverrun for task j of a valid project. The deviation is in minutes, and so is unit.
func spendOverrunOf(p *project.Project, j int, deviation project.Decimal, unit int64, warnings *Warnings) *project.Decimal {
	t := &p.Tasks[j]
	var worked project.Decimal
	start, _, errStart := worktime.ParseMoment(t.ActualStart)
	now, _, errNow := worktime.ParseMoment(p.StatusDate)
	if p.Calendar != nil && errStart == nil && errNow == nil {
		if days, err := Days(cmp.Or(p.Calendars[t.Calendar], p.Calendar)); err == nil {
			worked = (&Calendar{Calendar: days}).Between(start, now)
		}
	}
	left := overrunLeft(deviation, Scale(t.Duration, unit, 1), worked, Scale(*t.Remaining, unit, 1))
	if left < 0 {
		warnings.Warn(WorstCasePassed, "task %s", t.Label())
	}
	if left != deviation {
		keepEarlierDeviation(p, j, rounded(Scale(deviation, 1, unit)))
	}
	return new(max(left, 0))
}

// keepEarlierDeviation makes the earlier reading of p give task j a deviation.
func keepEarlierDeviation(p *project.Project, j int, deviation project.Decimal) {
	others := p.EarlierReading
	p.EarlierReading = func() *project.Project {
		earlier := *p
		earlier.Tasks = slices.Clone(p.Tasks)
		earlier.EarlierReading = nil
		if others != nil {
			earlier = *others()
		}
		earlier.Tasks[j].Deviation = &deviation
		return &earlier
	}
}
