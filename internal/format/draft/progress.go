package draft

import (
	"cmp"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// setProgress gives a task its actual and its stored dates. A project without a calendar has none.
func (b *builder) setProgress(t *project.Task, r *Row) {
	t.Done = r.Progress == Finished
	if b.project.Calendar == nil {
		return
	}
	format := func(date time.Time) string {
		if date.IsZero() {
			return ""
		}
		return worktime.FormatMoment(date)
	}
	switch r.Progress {
	case NotStarted:
		t.StoredStart, t.StoredFinish = r.Start, r.Finish
	case Started:
		t.ActualStart = format(r.Start)
		t.StoredStart = worktime.Later(r.Resume, b.now)
		t.StoredFinish = r.Finish
	case Finished:
		t.ActualStart, t.ActualFinish = format(r.Start), format(r.Finish)
		if !r.Finish.IsZero() && r.Finish.Before(r.Start) {
			t.ActualFinish = t.ActualStart
			if worktime.DayOf(r.Finish) != worktime.DayOf(r.Start) {
				b.Warn(UnclearProgress, "task %s finished before it started", r.Label())
			}
		}
	}
}

func (b *builder) progress(task int) Progress {
	if task >= len(b.rowOf) {
		return NotStarted
	}
	return b.Rows[b.rowOf[task]].Progress
}

// hasFinished reports whether all tasks of a row have.
func (b *builder) hasFinished(row int) bool {
	n := b.nodes[row]
	return !slices.ContainsFunc(b.rowOf[n.first:n.last], func(k int) bool { return b.Rows[k].Progress != Finished })
}

// fromPast reports whether an arc leaves from an end that lies in the past.
func (b *builder) fromPast(a arc) bool {
	return b.progress(a.from) == Finished || b.progress(a.from) == Started && !fromFinish(a.kind)
}

// fitToExpected returns the minutes left of a row that may have an expected finish. Work that
// has not begun keeps its duration, since the plan may move it, and so does work that is overdue.
func (b *builder) fitToExpected(r *Row, on *Calendar, left project.Decimal) project.Decimal {
	if r.Expected.IsZero() || b.project.Calendar == nil {
		return left
	}
	until := on.Between(worktime.Later(b.now, r.Resume), r.Expected)
	if r.Progress == Started && near(until, left, project.One) {
		return left
	}
	b.WarnOf(ExpectedFinish, r)
	if r.Progress == Started && until > 0 {
		return until
	}
	return left
}

// A router carries links past work that has begun. The project takes an end in the past to be a
// fixed date, so where such an end still has to pass a wait on, a milestone stands in for it.
type router struct {
	*builder
	// relays marks the tasks whose ends in the past pass a wait on to open work.
	relays map[int]bool
	// relayGates gives the milestone that stands in for those ends.
	relayGates map[int]int
	routed     []arc
}

// followProgress returns the arcs under the draft's Logic, with those of the milestones that it adds.
func (b *builder) followProgress(arcs []arc) []arc {
	r := &router{builder: b, relayGates: map[int]int{}}
	r.findRelays(arcs)
	for _, a := range arcs {
		if r.holdsFinish(a) {
			r.addFinishGate(a.to, a.place)
		}
	}
	for j, k := range b.rowOf {
		if b.progress(j) == Started && b.heldFinish(j, b.clock) > 0 {
			r.addFinishGate(j, b.Rows[k].Place)
		}
	}
	for _, a := range arcs {
		r.deliver(a)
		if gate, found := b.finishGates[a.from]; found && fromFinish(a.kind) && r.takesEffect(a) {
			a.from = gate
			r.deliver(a)
		} else if r.isRelayed(a) && r.takesEffect(a) {
			a.lag = r.lagLeft(a)
			a.from = r.relayGate(a.from)
			r.deliver(a)
		}
	}
	return r.routed
}

func (r *router) addFinishGate(j int, place string) {
	if _, found := r.finishGates[j]; !found {
		r.finishGates[j] = r.addGate(j, finishSuffix)
		r.routed = append(r.routed, arc{from: j, to: r.finishGates[j], kind: project.FS, place: place})
	}
}

func (r *router) isRelayed(a arc) bool { return r.relays[a.from] && r.fromPast(a) }

// takesEffect reports whether an arc from open work would hold anything back.
func (r *router) takesEffect(a arc) bool {
	switch r.progress(a.to) {
	case Finished:
		return r.relays[a.to]
	case Started:
		return toFinish(a.kind) || r.Logic != ProgressOverrides
	}
	return true
}

// holdsFinish reports whether an arc can keep started work from counting as finished.
func (r *router) holdsFinish(a arc) bool {
	return r.progress(a.to) == Started && toFinish(a.kind) && (!r.fromPast(a) || r.isRelayed(a) || r.lagLeft(a) > 0)
}

// lagLeft returns the part of the lag of an arc from the past that has not yet run.
func (r *router) lagLeft(a arc) project.Decimal {
	date := r.Rows[r.rowOf[a.from]].date(fromFinish(a.kind))
	if a.lag <= 0 || date.IsZero() || r.project.Calendar == nil {
		return max(a.lag, 0)
	}
	return max(a.lag-max(a.calendar.Between(date, r.now), 0), 0)
}

// findRelays marks the work that has begun, is held back itself, and has open work behind it.
func (r *router) findRelays(arcs []arc) {
	canRelay := func(j int) bool {
		return r.progress(j) == Finished && r.Logic == LogicRetained || r.progress(j) == Started && r.LagsFollowRemainder
	}
	holds := func(a arc) bool {
		return canRelay(a.to) && (r.progress(a.to) == Finished || !toFinish(a.kind) && r.Logic != ProgressOverrides)
	}
	var held, leading []int
	next, previous := map[int][]int{}, map[int][]int{}
	for j, k := range r.rowOf {
		if row := &r.Rows[k]; canRelay(j) && row.Progress == Started && !row.Resume.IsZero() && r.works[j].Between(r.now, row.Resume) > 0 {
			held = append(held, j)
		}
	}
	for _, a := range arcs {
		switch {
		case !r.fromPast(a) && holds(a):
			held = append(held, a.to)
		case !r.fromPast(a) || !canRelay(a.from):
			continue
		case holds(a):
			next[a.from] = append(next[a.from], a.to)
			previous[a.to] = append(previous[a.to], a.from)
		}
		if r.fromPast(a) && r.takesEffect(a) {
			leading = append(leading, a.from)
		}
	}
	relays, leads := reachable(held, next), reachable(leading, previous)
	for j := range relays {
		relays[j] = leads[j]
	}
	r.relays = relays
}

func reachable(from []int, next map[int][]int) map[int]bool {
	seen := map[int]bool{}
	for len(from) > 0 {
		j := from[len(from)-1]
		from = from[:len(from)-1]
		if !seen[j] {
			seen[j] = true
			from = append(from, next[j]...)
		}
	}
	return seen
}

// deliver adds an arc, at the milestone that stands in for its target if there is one.
func (r *router) deliver(a arc) {
	gate, hasGate := r.finishGates[a.to]
	switch progress := r.progress(a.to); {
	case progress == Started && toFinish(a.kind) && hasGate:
		a.to = gate
	case progress == NotStarted, r.fromPast(a):
	case progress == Started && r.Logic == ProgressOverrides:
		r.Warn(OutOfSequence, "%s to %s", r.project.Tasks[a.from].Label(), r.project.Tasks[a.to].Label())
		return
	case r.relays[a.to]:
		if progress == Started {
			r.routed = append(r.routed, a)
		}
		a.to = r.relayGate(a.to)
	}
	r.routed = append(r.routed, a)
}

// relayGate returns the milestone at which finished task j would be done in sequence, or at
// which the remainder of started task j can go on.
func (r *router) relayGate(j int) int {
	if gate, found := r.relayGates[j]; found {
		return gate
	}
	row := &r.Rows[r.rowOf[j]]
	if row.Progress == Finished {
		r.relayGates[j] = r.addGate(j, "in-sequence")
		return r.relayGates[j]
	}
	r.relayGates[j] = r.addGate(j, resumeSuffix)
	if gate := &r.project.Tasks[r.relayGates[j]]; r.project.Calendar != nil {
		gate.Calendar = r.register(r.works[j])
		gate.ReleaseDate = worktime.FormatMoment(worktime.Later(row.Resume, r.now))
	}
	return r.relayGates[j]
}

// These end the ids of the milestones at which started work counts as finished, and at which it goes on.
const finishSuffix, resumeSuffix = "finish", "resume"

func (b *builder) addGate(j int, suffix string) int {
	t := b.project.Tasks[j]
	return b.addMilestone(t.ID+"."+suffix, cmp.Or(t.Name, t.ID)+": "+suffix, t.Place)
}
