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
	w := m.newWalk(m.Budget + 1)
	for _, d := range dues {
		w.finishBy(d.task, d.by)
	}
}

// addNominalDeadline makes the baseline, which is layer 0, end by it. That of an anchored finish milestone is its worst case.
func (m *model) addNominalDeadline() {
	latest, moment := m.NominalDeadline()
	if latest == nil {
		return
	}
	baseline, worst := m.newWalk(1), m.newWalk(m.Budget+1)
	for j := range m.Project.Tasks {
		baseline.limit(m.finish[j], m.steps(*latest))
		if moment.IsZero() {
			continue
		}
		baseline.finishBy(j, moment)
		if (m.Static || m.Project.Tasks[j].MustAnchor) && m.IsFinishMilestone(j) {
			worst.finishBy(j, moment)
		}
	}
}

// A walk limits the first so many layers. It goes back from tasks to those from which they take their instants.
type walk struct {
	*model
	layers int
	seen   []bool
}

func (m *model) newWalk(layers int) *walk {
	return &walk{m, layers, make([]bool, len(m.Project.Tasks))}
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
func (w *walk) finishBy(j int, moment time.Time) {
	t := &w.Project.Tasks[j]
	if w.seen[j] || t.Done || t.Duration > 0 {
		return
	}
	w.seen[j] = true
	lastStart, inBreak := w.Position(moment)
	if inBreak {
		lastStart--
	}
	if !w.IsFinishMilestone(j) {
		w.limit(w.start[j], w.steps(lastStart))
		return
	}
	w.failed = w.failed || instant(t.ReleaseDate).After(moment)
	for _, l := range w.links[j] {
		i := w.index[l.From]
		from, fromFinish := w.start[i], l.Type == project.FS || l.Type == project.FF
		if fromFinish {
			from = w.finish[i]
		}
		switch {
		case l.Lag > 0: // a lag ends as work does
		case l.Lag == 0 && (fromFinish || w.IsFinishMilestone(i)):
			w.finishBy(i, moment)
		default: // a start, or a time counted backwards, is one at which work goes on
			lag := w.Add(l.Calendar, l.Lag)
			w.limit(from, w.lastAllowed(func(x int64) int64 { return int64(lag(project.Decimal(x) * w.Step)) }, int64(lastStart)))
		}
	}
}

// limit bounds a time from above.
func (w *walk) limit(first view, last int64) {
	for g := range view(w.layers) {
		w.raise(first+2*g+1, -last)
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
