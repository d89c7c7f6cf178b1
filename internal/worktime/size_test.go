package worktime

import (
	"errors"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func daysOff(t *testing.T, days int) *Calendar {
	t.Helper()
	c, err := FromRuns(StandardWeek(), []Run{{First: sampleStart, Last: sampleStart + Day(days) - 1}})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestLongHolidayIsOneRange(t *testing.T) {
	if c := daysOff(t, MaxExceptions); len(c.eras) != 3 {
		t.Errorf("%d eras", len(c.eras))
	}
	if _, err := FromRuns(StandardWeek(), []Run{{First: 1, Last: MaxExceptions + 1}}); !errors.Is(err, errExceptions) {
		t.Errorf("one day more: %v", err)
	}
	for days, want := range map[int]bool{longRun: false, longRun + 1: true} {
		if runs := slices.Collect(daysOff(t, days).Runs(0)); (len(runs) == 1) != want {
			t.Errorf("%d days make %d runs", days, len(runs))
		}
	}
}

func TestLimitOfEntries(t *testing.T) {
	c := daysOff(t, MaxExceptions)
	const entries = 10 + 1
	for room, want := range map[int]error{entries: nil, entries - 1: errEntries} {
		tally := Tally{limits.CalendarEntries - room}
		if err := tally.Add(c); !errors.Is(err, want) {
			t.Errorf("with room for %d: %v", room, err)
		}
	}
	var busy Hours
	for k := range 500 {
		busy = append(busy, Period{2 * k, 2*k + 1})
	}
	for days, want := range map[Day]error{limits.CalendarEntries / 500: nil, limits.CalendarEntries/500 + 1: errEntries} {
		exceptions := map[Day]Hours{}
		for d := range days {
			exceptions[sampleStart+2*d] = busy
		}
		if _, err := New(StandardWeek(), exceptions); !errors.Is(err, want) {
			t.Errorf("%d busy days: %v", days, err)
		}
	}
}

func TestLimitOfJoining(t *testing.T) {
	a, b := daysOff(t, 3), daysOff(t, 30)
	var trial Joiner
	if _, err := trial.Union(a, b); err != nil {
		t.Fatal(err)
	}
	for room, want := range map[int]error{trial.compared: nil, trial.compared - 1: errJoined} {
		j := Joiner{limits.JoinedShifts - room}
		if _, err := j.Union(a, b); !errors.Is(err, want) {
			t.Errorf("with room for %d: %v", room, err)
		}
	}
}
