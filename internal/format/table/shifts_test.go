package table_test

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// Each table is planned without overruns, and must then end when its own dates do.
func TestClockTimesShowTheWorkingHours(t *testing.T) {
	const dated, timed = "ID,Start,Finish,Predecessors\n", "ID,Duration,Start,Finish,Predecessors\n"
	for _, c := range []struct{ name, file, week, finish string }{
		{"12-hour shifts", timed + "1,18h,2027-03-05 06:00,2027-03-06 12:00,\n2,12h,2027-03-06 12:00,2027-03-07 12:00,1\n" +
			"3,6h,2027-03-07 12:00,2027-03-07 18:00,2", "Standard as all 06:00-18:00", "2027-03-07T18:00"},
		{"12-hour days", timed + "1,1.5,2027-03-01 07:00,2027-03-02 13:00,\n2,0.5,2027-03-02 13:00,2027-03-02 19:00,1",
			"Standard as mon-fri 07:00-19:00", "2027-03-02T19:00"},
		{"ten hours and lunch", timed + "1,10h,2027-03-01 07:00,2027-03-01 17:30,\n2,20h,2027-03-02 07:00,2027-03-03 17:30,1",
			"Standard as mon-fri 07:00-12:00 12:30-17:30", "2027-03-03T17:30"},
		{"nights", timed + "1,10h,2027-03-01 20:00,2027-03-02 06:00,\n2,14h,2027-03-02 20:00,2027-03-04 00:00,1",
			"Standard as mon-fri 20:00-06:00", "2027-03-04T00:00"},
		{"nights by dates", dated + "1,2027-03-01 22:00,2027-03-02 06:00,\n2,2027-03-02 22:00,2027-03-03 02:00,1",
			"Standard as mon-fri 22:00-06:00", "2027-03-03T02:00"},
		{"day and night shifts", dated + "1,3/15/27 6:00 AM,3/15/27 6:00 PM,\n2,3/15/27 6:00 PM,3/16/27 6:00 AM,1",
			"Standard as all 00:00-24:00", "2027-03-16T06:00"},
		{"days of eight hours round the clock", timed + "1,3 days,2027-03-05 08:00,2027-03-06 08:00,\n" +
			"2,1 day,2027-03-06 08:00,2027-03-06 16:00,1",
			"Standard as all 00:00-24:00", "2027-03-06T16:00"},
		{"whole days in hours", timed + "1,48h,2027-03-05 06:00,2027-03-07 06:00,\n2,24h,2027-03-07 06:00,2027-03-08 06:00,1",
			"Standard as all 00:00-24:00", "2027-03-08T06:00"},
		{"date numbers", timed + "1,18h,46447.25,46448,\n2,12h,46448,46448.5,1", "Standard as all 00:00-24:00", "2027-03-02T12:00"},
		{"baseline times", "ID,Baseline start,Baseline start time,Start date,Start time,Finish date,Finish time\n" +
			"1,2027-02-01,09:00,2027-03-01,06:00,2027-03-01,18:00", "Standard as mon-fri 06:00-18:00", "2027-03-01T18:00"},
		{"one date", "ID,Date,Start time,End time,After\n1,2027-03-01,14:00,22:00,\n2,2027-03-01,22:00,06:00,1\n3,2027-03-02,0600,2pm,2",
			"Standard as all 00:00-24:00", "2027-03-02T14:00"},
		{"German times", "Nr;Anfang;Anfangszeit;Ende;Endezeit;Vorgänger\n1;1.3.2027;6:00;1.3.2027;18:00;\n2;2.3.2027;6:00;2.3.2027;9:00;1",
			"Standard as mon-fri 06:00-18:00", "2027-03-02T09:00"},
		{"named shifts", "ID,Duration,Start,Finish,After,Calendar\n1,12h,2027-03-01 06:00,2027-03-01 18:00,,Days\n" +
			"2,12h,2027-03-01 18:00,2027-03-02 06:00,1,Nights\n3,12h,2027-03-02 06:00,2027-03-02 18:00,2,Days",
			"Days as mon-fri 06:00-18:00; Nights as mon-fri 18:00-06:00", "2027-03-02T18:00"},
		{"office hours", timed + "1,2,2027-03-04 08:00,2027-03-05 17:00,\n2,0.5,2027-03-08 08:00,2027-03-08 12:00,1",
			"", "2027-03-08T12:00"},
		{"plain dates at 00:00", timed + "1,2,2027-03-01 00:00,2027-03-03 00:00,\n2,1,2027-03-03 00:00,2027-03-04 00:00,1",
			"", "2027-03-03T17:00"},
	} {
		p, err := anchorplan.Read(strings.NewReader(c.file), "plan.csv", project.ReadOptions{})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		var examples []string
		for _, w := range p.Warnings {
			examples = append(examples, w.Example)
		}
		if _, plan := nominalPlan(t, p, nil); plan.WorstCaseFinish != c.finish || strings.Join(examples, "|") != c.week {
			t.Errorf("%s: it ends on %s with %q, want %s and %q", c.name, plan.WorstCaseFinish, examples, c.finish, c.week)
		}
	}
}

var clockCases = []readtest.Case{
	{
		Name: "outside the given hours", File: "ID,Start,Finish\n1,2027-03-01 18:00,2027-03-01 23:00",
		Opts: project.ReadOptions{Workdays: "mon-sat"}, Want: "day 1:0 !off-hours",
	},
	{
		Name: "no hours fit", File: "ID,Duration,Start,Finish\n1,3h,2027-03-01 18:00,2027-03-01 23:00",
		Want: "hour 1:3 !off-hours",
	},
	{
		Name: "no times", File: "ID,Start,Start time,Finish\n1,2027-03-01,after lunch,2027-03-01",
		Want: "day 1:1 !ignored-column",
	},
}

func TestClockTimesThatAreNotUsedAreWarnedOf(t *testing.T) { readtest.Check(t, "plan.csv", clockCases) }

func TestOrderOfActualDates(t *testing.T) {
	const file = "ID,Duration,Actual Start,Remaining\n1,5,02/03/2027,5\n2,1,04/01/2027,1"
	readtest.Check(t, "plan.csv", []readtest.Case{
		{Name: "nothing tells", File: file, Want: `error: row 2: task 1: column "Actual Start": "02/03/2027" could have the day`},
		{
			Name: "the status date tells", File: file, Opts: project.ReadOptions{StatusDate: "2027-03-08"},
			Want: "day 1:5,began2027-03-02T08:00,left5 2:1,began2027-01-04T08:00,left1 status2027-03-08",
		},
	})
}

func TestStartedWorkOverrunsByWhatIsLeftOfItsWorstCase(t *testing.T) {
	const header = "ID,Duration,Worst case,Actual Start,Remaining\n"
	const json = `{"format":"anchorplan/project/2","unit":"day","calendar":{"start":"2027-03-01"},` +
		`"tasks":[{"id":"1","duration":5,"remaining":3,"actual_start":"2027-03-02"}]}`
	now := project.ReadOptions{StatusDate: "2027-03-08"}
	risks := now
	risks.Risks = "r.csv"
	risks.Files = map[string][]byte{"r.csv": []byte("id,worst\n1,8")}
	readtest.Check(t, "plan", []readtest.Case{
		{Name: "behind", File: header + "1,5,8,2027-03-02,3", Opts: now, Want: "day 1:5+1,began2027-03-02T08:00,left3 status2027-03-08"},
		{Name: "ahead", File: header + "1,5,8,2027-03-05,1", Opts: now, Want: "day 1:5+3,began2027-03-05T08:00,left1 status2027-03-08"},
		{Name: "no dates", File: "ID,Duration,Worst case,Status,Remaining\n1,5,8,started,7", Want: "day 1:5+1,left7"},
		{Name: "a deviation", File: "ID,Duration,Deviation,Status,Remaining\n1,5,3,started,7", Want: "day 1:5+3,left7"},
		{Name: "risks table", File: json, Opts: risks, Want: "day 1:5+1,began2027-03-02,left3 status2027-03-08"},
	})
}
