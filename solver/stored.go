package solver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A finish is far later than the file's own if it is later by more than a week, and
// by more than one part in farShare of the time that the file gives the open work.
const (
	day      = 24 * 60 * 60 // seconds
	farSlip  = 7 * day
	farShare = 5
)

// compareWithFile returns a warning, with the cause, if the order of work in g ends far
// later than the file's own dates although nothing overruns and nothing is buffered.
// The project must have a calendar.
func (s *solver) compareWithFile(g *layered.Graph) []project.Warning {
	var stored []int
	var from, theirs time.Time
	for j := range s.resolved.Tasks {
		if t := &s.resolved.Tasks[j]; !t.StoredFinish.IsZero() {
			if first := cmp.Or(t.StoredStart, t.StoredFinish); stored == nil || first.Before(from) {
				from = first
			}
			if t.StoredFinish.After(theirs) {
				theirs = t.StoredFinish
			}
			stored = append(stored, j)
		}
	}
	if stored == nil {
		return nil
	}
	ours := s.longestChain(g, stored)
	if slip := ours.finish.Unix() - theirs.Unix(); slip <= max(farSlip, (theirs.Unix()-from.Unix())/farShare) {
		return nil
	}
	cause, remedy := s.blame(g, stored, ours, theirs)
	return []project.Warning{{Code: "later-than-file", Count: 1, Advice: remedy, Message: fmt.Sprintf(
		"with no overrun the work ends on %s, but the file's own dates end on %s: %s", lastDay(ours.finish), lastDay(theirs), cause)}}
}

// lastDay returns the day that a finish belongs to. A midnight ends the day before.
func lastDay(finish time.Time) string { return finish.Add(-time.Second).Format(time.DateOnly) }

// blame names what adds most to the file's finish: its own links and dates, the promises of an
// earlier plan, or the order of work.
func (s *solver) blame(g *layered.Graph, stored []int, ours chain, theirs time.Time) (cause string, remedy advice.Advice) {
	plain := s.withoutPromises()
	links := plain.longestChain(layered.Links(plain.c), stored)
	promised := s.longestChain(layered.Links(s.c), stored)
	byLinks := links.finish.Unix() - theirs.Unix()
	byPromises := promised.finish.Unix() - links.finish.Unix()
	byOrder := ours.finish.Unix() - promised.finish.Unix()
	cause = "the links and dates alone give " + lastDay(links.finish) + ", "
	switch {
	case byLinks >= max(byPromises, byOrder):
		return cause + "and " + plain.blameRule(links), remedy
	case byPromises >= byOrder:
		t := &s.resolved.Tasks[promised.path[0]]
		return cause + fmt.Sprintf("and the earlier plan's promise holds task %s back until %s; solving afresh drops the promises",
			t.Label(), s.resolved.FormatStart(t.Release)), remedy
	case byPromises > 0:
		cause += "with the earlier plan's promises " + lastDay(promised.finish) + ", "
	}
	wait, remedy := s.blameResource(g, ours)
	return cause + "and " + wait, remedy
}

// withoutPromises returns s with the releases of the project as given, to which re-planning adds the promises.
func (s *solver) withoutPromises() *solver {
	resolved, err := s.given.Resolve(s.opts.Assumptions)
	if err != nil {
		return s
	}
	c, err := project.Compile(resolved)
	if err != nil {
		return s
	}
	return &solver{given: s.given, opts: s.opts, resolved: resolved, c: c}
}

// A chain is the longest path to any of some tasks when nothing overruns.
type chain struct {
	times  *layered.Times
	path   []int
	finish time.Time
}

func (s *solver) longestChain(g *layered.Graph, tasks []int) chain {
	times := g.From(0, s.c.Release)
	last := slices.MaxFunc(tasks, func(i, j int) int { return cmp.Compare(times.WorstFinish(i), times.WorstFinish(j)) })
	finish, _ := s.resolved.FinishDate(s.c.Time(times.WorstFinish(last)))
	return chain{times, times.Moving(last).Path, finish}
}

// blameRule names the step of a chain of links at which it loses most against the stored dates.
func (s *solver) blameRule(c chain) string {
	var rule string
	var slip, most int64
	step := func(ours, theirs time.Time, cause func() string) {
		if theirs.IsZero() {
			return
		}
		lost := ours.Unix() - theirs.Unix() - slip
		slip += lost
		if lost > most {
			most = lost
			rule = cause()
		}
	}
	for at, j := range c.path {
		t := &s.resolved.Tasks[j]
		start, _ := s.resolved.StartDate(s.c.Time(c.times.WorstStart(j)))
		finish, _ := s.resolved.FinishDate(s.c.Time(c.times.WorstFinish(j)))
		step(start, t.StoredStart, func() string { return s.holder(c.path[:at], j) })
		step(finish, t.StoredFinish, func() string { return longerThanStored(t, finish) })
	}
	return fmt.Sprintf("%s of the difference arise where %s", phrase.Count((most+day/2)/day, "day"), rule)
}

func longerThanStored(t *project.Task, finish time.Time) string {
	work := "task " + t.Label()
	if t.Remaining != nil {
		work = "the remaining duration of " + work
	}
	return fmt.Sprintf("%s takes longer on its calendar than in the file: until %s, not %s", work, lastDay(finish), lastDay(t.StoredFinish))
}

// holder says what sets the start of task j, which ends the given path.
func (s *solver) holder(path []int, j int) string {
	t := &s.resolved.Tasks[j]
	if len(path) > 0 {
		from := &s.resolved.Tasks[path[len(path)-1]]
		var kinds []string
		for _, l := range s.resolved.Links {
			if l.From == from.ID && l.To == t.ID && !slices.Contains(kinds, string(l.Type)) {
				kinds = append(kinds, string(l.Type))
			}
		}
		return fmt.Sprintf("the %s link from %s holds task %s back", strings.Join(kinds, " or "), from.Label(), t.Label())
	}
	return fmt.Sprintf("%s holds task %s back until %s", s.releaser(j), t.Label(), s.resolved.FormatStart(t.Release))
}

// releaser says what gives task j its release.
func (s *solver) releaser(j int) string {
	p := s.resolved
	now := axis.Moment(p.StatusDate)
	cause := "the status date"
	if p.StatusDate == "" {
		cause = "the last actual date, for want of a status date,"
		for k := range p.Tasks {
			now = worktime.Later(now, axis.Moment(cmp.Or(p.Tasks[k].ActualFinish, p.Tasks[k].ActualStart)))
		}
	}
	if origin := axis.Moment(p.Calendar.Start); origin.After(now) {
		now = origin
		cause = "the project's start"
	}
	release, _ := p.StartDate(p.Tasks[j].Release)
	own := axis.Days(cmp.Or(p.Calendars[p.Tasks[j].Calendar], p.Calendar))
	if own.Worked(release) <= own.Worked(now) {
		return cause
	}
	return "its release date, or a link from work that has begun,"
}

// blameResource names the resource for which the tasks of a chain wait longest. The
// wait at a sequence arc is the length of the task, or period, that it comes from.
func (s *solver) blameResource(g *layered.Graph, c chain) (cause string, remedy advice.Advice) {
	work := make([]float64, len(s.c.Capacity)) // in times the capacity
	for j, uses := range s.c.Uses {
		for _, use := range uses {
			work[use.Resource] += float64(s.c.Duration[j]) * float64(use.Amount) / float64(s.c.Capacity[use.Resource])
		}
	}
	wait, waiting := make([]int64, len(work)), make([]int, len(work))
	for at := 1; at < len(c.path); at++ {
		i, j := c.path[at-1], c.path[at]
		added := g.In(j)[len(s.c.In[j]):]
		k := busiestShared(s.c.Uses[i], s.c.Uses[j], work)
		if k >= 0 && slices.ContainsFunc(added, func(a project.Arc) bool { return a.From == i }) {
			wait[k] += 1 + c.times.WorstFinish(i) - c.times.WorstStart(i)
			waiting[k]++
		}
	}
	if len(wait) == 0 || slices.Max(wait) == 0 {
		return "the rest comes from the order of work that the plan adds to them", advice.Advice{}
	}
	k := slices.Index(wait, slices.Max(wait))
	r := s.resolved.Resources[k]
	options := advice.New("{}", advice.NoResources)
	if leastCapacity(s.fitted().Resources[k]) > leastCapacity(r) {
		options = advice.New("{} or {}", advice.FitCapacities, options)
	}
	capacity := "whose capacity is " + r.Capacity.String()
	if first := c.path[0]; s.c.Dated.IsPeriod(first) && s.c.Uses[first][0].Resource == k {
		capacity, _ = s.periodText(axis.Of(s.resolved), first)
		capacity = "since " + capacity
	}
	remedy = advice.New("if the capacities are placeholders, use {}", options).Offering(advice.Capacity.For(r.ID, ""))
	return fmt.Sprintf("the rest is waiting for resources, most of all for %s (%s on the longest chain), %s; %v",
		r.ID, phrase.Count(waiting[k], "task"), capacity, remedy), remedy
}

func leastCapacity(r project.Resource) project.Decimal {
	least := r.Capacity
	if r.Periods != nil {
		for _, period := range *r.Periods {
			least = min(least, period.Capacity)
		}
	}
	return least
}

// busiestShared returns the resource with the most work among those in both lists, or -1.
func busiestShared(a, b []project.Use, work []float64) int {
	busiest := -1
	for _, use := range a {
		k := use.Resource
		if slices.ContainsFunc(b, func(other project.Use) bool { return other.Resource == k }) && (busiest < 0 || work[k] > work[busiest]) {
			busiest = k
		}
	}
	return busiest
}
