package table_test

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// A plan from revision 2 of the readers is checked against the project that it was made for.
func TestStoredPlansKeepTheirReading(t *testing.T) {
	stored := &project.Plan{Reader: 2, Assumptions: project.Assumptions{Deviation: new(50 * project.One)}}
	for _, c := range []readtest.Case{
		{File: readtest.Testdata(t, "maximum.csv"), Want: "day 1:2,Maximum*4 2:3,Maximum*5 3:1,Maximum*2 1>3 2>3 Maximum=5"},
		{File: readtest.Testdata(t, "night-work-dates.csv"), Want: "day 1:1 2:0 3:1 1>2 2>3"},
		{File: readtest.Testdata(t, "time-columns.csv"), Want: "day 1:1 2:1 3:2 1>2 2>3"},
		{File: readtest.Testdata(t, "craft-and-crew.csv"), Want: "hour 1:8,Crew size*4 2:8,Crew size*2 3:8,Crew size*3 Crew size=4"},
		{File: readtest.Testdata(t, "midnight-actual.xlsx"), Want: "hour 1:4,began2027-04-15T20:00,ended2027-04-16T17:00,done"},
		{File: readtest.Testdata(t, "worst-case-used-up.csv"), Opts: project.ReadOptions{StatusDate: "2027-03-08"}, Want: "day 1:5+3,"},
		{File: readtest.Testdata(t, "sheetjs-overrun.xlsx"), Want: "day A:10+0.5"},
		{File: "id,duration,predecessor code\nA,1,\nB,1,A", Want: "day A:1 B:1 !ignored-column"},
		{
			File: `{"format":"anchorplan/project/2","unit":"day","tasks":[{"id":"1","duration":5,"remaining":7}]}`, Want: "day 1:5+3,left7",
			Opts: project.ReadOptions{Risks: "r.csv", Files: map[string][]byte{"r.csv": []byte("id,worst\n1,8")}},
		},
	} {
		p, err := anchorplan.Read(strings.NewReader(c.File), "plan", c.Opts)
		if err != nil {
			t.Fatal(err)
		}
		got := readtest.Describe(p.AsReadFor(stored))
		if !strings.HasPrefix(got, c.Want) || strings.HasPrefix(readtest.Describe(p), c.Want) {
			t.Errorf("it was %s and is %s; want the first alone to begin with %s", got, readtest.Describe(p), c.Want)
		}
	}
}
