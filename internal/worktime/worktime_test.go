package worktime

import (
	"fmt"
	"testing"
	"time"
)

func TestCalendarAgreesWithCountingMinutes(t *testing.T) {
	c, err := Spec{
		Week:       map[string][]string{"mon": {"22:00-06:00"}, "tue": {"13:00-17:00", "08:00-12:00"}, "sun": {"00:00-00:00"}},
		Holidays:   []string{"2027-03-07..2027-03-08"},
		Exceptions: map[string][]string{"2027-03-12": {"09:00-09:30"}},
	}.Calendar()
	if err != nil {
		t.Fatal(err)
	}
	at := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)
	first := c.Worked(at)
	for worked := first; at.Day() < 15; at = at.Add(time.Minute) {
		if got := c.Worked(at); got != worked {
			t.Fatalf("at %v: %d, want %d", at, got, worked)
		}
		for _, p := range c.On(DayOf(at)) {
			if minute := at.Hour()*60 + at.Minute(); p.From <= minute && minute < p.To {
				start, _ := c.Start(worked)
				worked += Minute
				if finish, _ := c.Finish(worked); !start.Equal(at) || !finish.Equal(at.Add(time.Minute)) {
					t.Fatalf("the minute at %v runs from %v to %v", at, start, finish)
				}
			}
		}
	}
	if got, want := (c.Worked(at)-first)/Minute, int64(3*480+30+1440); got != want { // the holiday cancels Monday's night whole
		t.Errorf("%d minutes, want %d", got, want)
	}
}

func TestParseWeek(t *testing.T) {
	for text, want := range map[string]string{
		"mon-fri":                             "[0 480 480 480 480 480 0]",
		"Sun-Thu":                             "[480 480 480 480 480 0 0]",
		"sat-mon,wednesday":                   "[480 480 0 480 0 0 480]",
		"all 00:00-24:00":                     "[1440 1440 1440 1440 1440 1440 1440]",
		"mon,tue 7:00-12:00 13:00-18:00, sat": "[0 600 600 0 0 0 480]",
	} {
		week, err := ParseWeek(text, StandardHours())
		var minutes []int
		for _, hours := range week {
			minutes = append(minutes, hours.Minutes())
		}
		if err != nil || fmt.Sprint(minutes) != want {
			t.Errorf("%s: %v, %v; want %s", text, minutes, err, want)
		}
	}
}

func TestCombinedCalendarsAgreeWithEachMinute(t *testing.T) {
	read := func(s Spec) *Calendar {
		c, err := s.Calendar()
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	days := read(Spec{Holidays: []string{"2027-03-02"}, Exceptions: map[string][]string{"2027-03-06": {"05:00-09:00"}}})
	late := read(Spec{Week: map[string][]string{"mon": {"11:00-09:00"}, "fri": {"16:30-06:00"}}, Holidays: []string{"2027-03-08"}})
	both, _ := new(Joiner).Intersection(days, late)
	either := Union(days, late)
	for at := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC); at.Day() < 17; at = at.Add(time.Minute) {
		works := func(c *Calendar) bool { return c.Worked(at.Add(time.Minute)) > c.Worked(at) }
		if works(both) != (works(days) && works(late)) || works(either) != (works(days) || works(late)) {
			t.Fatalf("at %v", at)
		}
	}
	if days.CoversSince(both) != 0 || either.CoversSince(late) != 0 || days.CoversSince(late) != Never {
		t.Error("CoversSince disagrees")
	}
	if got := days.CoversSince(read(Spec{})).String(); got != "2027-03-03" {
		t.Errorf("the standard week is covered since %s", got)
	}
	sundays := read(Spec{Week: map[string][]string{"sun": {"08:00-12:00"}}})
	if shared, err := new(Joiner).Intersection(days, sundays); shared != nil || err != nil {
		t.Error("weekdays and Sundays share working time")
	}
}
