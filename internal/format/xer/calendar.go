package xer

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// readHours reads entries of the form (0||name(key|value|...)(entries)).
// Their order alone says which day a period belongs to, so the nesting is not followed.
func readHours(s *draft.Sketch, data string) error {
	const lastSerial = 2_958_465 // 9999-12-31
	epoch := worktime.DayOf(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC))
	var section string
	var weekdays [7][]worktime.Period
	var periods *[]worktime.Period // those of the latest day
	exceptions := map[worktime.Day]*[]worktime.Period{}
	for entry := range strings.SplitSeq(data, "||") {
		name, rest, _ := strings.Cut(entry, "(")
		list, _, _ := strings.Cut(rest, ")")
		number, notNumber := strconv.Atoi(name)
		switch {
		case notNumber != nil:
			section = name
			periods = nil
		case section == "DaysOfWeek" && list == "" && number >= 1 && number <= 7:
			periods = &weekdays[number-1]
		case section == "Exceptions" && value(list, "d") != "":
			serial, err := strconv.Atoi(value(list, "d"))
			if err != nil || serial < 0 || serial > lastSerial {
				return fmt.Errorf("%.40q is not the number of a day", list)
			}
			periods = new([]worktime.Period)
			exceptions[epoch+worktime.Day(serial)] = periods
		case periods != nil && value(list, "s")+value(list, "f") != "":
			from, okFrom := parseClock(value(list, "s"))
			to, okTo := parseClock(value(list, "f"))
			if !okFrom || !okTo {
				return fmt.Errorf("%.40q is not a period of the day", list)
			}
			*periods = append(*periods, worktime.Period{From: from, To: to})
		}
	}
	var week worktime.Week
	for d, periods := range weekdays {
		week[d] = worktime.NewHours(periods)
	}
	if week.Minutes() > 0 {
		s.Week = week
	}
	for day, periods := range exceptions {
		hours := worktime.NewHours(*periods)
		if err := s.Except(day, day, func(worktime.Day) (worktime.Hours, bool) { return hours, true }); err != nil {
			return err
		}
	}
	return nil
}

// value looks a key up in a list such as s|08:00|f|16:00.
func value(list, key string) string {
	_, rest, _ := strings.Cut("|"+list, "|"+key+"|")
	text, _, _ := strings.Cut(rest, "|")
	return text
}

func parseClock(text string) (int, bool) {
	text = strings.ReplaceAll(text, ".", ":") // as some regional settings write it
	if t, err := time.Parse("3:04 PM", text); err == nil {
		return t.Hour()*60 + t.Minute(), true
	}
	return worktime.ParseClock(text)
}
