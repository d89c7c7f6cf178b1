package project_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func ExampleCalendar() {
	p := &project.Project{Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01", Holidays: []string{"2027-03-08"}}}
	fmt.Println(p.FormatFinish(5 * project.One))
	fmt.Println(p.FormatStart(5 * project.One))
	fmt.Println(p.FormatStart(11 * project.One / 2))
	fmt.Println(p.ParseTime("2027-03-12"))
	// Output:
	// 2027-03-05
	// 2027-03-09
	// 2027-03-09 13:00
	// 9 <nil>
}

func TestCalendarDates(t *testing.T) {
	day := []string{"00:00-24:00"}
	nonstop := &project.Calendar{Start: "2027-03-01T06:00", Week: map[string][]string{"mon": day, "tue": day}}
	saturday := &project.Calendar{Start: "2027-03-06", Exceptions: map[string][]string{"2027-03-06": {"08:00-12:00"}}}
	for _, c := range []struct {
		calendar            *project.Calendar
		unit, time          string
		wantStart, wantDone string
	}{
		{nil, "day", "2.5", "2.5", "2.5"},
		{nonstop, "hour", "0", "2027-03-01 06:00", "2027-03-01 06:00"},
		{nonstop, "hour", "18", "2027-03-02", "2027-03-01"},
		{nonstop, "hours", "42", "2027-03-08", "2027-03-02"},
		{nonstop, "day", "1", "2027-03-02 06:00", "2027-03-02 06:00"},
		{saturday, "", "0.5", "2027-03-08", "2027-03-06"},
		{saturday, "minute", "480", "2027-03-08 13:00", "2027-03-08 12:00"},
		{saturday, "day", "999999999999", "999999999999", "999999999999"},
	} {
		p := &project.Project{Unit: c.unit, Calendar: c.calendar}
		at, _ := project.ParseDecimal(c.time)
		if start, finish := p.FormatStart(at), p.FormatFinish(at); start != c.wantStart || finish != c.wantDone {
			t.Errorf("%s %s: start %s, finish %s; want %s, %s", c.time, c.unit, start, finish, c.wantStart, c.wantDone)
		}
	}
}

func TestCalendarParseTime(t *testing.T) {
	dated := &project.Project{Unit: "hour", Calendar: &project.Calendar{Start: "2027-03-01"}}
	for _, c := range []struct {
		p          *project.Project
		text, want string
	}{
		{dated, "12.5", "12.5"}, {dated, "90d", "720"}, {dated, "1w 2d4h", "60"}, {dated, "-30m", "-0.5"},
		{dated, "2027-03-07", "40"}, {dated, "2027-03-02T15:30", "14.5"}, {dated, "2027-02-25", "-8"},
		{dated, "3ed", "elapsed"}, {dated, "soon", "is not a time"}, {dated, "3/1/27", "is not a date"}, {dated, "999999999999w", "too large"},
		{&project.Project{}, "4h", "0.5"}, {&project.Project{}, "2027-03-01", "--start-date"}, {
			&project.Project{Unit: "shift"}, "2d", "cannot be converted",
		},
	} {
		value, err := c.p.ParseTime(c.text)
		if err == nil && value.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, %v; want %s", c.text, value, err, c.want)
		}
	}
}

func TestCalendarFaults(t *testing.T) {
	for want, c := range map[string]*project.Calendar{
		"start: ":             {Start: "March"},
		"no working time":     {Start: "2027-03-01", Week: map[string][]string{}},
		"day of the week":     {Start: "2027-03-01", Week: map[string][]string{"lundi": {"08:00-12:00"}}},
		"is not a period":     {Start: "2027-03-01", Week: map[string][]string{"mon": {"08:00-25:00"}}},
		"more than the limit": {Start: "2027-03-01", Holidays: []string{"2027-01-01..9999-01-01"}},
		"minutes_per_day":     {Start: "2027-03-01", MinutesPerDay: 1441},
	} {
		p := &project.Project{Tasks: []project.Task{{ID: "A"}}, Calendar: c}
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzCalendar(f *testing.F) {
	f.Add("2027-03-01T13:00", "22:00-06:00", "2027-03-08..2027-03-09", "2d4h")
	f.Add("2027-03-01", "08:00-12:00", "2027-12-24", "2028-03-26T15:30")
	f.Fuzz(func(t *testing.T, start, period, holiday, text string) {
		p := &project.Project{
			Unit: "minute", Calendar: &project.Calendar{Start: start, Week: map[string][]string{"mon": {period}}, Holidays: []string{holiday}},
		}
		at, err := p.ParseTime(text)
		if date, ok := p.StartDate(at); err == nil && ok {
			if again, err := p.ParseTime(date.Format("2006-01-02T15:04:05.999999999")); err != nil || again != at {
				t.Errorf("%v is on %v, which is %v (%v)", at, date, again, err)
			}
		}
	})
}
