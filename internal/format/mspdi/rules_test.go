package mspdi_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestOptionsAndManualSummaries(t *testing.T) {
	const linksWin = "<HonorConstraints>0</HonorConstraints>"
	limited := func(header string, code, day int) string {
		return msProject(header, msTask(1, 40),
			msTask(2, 8, fmt.Sprintf("ConstraintType=%d ConstraintDate=%s", code, msDay(day, 17)), msLink(1, "")))
	}
	window := func(link string) string {
		return msProject("", msTask(1, 40, "Manual=1 Start="+msDay(8, 8)+" Finish="+msDay(12, 17)), msTask(2, 8, "OutlineLevel=2"),
			msTask(3, 8, "OutlineLevel=2 Manual=1 Start="+msDay(2, 8)), msTask(4, 8, msLink(1, link)), msTask(5, 8))
	}
	readtest.CheckPlans(t, []readtest.Planned{
		{Name: "manual-summary.xml", Want: "1:01T08..02T17 3:15T08..16T17 4:17T08..19T17 !manual-summary"},
		{
			Name: "its finish", File: window(""),
			Want: "2:08T08..08T17 3:02T08..02T17 4:15T08..15T17 5:01T08..01T17 !manual-summary !manual-task",
		},
		{Name: "links-before-constraints.xml", Want: "1:01T08..05T17 2:08T08..08T17 !unmet-constraint"},
		{Name: "finish no later than", File: limited(linksWin, 7, 3), Want: "1:01T08..05T17 2:08T08..08T17 !unmet-constraint"},
		{Name: "started-finish-no-earlier.xml", Want: "1:03T08..05T17 2:22T08..22T17 1.finish:19T17..19T17"},
		{Name: "scheduled-from-finish.xml", Want: "1:01T08..05T17 2:08T08..12T17 !as-late-as-possible !project-deadline"},
		{Name: "projectlibre.pod", Want: "1:01T08..02T17 2:03T08..05T17"},
	})
	readtest.Check(t, "plan.xml", []readtest.Case{
		{Name: "a date that the links meet stays", File: limited(linksWin, 7, 8), Want: "day 1:5 2:1,due6 1>2"},
		{Name: "constraints are honoured", File: limited("", 7, 3), Want: "day 1:5 2:1,due3 1>2"},
	})
}

func TestWhatWouldUndoTheBaselineGivesWay(t *testing.T) {
	crew := msList("Resource", "UID=1 Name=Crew") + msList("Assignment", "TaskUID=11 ResourceUID=1", "TaskUID=12 ResourceUID=1")
	for name, c := range map[string]struct{ file, has, lacks, warned string }{
		"levelling-delay-stays.xml": {has: "cleared=100800", lacks: "<LevelingDelay>100800", warned: "cleared-field"},
		"summary-loop.xml":          {has: "<ConstraintDate>2027-03-10T08", lacks: "after=", warned: "looping-link"},
		"from-finish.xml":           {has: "<FinishDate>2027-03-16T17", lacks: "<ConstraintType>1", warned: "from-start"},
		"projectlibre.pod":          {has: "<Name>Pour</Name>", lacks: "ProjectLibreSeparator"},
		"a link that the arc does not imply": {
			file: msProject(crew, msTask(1, 8), msTask(2, 8, msLink(1, "Type=3 LinkLag=9600"))), lacks: "after=", warned: "doubled-link",
		},
		"the status date moves nothing": {
			file: msProject("<StatusDate>"+msDay(9, 8)+"</StatusDate>",
				msTask(1, 8, "ActualFinish="+msDay(1, 17)), msTask(2, 8, msLink(1, ""))),
			has: "<ConstraintDate>" + msDay(9, 8), lacks: "was=",
		},
		"finished work holds its successor": {
			file: msProject("<StatusDate>"+msDay(1, 17)+"</StatusDate>",
				msTask(1, 8, "ActualFinish="+msDay(1, 17)), msTask(2, 8, msLink(1, ""))),
			lacks: "<ConstraintType>",
		},
		"the order of elements": {
			file: msProject(crew, msTask(1, 8, "Deadline="+msDay(1, 17)), msTask(2, 8, "IsPublished=1 CommitmentType=0", "<Baseline/>")),
			has:  "</PredecessorLink><IsPublished>1</IsPublished><CommitmentType>0</CommitmentType><ExtendedAttribute>", lacks: "was=",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if c.file == "" {
				c.file = readtest.Testdata(t, name)
			}
			p := readtest.Read(t, c.file, project.ReadOptions{})
			plan := readtest.Nominal(t, p, project.Assumptions{})
			text, warned := readtest.CheckWriteBack(t, p, plan, "xml")
			readtest.CheckFollows(t, p, plan, text)
			if warned != c.warned || !strings.Contains(text, c.has) || strings.Contains(text, c.lacks) {
				t.Errorf("the warnings are %q for\n%s", warned, text)
			}
		})
	}
}

// randomOutline returns a file of two summaries and a loose task, with every kind of link and one crew.
func randomOutline(seed uint64) string {
	rng := rand.New(rand.NewPCG(seed, 1))
	oneOf := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	var tasks, uses []string
	parents := []int{1: 0, 1, 1, 0, 4, 4, 4, 0}
	for id := 1; id < len(parents); id++ {
		var parts []string
		if parents[id] > 0 {
			parts = append(parts, "OutlineLevel=2")
		}
		if id == 1 || id == 4 {
			parts = append(parts, oneOf("", "", "Manual=1 Start="+msDay(2, 8)+" Finish="+msDay(5, 17)))
		} else {
			uses = append(uses, fmt.Sprintf("TaskUID=%d ResourceUID=1 Units=%d", 10+id, rng.IntN(2)))
			parts = append(parts, oneOf("", "", "ConstraintType=1", "LevelingDelay=4800", "ConstraintType=4 ConstraintDate="+msDay(4, 8),
				"ConstraintType=6 ConstraintDate="+msDay(9, 17)))
		}
		for from := 1; from < id; from++ {
			if from != parents[id] && rng.IntN(4) == 0 {
				kind := oneOf("Type=1", "Type=1", "Type=0", "Type=3")
				parts = append(parts, msLink(from, kind+" LinkLag="+oneOf("0", "0", "-2400", "9600")))
			}
		}
		tasks = append(tasks, msTask(id, 4*rng.IntN(6), parts...))
	}
	return msProject(msList("Resource", "UID=1 Name=Crew")+msList("Assignment", uses...), tasks...)
}

func TestCopiesOfRandomFilesFollowThePlan(t *testing.T) {
	for seed := range uint64(80) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := readtest.Read(t, randomOutline(seed), project.ReadOptions{})
			plan := readtest.Solve(t, p, anchorplan.Options{Budget: new(1)})
			text, _ := readtest.CheckWriteBack(t, p, plan, "xml")
			readtest.CheckFollows(t, p, plan, text)
		})
	}
}
