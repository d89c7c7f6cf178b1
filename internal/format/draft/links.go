package draft

import (
	"cmp"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// The links of a summary are copied to each of its tasks, unless it has more
// than fewTasks of them and that would make more than manyLinks. Then they pass
// through one added milestone, a gate, which has the same effect.
const (
	fewTasks  = 4
	manyLinks = 400
)

// A side is the start or the finish of a row, as the source or the target of links.
type side struct {
	row            int
	target, finish bool
}

func fromFinish(t project.LinkType) bool { return t == project.FS || t == project.FF }
func toFinish(t project.LinkType) bool   { return t == project.FF || t == project.SF }

func (l *Link) sides() (source, target side) {
	return side{l.From, false, fromFinish(l.Type)}, side{l.To, true, toFinish(l.Type)}
}

// An arc is a link between two tasks.
type arc struct {
	from, to int
	kind     project.LinkType
	lag      project.Decimal
	calendar *Calendar // in force
	place    string
}

// A linker passes links down the outline.
type linker struct {
	*builder
	into  [][]*Link      // by successor
	load  map[side]int   // the tasks at the far ends of a side's links
	ends  map[side][]int // the tasks that stand for a side
	arcs  []arc
	tried int
}

func (b *builder) addLinks() error {
	l := &linker{builder: b, into: make([][]*Link, len(b.Rows)), load: map[side]int{}, ends: map[side][]int{}}
	for k := range b.Links {
		link := &b.Links[k]
		link.Type = cmp.Or(link.Type, project.FS)
		l.into[link.To] = append(l.into[link.To], link)
		source, target := link.sides()
		l.load[source] += b.nodes[link.To].tasks()
		l.load[target] += b.nodes[link.From].tasks()
	}
	for k := range b.Links {
		if err := l.passDown(&b.Links[k]); err != nil {
			return err
		}
	}
	added := map[project.Link]bool{}
	for _, a := range b.followProgress(b.gateMilestones(b.dropPastLoops(l.arcs))) {
		link := project.Link{From: b.project.Tasks[a.from].ID, To: b.project.Tasks[a.to].ID, Type: a.kind, Lag: a.lag}
		if a.lag != 0 && b.progress(a.to) != Finished {
			link.Calendar = b.nameOf(a.calendar)
		}
		b.waits[a.to] = b.waits[a.to] || !b.fromPast(a)
		if !added[link] {
			added[link] = true
			link.Place = a.place
			b.project.Links = append(b.project.Links, link)
		}
	}
	return nil
}

func (l *linker) passDown(link *Link) error {
	from, to := &l.Rows[link.From], &l.Rows[link.To]
	nested := l.holds(link.From, link.To) || l.holds(link.To, link.From)
	switch {
	case l.nodes[link.From].tasks() == 0 || l.nodes[link.To].tasks() == 0:
		l.Warn(LostLink, "%s to %s", from.Label(), to.Label())
		return nil
	case nested && l.hasFinished(link.To):
		l.Warn(PastLoop, "%s to %s", from.Label(), to.Label())
		return nil
	case nested && link.From != link.To:
		return to.Errorf("the link from %s forms a cycle, since one of the two is a summary of the other", from.Label())
	case nested:
		return to.Errorf("%w", &project.CycleError{Tasks: []string{to.Label()}})
	}
	source, target := link.sides()
	lag, calendar := l.lag(link)
	sources, targets := l.tasksAt(source), l.tasksAt(target)
	l.tried += len(sources) * len(targets)
	if l.tried > 2*limits.Links {
		return errTooManyLinks()
	}
	for _, i := range sources {
		for _, j := range targets {
			l.arcs = append(l.arcs, arc{i, j, link.Type, lag, calendar, link.Place})
		}
	}
	return nil
}

// lag returns the minutes of a link's lag, and the calendar in force for them.
func (l *linker) lag(link *Link) (project.Decimal, *Calendar) {
	from := &l.Rows[link.From]
	lag := link.Lag
	calendar := link.Calendar
	if lag.Percent {
		lag = Span{Amount: percentOf(from.Duration.Amount, lag.Amount), Elapsed: lag.Elapsed || from.Duration.Elapsed}
	}
	if lag.Elapsed {
		calendar = l.clock
	}
	if lag.Elapsed && lag.Amount != 0 && l.project.Calendar == nil {
		l.Warn(ElapsedLag, "%s to %s", from.Label(), l.Rows[link.To].Label())
	}
	calendar = l.inForce(calendar)
	return l.counted(lag.Amount, calendar), calendar
}

// HoldByLink makes a constraint of a link into row k from something that the plan does not move, at the
// dates that are stored for it. It does nothing without the date that the link leaves from.
func (d *Draft) HoldByLink(k int, l Link, start, finish time.Time) {
	kind := cmp.Or(l.Type, project.FS)
	on := cmp.Or(l.Calendar, d.Calendar)
	from := (&Row{Start: start, Finish: finish}).date(fromFinish(kind))
	if from.IsZero() || on == nil || l.Lag.Percent {
		return
	}
	if l.Lag.Elapsed {
		on = &Calendar{Calendar: worktime.NonStop()}
	}
	if date, ok := on.Add(from, int64(l.Lag.Amount)); ok {
		bound := StartFrom
		if toFinish(kind) {
			bound = FinishFrom
		}
		d.Rows[k].Constraints = append(d.Rows[k].Constraints, Constraint{Bound: bound, Date: date})
	}
}

func (r *Row) date(finish bool) time.Time {
	if finish {
		return r.Finish
	}
	return r.Start
}

// tasksAt returns the tasks that take the links of a side.
func (l *linker) tasksAt(s side) []int {
	n := l.nodes[s.row]
	r := &l.Rows[s.row]
	if !n.summary {
		return []int{n.first}
	}
	if tasks, known := l.ends[s]; known {
		return tasks
	}
	var tasks []int
	if !s.target && !s.finish {
		first, certain := l.firstTask(s.row, l.into)
		tasks = []int{first}
		if !certain {
			l.WarnOf(SummaryStart, r)
		}
	} else {
		for j := n.first; j < n.last; j++ {
			tasks = append(tasks, j)
		}
	}
	if s.target && s.finish && len(tasks) > 1 {
		l.WarnOf(SummaryFinish, r)
	}
	if len(tasks) > fewTasks && l.load[s] > 1 && l.load[s]*len(tasks) > manyLinks {
		tasks = []int{l.gate(s, tasks)}
	}
	l.ends[s] = tasks
	return tasks
}

func (l *linker) gate(s side, tasks []int) int {
	r := &l.Rows[s.row]
	suffix := "start"
	kind := project.FS
	if s.finish && s.target {
		suffix = "earliest-finish"
		kind = project.FF
	} else if s.finish {
		suffix = "finish"
	}
	gate := l.addMilestone(r.ID+"."+suffix, cmp.Or(r.Name, r.ID)+": "+suffix, r.Place)
	for _, j := range tasks {
		if s.target {
			l.arcs = append(l.arcs, arc{from: gate, to: j, kind: kind, place: r.Place})
		} else {
			l.arcs = append(l.arcs, arc{from: j, to: gate, kind: kind, place: r.Place})
		}
	}
	return gate
}
