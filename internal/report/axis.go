package report

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A tick is a labelled time on an axis.
type tick struct {
	At    exact  `json:"at"`
	Label string `json:"label"`
}

// tickLevels returns ever finer sets of ticks from 0 to end, for a chart that zooms.
func (c clock) tickLevels(end int64) [][]tick {
	var levels [][]tick
	for most := 4; most <= 1024; most += most / 2 {
		ticks := c.ticks(0, max(end, 1), most)
		if len(levels) == 0 || len(ticks) > len(levels[len(levels)-1]) {
			levels = append(levels, ticks)
		}
	}
	return levels
}

// ticks returns round times from first to last: as many as it can, up to most.
func (c clock) ticks(first, last int64, most int) []tick {
	from, fromOK := c.p.StartDate(project.Decimal(first))
	to, toOK := c.p.StartDate(project.Decimal(last))
	if c.axis != nil && fromOK && toOK {
		for _, step := range dateSteps() {
			if ticks, fit := c.dateTicks(step, from, to, most); fit {
				return ticks
			}
		}
	}
	ticks := []tick{}
	step := roundStep((last-first)/int64(most) + 1)
	for at := (first + step - 1) / step * step; at <= last; at += step {
		ticks = append(ticks, tick{exact(at), project.Decimal(at).String()})
	}
	return ticks
}

// plotTicks returns the finest ticks of a plot whose labels do not collide. As on every axis, a
// day's tick stands where that day begins, with its label to the right.
func (c clock) plotTicks(w window) (ticks []plotTick) {
	for most := 7; most >= 2; most-- {
		ticks = nil
		for _, t := range c.ticks(max(w.left, 0), w.right, most) {
			ticks = append(ticks, plotTick{w.x(int64(t.At)), t.Label})
		}
		if !collide(ticks) {
			break
		}
	}
	const rightEdge = 103 // with the plot's margin
	return slices.DeleteFunc(ticks, func(t plotTick) bool { return t.labelEnd() > rightEdge })
}

// A plotTick is placed in percent of a plot's size.
type plotTick struct {
	At    float64
	Label string
}

func (t plotTick) labelEnd() float64 {
	const letterWidth = 1.5
	return t.At + letterWidth*float64(len(t.Label))
}

func collide(ticks []plotTick) bool {
	for k := 1; k < len(ticks); k++ {
		if ticks[k].At < ticks[k-1].labelEnd() {
			return true
		}
	}
	return false
}

// roundStep returns the least of 1, 2, 5, 10, 20, ... that is at least size.
func roundStep(size int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, factor := range []int64{1, 2, 5} {
			if factor*power >= size {
				return factor * power
			}
		}
	}
}

// A dateStep is the distance between ticks on a calendar. One count is set.
type dateStep struct {
	hours, days, months int
	layout              string
}

// dateSteps lists the steps from the finest.
func dateSteps() []dateStep {
	const hour, day, month, year = "2 Jan 15:04", "2 Jan", "Jan 2006", "2006"
	return []dateStep{
		{hours: 1, layout: hour}, {hours: 4, layout: hour},
		{days: 1, layout: day}, {days: 2, layout: day}, {days: 7, layout: day}, {days: 14, layout: day},
		{months: 1, layout: month}, {months: 2, layout: month}, {months: 3, layout: month}, {months: 6, layout: month},
		{months: 12, layout: year}, {months: 24, layout: year}, {months: 60, layout: year}, {months: 120, layout: year},
	}
}

// floor returns a round date for the step, no later than t.
func (s dateStep) floor(t time.Time) time.Time {
	day := worktime.DayOf(t)
	switch {
	case s.months > 0:
		months := (12*t.Year() + int(t.Month()) - 1) / s.months * s.months
		return time.Date(months/12, time.Month(months%12+1), 1, 0, 0, 0, 0, time.UTC)
	case s.days >= 7:
		return (day - day%7).Time() // day 0 is a Monday
	}
	return day.Time()
}

// dateTicks reports false if the step gives more ticks than most.
func (c clock) dateTicks(step dateStep, from, to time.Time, most int) (ticks []tick, fit bool) {
	const idleSteps = 50 // bounds the steps spent on time without work, for each tick
	origin := c.axis.Worked(c.axis.Origin)
	least := c.axis.Worked(from)
	ticks = []tick{}
	for date, steps := step.floor(from), 0; !date.After(to); steps++ {
		if worked := c.axis.Worked(date); worked >= least {
			shown := date
			if resumes, ok := c.axis.Start(worked); ok && step.months == 0 {
				shown = resumes // a Saturday stands where Monday begins
			}
			ticks = append(ticks, tick{exact((worked - origin) / c.axis.UnitMinutes), shown.Format(step.layout)})
			least = worked + 1
		}
		if len(ticks) > most || steps > idleSteps*most {
			return nil, false
		}
		date = date.AddDate(0, step.months, step.days).Add(time.Duration(step.hours) * time.Hour)
	}
	return ticks, true
}
