package mspdi

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

var yesNo = map[bool]string{true: "yes", false: "no"}

// formatCode returns the code of the unit in which MS Project shows lengths.
func (w *writer) formatCode() int { return 2*int(unitOf(w.Given)) + 1 }

func (w *writer) addTask(j int) {
	t := &w.Tasks[j]
	given := &w.Given.Tasks[j]
	exact := exactTimes{}
	left := w.minutes(w.Project, t.Duration)
	whole := left
	if t.Done || t.Remaining != nil {
		whole = left + w.worked(j, left)
	}
	out := task{
		UID: uid(j), ID: uid(j), Name: cmp.Or(t.Name, t.ID), Active: "1", Manual: "0", Type: fixedDuration,
		OutlineNumber: uid(j), OutlineLevel: "1",
		Start: formatDate(w.Baseline.Start[j]), Finish: formatDate(w.Baseline.Finish[j]), DurationFormat: strconv.Itoa(w.formatCode()),
		Duration: formatMinutes(whole), ActualDuration: formatMinutes(whole - left), RemainingDuration: formatMinutes(left),
		Milestone: "0", Summary: "0", Links: w.links(j, exact),
	}
	if whole == 0 {
		out.Milestone = "1"
	}
	if given.Calendar != "" {
		out.CalendarUID = w.calendars[given.Calendar]
		out.IgnoreResourceCalendar = "1"
	}
	exact.keep("duration", left)
	w.addAssignments(j, &out, whole-left, left)
	switch {
	case t.Done:
		out.PercentComplete = "100"
		out.ActualStart = out.Start
		out.ActualFinish = out.Finish
	case t.Remaining != nil:
		percent := min(max(draft.Scale(whole-left, 100, int64(max(whole, 1))), 1), 99)
		out.PercentComplete = strconv.Itoa(int(percent))
		out.Stop = formatDate(w.stop(j))
		out.Resume = out.Start
		out.ActualStart = formatDate(axis.Moment(t.ActualStart))
		out.Start = out.ActualStart
	default:
		out.ConstraintType, out.ConstraintDate = strconv.Itoa(startNoEarlierThan), out.Start
		w.keepExactDate(exact, "start", w.Baseline.Start[j])
	}
	if t.Due != nil {
		due, _ := w.FinishDate(*t.Due) // one beyond every date limits nothing
		if !due.IsZero() && w.Baseline.Finish[j].After(due) {
			due = w.Baseline.Finish[j] // a milestone at the same time, but at the far end of a break
		}
		out.Deadline = formatDate(due)
		w.keepExactDate(exact, "due", due)
	}
	for k, value := range []string{
		t.ID, t.Deviation.String(), strconv.FormatInt(*t.Weight, 10), yesNo[t.MustAnchor], yesNo[w.Planned[j].Anchored], w.WorstStartText(j),
		exact.String(),
	} {
		if value != "" {
			out.Fields = append(out.Fields, field{FieldID: textField(k + 1), Value: value})
		}
	}
	w.doc.Tasks = append(w.doc.Tasks, out)
}

// worked returns the minutes that have been spent on a task that has begun. MS Project counts its
// finish from its actual start, so they are those between its dates, and the planned ones only without.
func (w *writer) worked(j int, left project.Decimal) project.Decimal {
	t := &w.Tasks[j]
	if stop := w.stop(j); !stop.IsZero() {
		return max(0, w.CalendarOf(w.Given.Tasks[j].Calendar).Between(axis.Moment(t.ActualStart), stop))
	}
	return max(0, w.minutes(w.Given, w.Given.Tasks[j].Duration)-left)
}

// stop returns the end of the work that was done on a task since its actual start, or zero if either is not known.
func (w *writer) stop(j int) time.Time {
	t := &w.Tasks[j]
	switch {
	case t.ActualStart == "":
		return time.Time{}
	case t.Done:
		return axis.Moment(t.ActualFinish)
	}
	return worktime.Later(axis.Moment(t.ActualStart), cmp.Or(axis.Moment(w.Given.StatusDate), w.Baseline.Start[j]))
}

// keepExactDate keeps a date that is not a whole minute. With several calendars a limit is read as
// a date, which has no finer part.
func (w *writer) keepExactDate(exact exactTimes, key string, date time.Time) {
	if len(w.Given.Calendars) == 0 && !date.IsZero() {
		exact.keep(key, w.CalendarOf("").Between(w.origin, date))
	}
}

func (w *writer) addAssignments(j int, out *task, worked, left project.Decimal) {
	uses := w.Tasks[j].Uses
	for _, id := range slices.Sorted(maps.Keys(uses)) {
		work := func(minutes project.Decimal) string {
			return formatMinutes(draft.Scale(minutes, int64(uses[id]), int64(project.One)))
		}
		a := assignment{
			UID: uid(len(w.doc.Assignments)), TaskUID: out.UID, ResourceUID: uid(w.resources[id]),
			Start: out.Start, Finish: out.Finish, Units: uses[id].String(), Work: work(left), RemainingWork: work(left),
		}
		if worked > 0 && left > 0 { // with none left, actual work would say that the resource is free
			a.Start = formatDate(axis.Moment(w.Tasks[j].ActualStart))
			a.ActualWork = work(worked)
			a.Work = work(worked + left)
		}
		w.doc.Assignments = append(w.doc.Assignments, a)
	}
}

// links returns the links and the sequence arcs into task j. MS Project allows
// one link for a pair of tasks, so a link that another implies is left out.
func (w *writer) links(j int, exact exactTimes) (links []link) {
	all := slices.Clone(w.into[j])
	for _, i := range w.After[j] {
		all = append(all, project.Link{From: w.Tasks[i].ID, Type: project.FS})
	}
	slices.SortStableFunc(all, func(a, b project.Link) int {
		return cmp.Or(cmp.Compare(w.Index[a.From], w.Index[b.From]), cmp.Compare(w.gap(b, j), w.gap(a, j)), cmp.Compare(strength(b), strength(a)))
	})
	var kept []project.Link // from the latest predecessor
	for _, l := range all {
		if len(kept) > 0 && kept[0].From != l.From {
			kept = kept[:0]
		}
		if !slices.ContainsFunc(kept, func(other project.Link) bool { return w.implies(other, l, j) }) {
			if len(kept) == 1 {
				w.warnings.Warn(draft.RepeatedPair, "%s to %s", w.Tasks[w.Index[l.From]].Label(), w.Tasks[j].Label())
			}
			kept = append(kept, l)
			links = append(links, w.link(l, j, exact))
		}
	}
	return links
}

// link writes a lag on the clock as elapsed. MS Project counts any other on the successor's
// calendar, so it gets the length there that it has in the baseline.
func (w *writer) link(l project.Link, j int, exact exactTimes) link {
	i := w.Index[l.From]
	lag := l.Lag
	format := w.formatCode()
	out := link{PredecessorUID: uid(i), Type: strconv.Itoa(slices.Index(linkTypes(), l.Type)), CrossProject: "0"}
	key := lagKey(out)
	own := w.CalendarOf(l.Calendar)
	successors := w.CalendarOf(w.Given.Tasks[j].Calendar)
	switch {
	case lag == 0 || own == successors || own.SameFrom(successors.Calendar, 0):
	case own.NeverStops():
		format++
	default:
		from := w.Baseline.Finish[i]
		if strength(l) == 0 {
			from = cmp.Or(axis.Moment(w.Tasks[i].ActualStart), w.Baseline.Start[i])
		}
		from = cmp.Or(from, axis.Moment(w.Given.StatusDate), w.origin)
		until, _ := own.Add(from, int64(lag))
		lag = successors.Between(from, cmp.Or(until, from)) / project.One * project.One
		exact[key] = lag
		exact[key+ownMinutes] = l.Lag
		exact[key+onCalendar], _ = project.ParseDecimal(w.calendars[l.Calendar]) // a UID of ours
	}
	exact.keep(key, lag)
	out.LinkLag, out.LagFormat = strconv.FormatInt(int64(lag/(project.One/10)), 10), strconv.Itoa(format)
	return out
}

// implies reports whether link a into task j makes b needless. Both leave the same task, and a has no smaller gap.
func (w *writer) implies(a, b project.Link, j int) bool {
	i := w.Index[a.From]
	on := w.Given.Tasks[j].Calendar
	counts := func(l project.Link) bool { return l.Lag == 0 || l.Calendar == on }
	if w.Given.Tasks[i].Calendar == on && counts(a) && counts(b) {
		return strength(a) >= strength(b)
	}
	return strength(a) == handsOver && b.Lag <= 0
}

// gap returns the least minutes that a link puts between two starts, if all count on one calendar.
func (w *writer) gap(l project.Link, to int) project.Decimal {
	gap := l.Lag
	if strength(l) > 0 {
		gap += w.minutes(w.Project, w.Tasks[w.Index[l.From]].Duration)
	}
	if l.Type == project.FF || l.Type == project.SF {
		gap -= w.minutes(w.Project, w.Tasks[to].Duration)
	}
	return gap
}

// The strengths of a link above 0: it passes an overrun on, or it also hands resources over.
const passesOverrun, handsOver = 1, 2

// strength orders links. One implies those with no greater gap and strength.
func strength(l project.Link) int {
	switch {
	case l.Type == project.FS && l.Lag >= 0:
		return handsOver
	case l.Type == project.FS || l.Type == project.FF:
		return passesOverrun
	}
	return 0
}

// keep notes a time that is not whole minutes.
func (times exactTimes) keep(key string, minutes project.Decimal) {
	if minutes%project.One != 0 {
		times[key] = minutes
	}
}

func (times exactTimes) String() string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(times)) {
		pairs = append(pairs, fmt.Sprintf("%s=%v", key, times[key]))
	}
	return strings.Join(pairs, " ")
}
