package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const standardWeek = "mon-fri"

// usualWeeks are those that stored dates are tried against, the likeliest first.
var usualWeeks = [...]string{standardWeek, "sun-thu", "mon-sat", "sat-thu", "all"}

// weekInName returns the week that a name such as "6 Day Workweek" or "7d/w" hints at, if any.
func weekInName(name string) string {
	parts := words(name)
	for k, word := range parts {
		unit := word[1:]
		if unit == "" && k+1 < len(parts) {
			unit = parts[k+1]
		}
		if at := strings.IndexByte("567", word[0]); at >= 0 && worktime.ParseUnit(unit) == worktime.InDays {
			return [...]string{standardWeek, "mon-sat", "all"}[at]
		}
	}
	return ""
}

// findWeeks gives each calendar that nothing defines the week that its tasks' dates show.
func (t dateReader) findWeeks() error {
	own := t.calendars.own
	rows := map[*draft.Calendar][]int{}
	for k, r := range t.Rows {
		if r.OfRisks != nil && r.Duration.Amount == 0 { // work that only a risk brings has one date, which shows no week
			continue
		}
		if !r.Start.IsZero() && !r.Finish.IsZero() && !r.Duration.Elapsed && r.LeftOut == "" && !t.mayHaveBegun(t.body[k]) {
			rows[cmp.Or(r.Calendar, own)] = append(rows[cmp.Or(r.Calendar, own)], k)
		}
	}
	if t.opts.Workdays == "" && t.calendars.ownDefinition.week == "" {
		d := t.calendars.ownDefinition
		d.week = t.calendars.shifts[""].week
		if d.week == "" {
			d.week = t.findWeek(rows[own], weekInName(t.calendars.ownName))
		}
		if err := t.assume(own, d, rows[own], func(d definition) (*draft.Calendar, error) { return d.flagged(t.opts) }); err != nil {
			return err
		}
	}
	for _, c := range t.calendars.undefined {
		d := definition{name: c.Name, week: cmp.Or(weekInName(c.Name), t.opts.Workdays, t.calendars.ownDefinition.week)}
		if shown, found := t.calendars.shifts[calendarKey(c.Name)]; found {
			d.week = shown.week
		} else if c.LongestDay() == worktime.StandardLengths().Day { // the durations have been read in its days
			d.week = t.findWeek(rows[c], weekInName(c.Name))
		}
		if err := t.assume(c, d, rows[c], t.calendars.second); err != nil {
			return err
		}
	}
	t.checkHours(own, rows[own], t.opts.Workdays == "" && t.calendars.ownDefinition.week == "")
	for _, c := range t.calendars.undefined {
		t.checkHours(c, rows[c], true)
	}
	t.calendars.undefined = nil
	return nil
}

// assume gives c the week of d and the days off that its rows show.
// It warns, unless that is just the usual week of a project that names none.
func (t dateReader) assume(c *draft.Calendar, d definition, rows []int, build func(definition) (*draft.Calendar, error)) error {
	found, err := build(d)
	if err != nil {
		return err
	}
	example := fmt.Sprintf("%s as %s", d.name, d.week)
	if daysOff := t.findDaysOff(found, rows); len(daysOff) > 0 {
		d.daysOff = append(slices.Clone(d.daysOff), daysOff...)
		example = example + " except " + strings.Join(daysOff, ",")
		found, err = build(d)
		if err != nil {
			return err
		}
	} else if c == t.calendars.own && t.calendars.ownName == "" && t.calendars.shifts[""].week == "" &&
		strings.HasPrefix(d.week, standardWeek) {
		example = ""
	}
	c.Calendar = found.Calendar
	if example != "" {
		t.note(draft.AssumedWeek, example)
	}
	return nil
}

// findDaysOff returns the days that open tasks skip. Such a day lies within two or more
// tasks, all longer than their durations, and one of them has no other days to skip.
func (t dateReader) findDaysOff(c *draft.Calendar, rows []int) (daysOff []string) {
	const longestTask = 400 // days; a longer one shows little, and would take long to walk through
	type stretch struct {
		first, last worktime.Day
		excess      int // in days
	}
	var stretches []stretch
	day := project.Decimal(c.LongestDay()) * project.One
	worked := map[worktime.Day]bool{}
	covered := map[worktime.Day]int{}
	for _, k := range rows {
		r := &t.Rows[k]
		excess := c.Between(r.Start, r.Finish) - r.Duration.Amount
		s := stretch{worktime.DayOf(r.Start), worktime.DayOf(r.Finish.Add(-time.Minute)), int(excess / day)}
		if !t.timed[k] || s.last-s.first > longestTask || s.excess < 0 {
			continue
		}
		worked[s.first] = true
		worked[s.last] = true
		stretches = append(stretches, s)
		for d := s.first; d <= s.last; d++ {
			worked[d] = worked[d] || s.excess == 0
			covered[d]++
		}
	}
	for _, s := range stretches {
		var skipped []string
		for d := s.first; d <= s.last && s.excess > 0; d++ {
			if !worked[d] && covered[d] > 1 && len(c.On(d)) > 0 {
				skipped = append(skipped, d.String())
			}
		}
		if len(skipped) == s.excess {
			daysOff = append(daysOff, skipped...)
		}
	}
	slices.Sort(daysOff)
	return slices.Compact(daysOff)
}

// findWeek returns the week that suits the rows. The expected one gives way only to
// one that suits most of them, and clearly more.
func (t dateReader) findWeek(rows []int, expected string) string {
	var stays []stay
	for _, k := range rows {
		stays = append(stays, stay{start: t.Rows[k].Start, finish: t.Rows[k].Finish})
	}
	hours := officeHours(stays)
	best := cmp.Or(expected, standardWeek)
	baseline := t.suited(rows, best+hours)
	most := baseline
	for _, week := range usualWeeks {
		const fewest = 5 // so few bare dates may miss a Friday by chance
		if strings.HasSuffix(week, "thu") && !t.has(fieldDuration) && len(rows) < fewest {
			continue
		}
		count := t.suited(rows, week+hours)
		plain := 5*count >= 3*len(rows) && 5*(count-baseline) >= len(rows)
		if count > most && (plain || !t.has(fieldDuration)) {
			best, most = week, count
		}
	}
	return best + hours
}

// suited counts the rows whose dates fall on working days of a week and are as far
// apart as their durations, with a bare finish as the last day or as the day after.
func (t dateReader) suited(rows []int, week string) int {
	c := calendarOfWeek(week)
	works := func(date time.Time) bool { return len(c.On(worktime.DayOf(date))) > 0 }
	var counts [2]int
	for _, k := range rows {
		r := &t.Rows[k]
		for days, finish := range [2]time.Time{r.Finish, r.Finish.AddDate(0, 0, -1)} {
			gap := c.Between(r.Start, finish) - r.Duration.Amount
			fits := t.timed[k] && max(gap, -gap) < project.Decimal(c.LongestDay())*project.One || !t.timed[k] && days == 0
			if fits && works(r.Start) && (works(finish.Add(-time.Minute)) || works(r.Finish.Add(-time.Minute))) {
				counts[days]++
			}
		}
	}
	return max(counts[0], counts[1])
}

// officeHours returns the hours of a day of eight, with a space in front, if most stays
// start and finish at its ends and they are not the standard ones.
func officeHours(stays []stay) string {
	const fewest, day, noon = 3, 8 * 60, 12 * 60
	usual := func(date func(stay) time.Time) int {
		var clocks []int
		for _, s := range stays {
			clocks = append(clocks, minuteOf(date(s)))
		}
		slices.Sort(clocks)
		if len(clocks) < fewest || clocks[len(clocks)/4] != clocks[len(clocks)*3/4] {
			return 0
		}
		return clocks[len(clocks)/2]
	}
	from := usual(func(s stay) time.Time { return s.start })
	to := usual(func(s stay) time.Time { return s.finish })
	switch {
	case from == 0 || from >= noon:
	case to-from == day:
		return " " + worktime.Period{From: from, To: to}.String()
	case to-from == day+60 && from != day && to > noon+60:
		return " " + strings.Join(worktime.Hours{{From: from, To: noon}, {From: noon + 60, To: to}}.Strings(), " ")
	}
	return ""
}

func calendarOfWeek(week string) *draft.Calendar {
	c, _ := definition{week: week}.flagged(project.ReadOptions{}) // our own weeks are valid
	return c
}

// checkHours warns of clock times at which a calendar does not work, if it is only assumed or
// if they give a task its length.
func (t dateReader) checkHours(c *draft.Calendar, rows []int, assumed bool) {
	off := func(moment time.Time) bool { return !isDayEnd(moment) && !touches(c, moment) }
	for _, k := range rows {
		r := &t.Rows[k]
		if !t.solved() && (assumed || !t.timed[k]) && r.Finish.After(r.Start) && (off(r.Start) || off(r.Finish)) {
			t.Warn(draft.OffHours, "task %s, from %s to %s", r.Label(), worktime.FormatMoment(r.Start), worktime.FormatMoment(r.Finish))
		}
	}
}
