package anchorplan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
)

// finishedXML is an MS Project file whose one task took from Monday to Wednesday.
func finishedXML(baseline string) string {
	return `<Project xmlns="http://schemas.microsoft.com/project"><StartDate>2027-03-01T08:00:00</StartDate>
	<Tasks><Task><UID>1</UID><ID>1</ID>
	<Duration>PT24H0M0S</Duration><ActualStart>2027-03-01T08:00:00</ActualStart><ActualFinish>2027-03-03T17:00:00</ActualFinish>` +
		baseline + `</Task></Tasks></Project>`
}

func TestFitHistory(t *testing.T) {
	const dated = "ID,Duration,Actual Start,Actual Finish\n"
	const update = dated + "A,2,2027-03-04,2027-03-08\nB,0.5,2027-03-09,2027-03-09\n"
	for name, c := range map[string]struct {
		files []string
		want  string
	}{
		"table": {
			[]string{"Project,Planned (h),Actual\nx,8,16\n,8,8\ny,0,3\ny,8,\nTotal,24,27"},
			"1 of 2 finished tasks were late",
		},
		"two units":    {[]string{"Planned duration (days);Actual duration (h)\n1,5;12\n1;9"}, "1 of 2 finished"},
		"work so far":  {[]string{"Baseline Duration,Actual Duration,% Complete\n2,3,100%\n9,3,40%"}, "1 task not finished"},
		"working days": {[]string{update}, "1 of 2 finished"},
		"two updates": {
			[]string{update, update + "C,1,2027-03-10,2027-03-11\nD,1"},
			"Passed over: 2 tasks already counted, 1 task not finished",
		},
		"a copy":       {[]string{update, update}, "it is a copy of another (1.txt)"},
		"one is empty": {[]string{update, "ID,Duration\nA,1"}, "it has no finished task that was to take time (1.txt)"},
		"baseline": {
			[]string{finishedXML("<Baseline><Number>0</Number><Duration>PT16H0M0S</Duration></Baseline>")},
			"1 of 1 finished",
		},
		"no baseline": {
			[]string{finishedXML("")},
			"no history to learn from: a file teaches nothing, since its finished tasks have no baseline",
		},
		"overwritten":   {[]string{dated + "A,3,2027-03-04,2027-03-08"}, "cannot be told apart"},
		"both the same": {[]string{"Duration,Actual Duration\n3,3\n4,4"}, "cannot be told apart"},
		"a column": {
			[]string{"ID,Duration,Baseline Duration,Actual Start,Actual Finish\nA,3,2,2027-03-04,2027-03-08"},
			"1 of 1 finished",
		},
		"planned dates": {[]string{"ID,Duration,Start,Finish,% Complete\nA,3,2027-03-04,2027-03-08,100%"}, "lack an actual start"},
		"bad cell":      {[]string{"ID,Planned,Actual\nA,2,soon"}, `error: 0.txt: row 2: task A: column "Actual"`},
		"project JSON": {[]string{`{"format": "anchorplan/project/2", "unit": "day", "calendar": {"start": "2027-03-01"},
		  "tasks": [{"id": "A", "duration": 2, "actual_start": "2027-03-04", "actual_finish": "2027-03-08"}]}`}, "1 of 1 finished"},
	} {
		files := map[string][]byte{}
		for k, text := range c.files {
			files[fmt.Sprint(k, ".txt")] = []byte(text)
		}
		fit, err := anchorplan.FitHistory(files)
		got := fmt.Sprint("error: ", err)
		if err == nil {
			got = fmt.Sprint(fit.Summary, fit.Warnings)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}
