package solver

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/phrase"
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
	links := s.longestChain(layered.Links(s.c), stored)
	cause := "the links and dates alone give " + links.finish.Format(time.DateOnly) + ", and "
	var remedy advice.Advice
	if links.finish.Unix()-theirs.Unix() >= ours.finish.Unix()-links.finish.Unix() {
		cause += s.blameRule(links)
	} else {
		var wait string
		wait, remedy = s.blameResource(g, ours)
		cause += wait
	}
	return []project.Warning{{Code: "later-than-file", Count: 1, Advice: remedy, Message: fmt.Sprintf(
		"with no overrun the work ends on %s, but the file's own dates end on %s: %s",
		ours.finish.Format(time.DateOnly), theirs.Format(time.DateOnly), cause)}}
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
		if slip += lost; lost > most {
			most, rule = lost, cause()
		}
	}
	for at, j := range c.path {
		t := &s.resolved.Tasks[j]
		start, _ := s.resolved.StartDate(s.c.Time(c.times.WorstStart(j)))
		finish, _ := s.resolved.FinishDate(s.c.Time(c.times.WorstFinish(j)))
		step(start, t.StoredStart, func() string { return s.holder(c.path[:at], j) })
		step(finish, t.StoredFinish, func() string { return "task " + t.Label() + " takes longer on its calendar than in the file" })
	}
	return fmt.Sprintf("%s of the difference arise where %s", phrase.Count(most/day, "day"), rule)
}

// holder says what sets the start of task j, which ends the given path.
func (s *solver) holder(path []int, j int) string {
	t := &s.resolved.Tasks[j]
	if len(path) > 0 {
		from := &s.resolved.Tasks[path[len(path)-1]]
		at := slices.IndexFunc(s.resolved.Links, func(l project.Link) bool { return l.From == from.ID && l.To == t.ID })
		return fmt.Sprintf("the %s link from %s holds task %s back", s.resolved.Links[at].Type, from.Label(), t.Label())
	}
	cause := "its release date, or a link from work that has begun,"
	if status := s.resolved.StatusDate; status != "" && t.StoredStart.Before(axis.Moment(status)) {
		cause = "the status date"
	} else if t.Release == 0 {
		cause = "the project's start"
	}
	return fmt.Sprintf("%s holds task %s back until %s", cause, t.Label(), s.resolved.FormatStart(t.Release))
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
		if k := busiestShared(s.c.Uses[i], s.c.Uses[j], work); k >= 0 && slices.ContainsFunc(added, func(a project.Arc) bool { return a.From == i }) {
			wait[k], waiting[k] = wait[k]+1+c.times.WorstFinish(i)-c.times.WorstStart(i), waiting[k]+1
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
