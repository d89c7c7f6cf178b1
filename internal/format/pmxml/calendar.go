package pmxml

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/xmldoc"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// readCalendar reads a week and its exceptions. A day that the week does not list is as in
// the base calendar, or else as in the standard week.
func readCalendar(s *draft.Sketch, calendar *xmldoc.Node) error {
	week := s.Week
	listed := false
	if week.Minutes() == 0 {
		week = worktime.StandardWeek()
	}
	for day := range calendar.Child("StandardWorkWeek").All("StandardWorkHours") {
		weekday, err := worktime.ParseWeekday(day.Value("DayOfWeek"))
		if err != nil {
			return fmt.Errorf("<DayOfWeek>: %w", err)
		}
		week[weekday], err = readHours(day)
		if err != nil {
			return err
		}
		listed = true
	}
	if listed && week.Minutes() > 0 {
		s.Week = week
	}
	for exception := range calendar.Child("HolidayOrExceptions").All("HolidayOrException") {
		date, _, err := worktime.ParseMoment(exception.Value("Date"))
		if err != nil {
			return fmt.Errorf("<Date>: %w", err)
		}
		hours, err := readHours(exception)
		if err != nil {
			return err
		}
		// Some versions write a holiday as one period from midnight to midnight.
		if slices.Equal(hours, worktime.Hours{{From: 0, To: worktime.DayMinutes}}) {
			hours = nil
		}
		day := worktime.DayOf(date)
		if err := s.Except(day, day, func(worktime.Day) (worktime.Hours, bool) { return hours, true }); err != nil {
			return err
		}
	}
	return nil
}

// readHours reads the periods of a day. Each <Finish> is the last minute that is worked.
func readHours(day *xmldoc.Node) (worktime.Hours, error) {
	var periods []worktime.Period
	for period := range day.All("WorkTime") {
		start, finish := period.Value("Start"), period.Value("Finish")
		if start+finish == "" {
			continue
		}
		from, okFrom := worktime.ParseClock(start)
		last, okLast := worktime.ParseClock(finish)
		if !okFrom || !okLast {
			return nil, fmt.Errorf("<WorkTime> %.40q is not a period of the day", start+" to "+finish)
		}
		periods = append(periods, worktime.Period{From: from, To: min(last+1, worktime.DayMinutes)})
	}
	return worktime.NewHours(periods), nil
}
