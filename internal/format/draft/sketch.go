package draft

import (
	"fmt"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A Sketch is a calendar that a file is still defining. One that has a base
// starts as a copy of it.
type Sketch struct {
	Week       worktime.Week
	exceptions map[worktime.Day]worktime.Hours
	base       *Calendar
	draft      *Draft
}

// Sketch begins a calendar. base may be nil.
func (d *Draft) Sketch(base *Calendar) *Sketch {
	s := &Sketch{exceptions: map[worktime.Day]worktime.Hours{}, base: base, draft: d}
	if base != nil {
		s.Week = base.Week()
	}
	return s
}

// Except gives each day from first to last the hours that on returns for it, if any.
func (s *Sketch) Except(first, last worktime.Day, on func(worktime.Day) (worktime.Hours, bool)) error {
	const mostDays = 25 * worktime.MaxExceptions // for all calendars of a file
	s.draft.exceptionDays += max(0, int(last-first)+1)
	if s.draft.exceptionDays > mostDays {
		return fmt.Errorf("the calendars' exceptions cover more than the limit of %d days", mostDays)
	}
	for day := first; day <= last && len(s.exceptions) <= worktime.MaxExceptions; day++ {
		if hours, applies := on(day); applies {
			s.exceptions[day] = hours
		}
	}
	if len(s.exceptions) > worktime.MaxExceptions {
		return fmt.Errorf("its exceptions cover more than the limit of %d days", worktime.MaxExceptions)
	}
	return nil
}

// Calendar completes the sketch. A week without work becomes the standard one.
func (s *Sketch) Calendar(name string) (*Calendar, error) {
	if s.Week.Minutes() == 0 {
		s.Week = worktime.StandardWeek()
		s.draft.Warn(AssumedCalendar, "calendar %s", name)
	}
	if s.base != nil {
		if len(s.exceptions) == 0 && s.Week.Equal(s.base.Week()) {
			return s.base, nil
		}
		for day, hours := range s.base.Exceptions {
			_, own := s.exceptions[day]
			if err := s.Except(day, day, func(worktime.Day) (worktime.Hours, bool) { return hours, !own }); err != nil {
				return nil, err
			}
		}
	}
	days, err := worktime.New(s.Week, s.exceptions)
	if err != nil {
		return nil, err
	}
	return &Calendar{Name: name, Calendar: days}, s.draft.Defined.Add(days)
}
