package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A crew is the working time of a set of resources on a task.
type crew struct {
	all  *Calendar // when they all work; nil if never
	some *Calendar // when at least one does; nil if never
}

// workOf returns the calendar in force for an open row, and the minutes of work left on it.
//
// In MS Project and P6 each resource does its share on its own calendar. A task here has one
// calendar, so it works when all of them do, for as long as the longest share takes: that is
// exact if their calendars are alike, and never ends too early. But where they never meet, or the
// stored dates show that they work apart, it lasts as stored on the time in which any works.
func (b *builder) workOf(r *Row) (*Calendar, project.Decimal, error) {
	left, start := r.Left()
	if r.Duration.Elapsed {
		return b.inForce(b.clock), left, nil
	}
	own := b.inForce(r.Calendar)
	members := b.resourceCalendars(r)
	if left == 0 || len(members) == 0 || len(members) == 1 && members[0] == own {
		return own, left, nil
	}
	c, err := b.crewOf(r.Calendar, members)
	if err != nil {
		return nil, 0, err
	}
	if c.some == nil {
		return nil, 0, fmt.Errorf("its calendar %s has no working time in common with that of its resources, %s", own.Name, members[0].Name)
	}
	share := longestShare(r.Uses)
	dated := !start.IsZero() && r.Finish.After(start)
	fits := func(on *Calendar, minutes project.Decimal) bool {
		return on != nil && dated && near(on.Between(start, r.Finish), minutes, project.One)
	}
	driver := slices.IndexFunc(r.Uses, func(use Use) bool { return use.Minutes > 0 && fits(c.all, use.Minutes) })
	switch {
	case fits(c.all, left), driver < 0 && c.all == c.some:
		return c.all, left, nil
	case driver >= 0:
		return c.all, r.Uses[driver].Minutes, nil
	case c.all != nil && (share == 0 || !dated) && !fits(c.some, left):
		return c.all, cmp.Or(share, left), nil
	case dated:
		left = c.some.Between(start, r.Finish)
	}
	b.WarnOf(ResourceCalendar, r)
	return c.some, left, nil
}

// Left returns the minutes of work left on an open row, and their stored start or zero.
func (r *Row) Left() (project.Decimal, time.Time) {
	if r.Progress == Started {
		return r.Remaining, r.Resume
	}
	return r.Duration.Amount, r.Start
}

// evenOut returns the length of a row as one piece of work that holds its resources
// throughout, and warns if the file has it otherwise.
func (b *builder) evenOut(r *Row, on *Calendar, left project.Decimal) project.Decimal {
	uneven := slices.ContainsFunc(r.Uses, func(use Use) bool { return use.Uneven || use.Minutes > 0 && use.Minutes < left-project.One })
	if _, start := r.Left(); r.Split && !start.IsZero() && on.Between(start, r.Finish) > left+project.One {
		left = on.Between(start, r.Finish)
		uneven = true
	}
	if uneven && left > 0 {
		b.WarnOf(UnevenWork, r)
	}
	return left
}

// longestShare returns the minutes of the use that lasts longest, or 0 if one is not known.
func longestShare(uses []Use) (longest project.Decimal) {
	for _, use := range uses {
		if use.Minutes == 0 && use.Amount > 0 {
			return 0
		}
		longest = max(longest, use.Minutes)
	}
	return longest
}

// resourceCalendars returns the calendars in force of the resources that a row follows, each
// once. A resource without one works whenever the row does.
func (b *builder) resourceCalendars(r *Row) (members []*Calendar) {
	if r.KeepsCalendar {
		return nil
	}
	for _, use := range r.Uses {
		if c := b.inForce(cmp.Or(b.Resources[use.Resource].Calendar, r.Calendar)); !slices.Contains(members, c) {
			members = append(members, c)
		}
	}
	return members
}

// crewOf joins the calendars of some resources, within that of a row if it has one.
func (b *builder) crewOf(within *Calendar, members []*Calendar) (*crew, error) {
	if within == nil && len(members) == 1 {
		return &crew{members[0], members[0]}, nil
	}
	slices.SortStableFunc(members, func(a, b *Calendar) int { return cmp.Compare(a.Name, b.Name) })
	key := fmt.Sprintf("%p", within)
	days := make([]*worktime.Calendar, len(members))
	names := make([]string, len(members))
	for k, c := range members {
		key += fmt.Sprintf(" %p", c)
		days[k] = c.Calendar
		names[k] = c.Name
	}
	if c := b.crews[key]; c != nil {
		return c, nil
	}
	if len(b.crews) >= limits.Calendars {
		return nil, fmt.Errorf("the resources' calendars combine in more ways than the limit of %d", limits.Calendars)
	}
	known := members
	limit := b.clock
	prefix := ""
	if within != nil {
		limit = b.inForce(within)
		known = append([]*Calendar{limit}, members...)
		prefix = limit.Name + " with "
	}
	shared := func(name string, days ...*worktime.Calendar) (*Calendar, error) {
		joint, err := b.joiner.Intersection(append(days, limit.Calendar)...)
		if joint == nil {
			return nil, err
		}
		if k := slices.IndexFunc(known, func(c *Calendar) bool { return joint.SameFrom(c.Calendar, b.first) }); k >= 0 {
			return known[k], nil
		}
		known = append(known, &Calendar{Name: prefix + name, Calendar: joint})
		return known[len(known)-1], b.derived.Add(joint)
	}
	all, err := shared(strings.Join(names, " and "), days...)
	if err != nil {
		return nil, err
	}
	union, err := b.joiner.Union(days...)
	if err != nil {
		return nil, err
	}
	some, err := shared(strings.Join(names, " or "), union)
	if err != nil {
		return nil, err
	}
	b.crews[key] = &crew{all, some}
	return b.crews[key], nil
}
