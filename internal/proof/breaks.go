package proof

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// addBreaks adds what follows from limits in a break. Friday evening and Monday morning are one
// time, but work starts on Monday. So a start that is to come by Saturday is before that time.
//
// A task that may take no time is before a period that begins in a break only if it has cleared
// it: finished by then, and started at least a step earlier.
func (m *model) addBreaks() {
	type due struct {
		task int
		by   time.Time
	}
	var dues []due
	anyInBreak := slices.ContainsFunc(m.periods, func(p verify.Period) bool { return p.InBreak })
	for j := range m.Project.Tasks {
		t := &m.Project.Tasks[j]
		for _, date := range []string{t.DueDate, m.By} {
			if date != "" {
				dues = append(dues, due{j, instant(date)})
			}
		}
		if anyInBreak && t.Duration == 0 && len(t.Uses) > 0 {
			m.cleared[j] = m.variables(m.Budget+1, 1, m.Makespan+1)
			m.addArcs(m.finish[j], m.cleared[j], m.Budget+1, edge{}, edge{})
			m.addArcs(m.start[j], m.cleared[j], m.Budget+1, edge{lag: 1}, edge{lag: 1})
		}
	}
	slices.SortStableFunc(dues, func(a, b due) int { return a.by.Compare(b.by) })
	seen := make([]bool, len(m.Project.Tasks))
	for _, d := range dues {
		m.finishBy(d.task, d.by, seen)
	}
}

// endBefore returns the time of i that has to come by the start of k if i is before k.
func (m *model) endBefore(i, k int) view {
	if cleared, waits := m.cleared[i]; waits && k >= len(m.Project.Tasks) {
		if p := m.periods[k-len(m.Project.Tasks)]; p.InBreak && p.From%m.Step == 0 {
			return cleared
		}
	}
	return m.finish[i]
}

// finishBy makes task j end by a moment, unless it has been seen with one that is no later.
func (m *model) finishBy(j int, moment time.Time, seen []bool) {
	t := &m.Project.Tasks[j]
	if seen[j] || t.Done || t.Duration > 0 {
		return
	}
	seen[j] = true
	lastStart, inBreak := m.Position(moment)
	if inBreak {
		lastStart--
	}
	if !m.IsFinishMilestone(j) {
		m.limit(m.start[j], m.steps(lastStart))
		return
	}
	m.failed = m.failed || instant(t.ReleaseDate).After(moment)
	for _, l := range m.links[j] {
		i := m.index[l.From]
		from, fromFinish := m.start[i], l.Type == project.FS || l.Type == project.FF
		if fromFinish {
			from = m.finish[i]
		}
		switch {
		case l.Lag > 0: // a lag ends as work does
		case l.Lag == 0 && (fromFinish || m.IsFinishMilestone(i)):
			m.finishBy(i, moment, seen)
		default: // a start, or a time counted backwards, is one at which work goes on
			lag := m.Add(l.Calendar, l.Lag)
			m.limit(from, m.lastAllowed(func(x int64) int64 { return int64(lag(project.Decimal(x) * m.Step)) }, int64(lastStart)))
		}
	}
}

// limit bounds a time from above in every layer.
func (m *model) limit(first view, last int64) {
	for g := range view(m.Budget + 1) {
		m.raise(first+2*g+1, -last)
	}
}

// instant reads a date with a clock time. It returns the zero time for anything else.
func instant(date string) time.Time {
	moment, _, err := worktime.ParseMoment(date)
	if err != nil || worktime.FormatMoment(moment) != date {
		return time.Time{}
	}
	return moment
}
