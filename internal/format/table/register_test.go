package table_test

import (
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

const (
	site = "ID,Name,Duration,Outline Level,Resources\n1,Civil,,1\nC-1,Dig,4,2,Crew\nC-2,Pour,10,2,Crew\n" +
		"2,Fit-out,,1\nF-1,Wire,5,2\nF-2,Done,0,2"
	// siteTasks and siteCrew stand before and after the risks.
	siteTasks = "day C-1:4,Crew*1 C-2:10,Crew*1 F-1:5 F-2:0 Crew=1 "
	siteCrew  = " !assumed-capacity"
)

func withRisks(text string) project.ReadOptions {
	return project.ReadOptions{Risks: "risks.csv", Files: map[string][]byte{"risks.csv": []byte(text)}}
}

func TestRegisterLayouts(t *testing.T) {
	var cases []readtest.Case
	for _, c := range [][2]string{
		{"Risk,Probability,Delay,Tasks\nrain,30%,20%,C-*", "rain?0.3:20%>C-1,C-2"},
		{"ID,Chance,Impact (days),Affected activities\nR1,0.07,2,\"F-1, C-1\"", "R1?0.07:2>F-1,C-1"},
		{"Risk ID;Probability (%);Min;Most likely;Max;Activity ID\nR1;7;0,5;1;1 week;wbs:Civil", "R1?0.07:[0.5,1,5]>C-1,C-2"},
		{"Risk,Likelihood,Delay (h),Tasks\na,25,4,resource:crew\nb,5,(4/8/12),2", "a?0.25:0.5>C-1,C-2 b?0.05:[0.5,1,1.5]>F-1,F-2"},
		{"Risk,Probability,Delay,Tasks\na,1,2,C-1 F-1\na,1,2,Pour", "a?1:2>C-1,F-1,C-2"},
		{"Our register\n\nRisk,Status,Probability,Max delay,Tasks\na,Closed,High,,gone\nb,Open,10%,3d,Fit-out", "b?0.1:3>F-1,F-2"},
		{
			"Risk,Pre-mitigation probability,Post-mitigation probability,Cost impact,Schedule impact,Tasks\na,40%,10%,9000,2d,F-1",
			"a?0.4:2>F-1",
		},
	} {
		cases = append(cases, readtest.Case{Name: c[0], File: site, Opts: withRisks(c[0]), Want: siteTasks + c[1] + siteCrew})
	}
	readtest.Check(t, "plan.csv", cases)
}

func TestRegisterFaultsAreNamed(t *testing.T) {
	const header = "Risk,Probability,Delay,Tasks\n"
	var cases []readtest.Case
	for register, want := range map[string]string{
		header + "a,30%,2,Z-*":                 `risks.csv: row 2: risk a: "Z-*" matches no task`,
		header + "a,30%,2,":                    "risk a: it names no task",
		header + "a,130%,2,*":                  "the chance 130% is outside 0% to 100%",
		header + "a,-0.1,2,*":                  "the chance -0.1 is outside",
		header + "a,3,2,*":                     "may be a score",
		header + "a,0.3,2,*\nb,30,2,*":         "row 3: risk b",
		header + "a,High,2,*":                  `has words such as "High"`,
		header + "a,30%,2,*\nb,Low,2,*":        `"Low" is not a chance`,
		header + "a,,2,*":                      "it has no probability",
		header + "a,30%,Major,*":               `"Major" is not a length of time`,
		header + "a,30%,3/2/5,*":               "not in that order",
		header + "a,30%,2 edays,*":             "in working time",
		header + "a,30%,2,C-1,C-2":             "the columns are shifted",
		header + "a,30%,2,C-1\na,20%,2,C-2":    "the id is repeated with another chance or delay (first at row 2)",
		"Risk,Probability,Impact\na,30%,2d":    "has no column Tasks",
		"Risk,Chance,Impact,Tasks\na,30%,4,*":  "could be a score or a cost",
		"Risk,Chance %,Delay,Tasks\na,0.3,4,*": "could be a fraction or a percentage",
		"Risk,Chance,Min,Max,Tasks\na,1,1,4,*": "needs a likeliest",
		"Task,Probability,Min,Max\nF-1,1,1,4":  "could hold durations or the delays of risks",

		"Risk,Chance,Delay,Delay,Tasks\na,1,1,4,*":                 "both look like the delay",
		"Risk,Chance,Delay,Tasks,Status\na,1,1,*,Occurred":         `the status "Occurred"`,
		"Risk,Chance,Delay,Tasks,Distribution\na,1,1/2/3,*,Normal": `the distribution "Normal"`,
	} {
		cases = append(cases, readtest.Case{Name: register, File: site, Opts: withRisks(register), Want: "error: " + want})
	}
	readtest.Check(t, "plan.csv", cases)
}

func TestRegisterRowsThatDelayNothingAreWarnedOf(t *testing.T) {
	const plan, header = "ID,Duration,Predecessors\nA,4\nM,0,A", "Risk,Type,Probability,Delay,Tasks\n"
	readtest.Check(t, "plan.csv", []readtest.Case{
		{Name: "opportunity", File: plan, Opts: withRisks(header + "a,Opportunity,1,2,A"), Want: "day A:4 M:0,w0 A>M !ignored-risk"},
		{Name: "negative", File: plan, Opts: withRisks(header + "a,,1,-2,A"), Want: "day A:4 M:0,w0 A>M !ignored-risk"},
		{Name: "cost only", File: plan, Opts: withRisks(header + "a,Threat,1,,"), Want: "day A:4 M:0,w0 A>M !ignored-risk"},
		{Name: "share of a milestone", File: plan, Opts: withRisks(header + "a,,1,9%,M"), Want: "day A:4 M:0,w0 A>M a?1:9%>M !empty-delay"},
		{Name: "a milestone that can be late is work", File: plan, Opts: withRisks(header + "a,,1,2,M"), Want: "day A:4 M:0 A>M a?1:2>M"},
	})
}

func TestRowsForManyTasks(t *testing.T) {
	const rest = " Crew=1" + siteCrew
	const json = `{"format": "anchorplan/project/1", "tasks": [{"id": "A1", "duration": 10}, {"id": "A2", "duration": 4}]}`
	readtest.Check(t, "plan", []readtest.Case{
		{
			Name: "one task overrides many", File: site, Opts: withRisks("Task,Deviation,Weight\nC-2,1,\n*,10%,\nwbs:Civil,50%,2"),
			Want: "day C-1:4+2,w2,Crew*1 C-2:10+1,w2,Crew*1 F-1:5+0.5 F-2:0+0" + rest,
		},
		{
			Name: "shares over the duration", File: site, Opts: withRisks("Tasks,Best case,Worst case\nresource:Crew,-10%,30%"),
			Want: "day C-1:4+1.2,best3.6,Crew*1 C-2:10+3,best9,Crew*1 F-1:5 F-2:0" + rest,
		},
		{
			Name: "shares of it", File: json, Opts: withRisks("ID,Best,Likely,Worst\nA?,90%,110%,150%"),
			Want: " A1:11+4,best9 A2:4.4+1.6,best3.6",
		},
		{Name: "a duration is only repeated", File: json, Opts: withRisks("ID,Duration,Worst\nA1,3,12"), Want: " A1:10+2 A2:4"},
		{
			Name: "optional", File: json, Opts: withRisks("ID,Probability,Worst\nA1,20%,12"),
			Want: " A1:0+0 A2:4 A1.needed?0.2:[10,10,12]>A1",
		},
		{Name: "register", File: json, Opts: withRisks("Risk,Chance,Delay,Tasks\nr,1,4h,A*"), Want: " A1:10 A2:4 r?1:0.5>A1,A2"},
		{Name: "mixed", File: json, Opts: withRisks("ID,Worst\nA1,30%\nA2,150%"), Want: "error: both below and above 100%"},
		{Name: "unsigned", File: json, Opts: withRisks("ID,Best,Worst\nA1,10%,30%"), Want: "error: with its sign"},
		{Name: "none", File: json, Opts: withRisks("ID,Worst\nB*,30%"), Want: `error: "B*" matches no task`},
		{
			Name: "too short", File: json, Opts: withRisks("ID,Worst\nA*,5"),
			Want: "error: row 2: task A1: the worst-case duration is shorter",
		},
	})
}

func TestOddsOfATask(t *testing.T) {
	const header = "ID,Best case,Most likely,Worst case,Probability,Predecessors,Crane,% Complete\n"
	readtest.Check(t, "plan.csv", []readtest.Case{
		{Name: "three points", File: header + "A,2,3,5,100%", Want: "day A:3+2,best2"},
		{Name: "in one cell", File: "ID,Duration,Overrun chance\nA,2/3/5,0.4", Want: "day A:3+2,best2,chance0.4"},
		{
			Name: "may not be needed", File: header + "A,,1\nB,8,10,14,10%,A,2\nC,,4,,0.5,B+50%",
			Want: "day A:1 B:0+0,Crane*2 C:0+0 A>B B>C/FS5 Crane=2 B.needed?0.1:[8,10,14]>B C.needed?0.5:4>C !assumed-capacity !assumed-demand",
		},
		{Name: "begun work is needed", File: header + "A,,4,,10%,,,50%", Want: "day A:4,left2"},
		{Name: "words", File: header + "A,,4,,High", Want: "day A:4 !ignored-column"},
		{Name: "of a risk", File: "ID,Duration,Risk,Probability\nA,4,rain,0.3", Want: "day A:4 !ignored-column"},
		{Name: "either chance", File: "ID,Duration,Chance\nA,4,0.3", Want: "day A:4 !ignored-column"},
		{Name: "outside", File: header + "A,,4,,120%", Want: `error: row 2: task A: column "Probability": the chance 120% is outside`},
		{Name: "long best", File: header + "A,5,4", Want: "error: task A: the best case is not between 0 and the duration"},
		{Name: "ignored", File: header + "A,5,4,,3", Opts: readtest.Columns("best", "none", "probability", "none"), Want: "day A:4"},
		{Name: "as before", File: header + "A,5,4,,3", Opts: project.ReadOptions{WithoutOdds: true}, Want: "day A:4"},
	})
}
