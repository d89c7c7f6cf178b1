package table

import (
	"cmp"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// readSheet reads rows that each give a calendar its week, some days off,
// or other hours on some days.
func (all *definitions) readSheet(t *layout, b block) (read bool, err error) {
	week := b.keyed(weekKeys + " week")
	hours := b.keyed("hours workinghours workhours shift")
	names := b.at(fieldCalendar)
	if names < 0 && week >= 0 {
		names = b.at(fieldName)
	}
	from, to := b.keyed("date dates from start startdate"), b.keyed("to until end enddate finish")
	list := b.keyed(daysOffKeys)
	if from >= 0 && !b.holdsOnly(list, func(text string) bool { _, err := t.dayList(text); return err == nil }) {
		list = -1 // it names the holidays
	}
	if week < 0 && from < 0 && list < 0 {
		if first := b.sheet.rows[0]; b.index > 0 || !t.isDate(first.text(0)) {
			return false, nil
		}
		list = 0 // bare dates without a header
		b.body = b.sheet.rows
		b.columns = nil
	}
	weeks := map[*definition][]string{}
	for _, r := range b.body {
		daysOff, errList := t.dayList(r.value(list))
		days, errDays := t.dayRange(r.value(from), r.value(to))
		periods := strings.Fields(strings.NewReplacer(",", " ", ";", " ").Replace(r.value(hours)))
		_, errHours := worktime.ParseHours(periods)
		if err := cmp.Or(errList, errDays, errHours); err != nil {
			return true, b.sheet.errorf(r.number, "%w", err)
		}
		if days != "" && len(periods) == 0 {
			daysOff = append(daysOff, days)
		}
		if r.value(names) == "" && r.value(week) == "" && len(periods) == 0 {
			all.common = append(all.common, daysOff...)
			continue
		}
		d := all.named(r.value(names), b.sheet.place(r.number))
		if len(all.byKey) > limits.Calendars+1 { // with the project's own
			return true, b.sheet.errorf(r.number, "%w", errCalendars)
		}
		d.daysOff = append(d.daysOff, daysOff...)
		if days != "" && len(periods) > 0 {
			d.exceptions[days] = periods
		} else if r.value(week) != "" || len(periods) > 0 {
			weeks[d] = append(weeks[d], trim(cmp.Or(r.value(week), "mon-fri")+" "+strings.Join(periods, " ")))
		}
	}
	for d, parts := range weeks {
		d.week = trim(d.week + " " + strings.Join(parts, " "))
	}
	t.account(b, week, hours, names, from, to, list, b.keyed(daysOffKeys+" day weekday reason"))
	return true, nil
}

// readAgenda reads ProTrack's calendar: three lists side by side, of the 24 hours
// and the 7 days, each marked Yes or No, and of the holidays.
func (d *definition) readAgenda(b block, dates dateNotation) error {
	const hourMark, dayName, dayMark, holiday = 1, 3, 4, 6
	var hours worktime.Hours
	var days []string
	for k, r := range b.body {
		if works, _ := parseYesNo(r.text(hourMark)); works && k < 24 {
			hours = hours.With(worktime.Period{From: 60 * k, To: 60 * (k + 1)})
		}
		if works, _ := parseYesNo(r.text(dayMark)); works && k < 7 {
			day, err := worktime.ParseWeekday(r.text(dayName))
			if err != nil {
				day = time.Weekday((k + 1) % 7)
			}
			days = append(days, worktime.WeekdayName(day))
		}
		off, err := dates.dayList(fromStamp(r.value(holiday)))
		if err != nil {
			return b.sheet.errorf(r.number, "%w", err)
		}
		d.daysOff = append(d.daysOff, off...)
	}
	if len(hours) == 0 || len(days) == 0 {
		return b.sheet.errorf(b.sheet.rows[b.index].number, "the agenda has no working time")
	}
	d.week = strings.Join(append(days, hours.Strings()...), " ")
	return nil
}

// fromStamp rewrites ProTrack's ddmmyyyyHHMM as a date. As a number, it has lost any leading zero.
func fromStamp(text string) string {
	const layout = "020120061504"
	digits := text
	if len(text) == len(layout)-1 {
		digits = "0" + text
	}
	if date, err := time.Parse(layout, digits); err == nil {
		return date.Format(time.DateOnly)
	}
	return text
}
