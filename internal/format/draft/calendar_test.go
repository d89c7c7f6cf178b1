package draft_test

import (
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestFlagsOnProjectJSON(t *testing.T) {
	const nights = `{"format": "anchorplan/project/2", "tasks": [{"id": "A", "duration": 1}],
		"calendar": {"start": "2027-03-01", "week": {"mon": ["20:00-06:00"], "wed": ["20:00-06:00"]}}}`
	const crews = `{"format": "anchorplan/project/2", "calendar": {"start": "2027-03-01"},
		"calendars": {"early": {"week": {"mon": ["06:00-14:00"], "tue": ["06:00-14:00"]}},
			"daily": {"week": {"mon": ["06:00-14:00"], "tue": ["06:00-14:00"],
			"wed": ["06:00-14:00"], "thu": ["06:00-14:00"], "fri": ["06:00-14:00"], "sat": ["06:00-14:00"], "sun": ["06:00-14:00"]}}},
		"tasks": [{"id": "A", "duration": 1}, {"id": "B", "duration": 1, "calendar": "early"}, {"id": "C", "duration": 1, "calendar": "daily"}]}`
	readtest.CheckPlans(t, []readtest.Planned{
		{
			Name: "a holiday cancels a night shift whole", File: nights, Opts: project.ReadOptions{Holidays: []string{"2027-03-01"}},
			Want: "A:03T20..04T06",
		},
		{
			Name: "and leaves the one from the evening before", File: nights, Opts: project.ReadOptions{Holidays: []string{"2027-03-02"}},
			Want: "A:01T20..02T06",
		},
		{Name: "new days keep the shift", File: nights, Opts: project.ReadOptions{Workdays: "fri"}, Want: "A:05T20..06T06"},
		{
			Name: "holidays spare a seven-day week", File: crews, Opts: project.ReadOptions{Holidays: []string{"2027-03-01"}},
			Want: "A:02T08..02T17 B:02T06..02T14 C:01T06..01T14",
		},
		{
			Name: "status date", File: crews, Opts: project.ReadOptions{StatusDate: "2027-03-03"},
			Want: "A:03T08..03T17 B:08T06..08T14 C:03T06..03T14",
		},
	})
	readtest.Check(t, "plan.json", []readtest.Case{
		{
			Name: "bad status date", File: crews, Opts: project.ReadOptions{StatusDate: "today"},
			Want: `error: --status-date: "today" is not a date`,
		},
	})
}

func TestElapsedTimeInATable(t *testing.T) {
	const file = "id,duration,deviation,predecessors\nA,2 edays,1 day,\nB,1,,AFS+3ed"
	readtest.Check(t, "plan.csv", []readtest.Case{
		{Name: "with dates", File: file, Opts: project.ReadOptions{StartDate: "2027-03-01"}, Want: "day A:6+3@Elapsed B:1 A>B/FS9@Elapsed"},
		{Name: "without", File: file, Want: "day A:2+1 B:1 A>B/FS3 !elapsed-duration !elapsed-lag"},
	})
}
