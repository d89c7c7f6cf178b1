package project

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// onCalendars returns a project that starts on Monday 2027-03-01, with a task on each of the named calendars.
func onCalendars(named ...*Calendar) *Project {
	p := &Project{Calendar: &Calendar{Start: "2027-03-01"}, Calendars: map[string]*Calendar{}, Tasks: []Task{{ID: "A"}}}
	for k, c := range named {
		name := fmt.Sprint("c", k)
		p.Calendars[name] = c
		p.Tasks = append(p.Tasks, Task{ID: name, Duration: One, Calendar: name})
	}
	return p
}

func TestLimitsOfCalendars(t *testing.T) {
	day := func(k int) string { return time.Date(2027, 3, 1+k, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) }
	minutes := func(count int) (periods []string) { // within the standard morning
		for k := range count {
			periods = append(periods, fmt.Sprintf("%02d:%02d-%02[1]d:%02[3]d", 8+k/30, 2*k%60, 2*k%60+1))
		}
		return periods
	}
	copies := func(count int, c func() *Calendar) *Project {
		var all []*Calendar
		for range count {
			all = append(all, c())
		}
		return onCalendars(all...)
	}
	for want, build := range map[string]func(more int) *Project{
		"calendars: the exceptions of those in use make 2000100 shifts": func(more int) *Project {
			return onCalendars(&Calendar{Exceptions: map[string][]string{day(0) + ".." + day(19_999+more): minutes(100)}})
		},
		"calendars: they have 8000100 shifts": func(more int) *Project {
			week := map[string][]string{"mon": minutes(100)}
			return onCalendars(&Calendar{Week: week, Holidays: []string{day(7 * (80_000 + more))}})
		},
		"calendars: 10 calendars with exceptions up to": func(more int) *Project {
			return copies(9, func() *Calendar {
				return &Calendar{Week: map[string][]string{"sat": minutes(1)}, Exceptions: map[string][]string{day(999_999 + more): minutes(2)}}
			})
		},
		"calendars: the time in which any of them works: its exceptions cover more": func(more int) *Project {
			early := func(first, last int) *Calendar {
				return &Calendar{Exceptions: map[string][]string{day(first) + ".." + day(last): {"05:00-18:00"}}}
			}
			return onCalendars(early(0, 99_999), early(100_000, 199_999+more))
		},
		`calendar "c999": the calendars have more shifts and holidays`: func(more int) *Project {
			p := copies(1000, func() *Calendar { // 10 shifts and 990 working weeks each
				return &Calendar{Holidays: []string{day(0) + ".." + day(7*495-1), day(7000) + ".." + day(7000+7*495-1)}}
			})
			if more > 0 {
				p.Calendars["c0"].Holidays = append(p.Calendars["c0"].Holidays, day(14_000))
			}
			p.Tasks = p.Tasks[:1]
			return p
		},
	} {
		if err := build(0).Validate(); err != nil {
			t.Errorf("at the limit of %q: %v", want, err)
		}
		if err := build(1).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFinishedWorkUsesNoCalendar(t *testing.T) {
	var named []*Calendar
	for range 100 {
		named = append(named, &Calendar{Holidays: []string{"2028-01-01..2500-01-01"}})
	}
	p := onCalendars(named...)
	if p.Validate() == nil {
		t.Error("a hundred calendars with centuries of holidays are in use")
	}
	for j := range p.Tasks[1:] {
		p.Tasks[1+j].Done = true
	}
	if err := p.Validate(); err != nil {
		t.Error(err)
	}
}
