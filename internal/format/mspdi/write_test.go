package mspdi_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func TestNewFile(t *testing.T) {
	p := readtest.Read(t, "ID,Duration,Deviation,Predecessors,Due\nBuild,5,0,,\nHandover,0,0,Build,2027-03-05",
		project.ReadOptions{StartDate: "2027-03-01"})
	text, _ := readtest.Write(t, p, readtest.Nominal(t, p, project.Assumptions{}), "xml")
	for part, count := range map[string]int{
		"<CurrencyCode>": 1, "<ActualDuration>PT0H0M0S<": 2, "<Start>2027-03-05T17:00:00<": 1, "<ConstraintDate>2027-03-05T17:00:00<": 1,
		"2027-03-08": 0,
	} {
		if got := strings.Count(text, part); got != count {
			t.Errorf("%s occurs %d times, want %d", part, got, count)
		}
	}
}

// addProgress finishes the first task and starts the second, before a status date in working time. It takes
// away the links into the finish of the second, which in a planner's file hold back only what follows.
func addProgress(p *project.Project, dated bool) {
	status, _ := p.StartDate(12 * project.One)
	at := func(hours time.Duration) string { return axis.Date(status.Add(hours * time.Hour)) }
	p.Tasks[1].Remaining = new(p.Tasks[1].Duration / 2)
	p.Tasks[0].Done = true
	p.StatusDate = at(0)
	p.Links = slices.DeleteFunc(p.Links, func(l project.Link) bool {
		return l.To == p.Tasks[1].ID && (l.Type == project.FF || l.Type == project.SF)
	})
	if dated {
		p.Tasks[0].ActualStart = at(-10)
		p.Tasks[0].ActualFinish = at(-3)
		p.Tasks[1].ActualStart = at(-2)
	}
}

func TestNewFileReadsBackToTheSameDates(t *testing.T) {
	solved := 0
	for seed := range uint64(300) {
		p := testkit.RandomDated(seed, 5)
		if seed%2 == 1 {
			addProgress(p, seed%4 == 1)
		}
		plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Budget: new(1), Workers: 1})
		if err != nil || !plan.Found() {
			continue
		}
		solved++
		text, _ := readtest.Write(t, p, plan, "xml")
		back := readtest.Read(t, text, project.ReadOptions{})
		again := readtest.Solve(t, back, anchorplan.Options{Problem: project.Adjustable, Budget: new(1)})
		again.Tasks = again.Tasks[:len(plan.Tasks)] // without the milestones that progress adds
		if got, want := readtest.Dates(again), readtest.Dates(plan); got != want || again.WorstCaseFinish != plan.WorstCaseFinish {
			t.Errorf("seed %d: %s\n got %s, at worst %s\nwant %s, at worst %s", seed, readtest.Describe(p), got, again.WorstCaseFinish, want,
				plan.WorstCaseFinish)
		}
	}
	if solved < 100 {
		t.Errorf("only %d projects have a plan", solved)
	}
}

// contested has a summary, a field of the planner's, and one crew for task 2 and then task 3.
func contested() string {
	return msProject(xmlOf("ExtendedAttributes", xmlOf("ExtendedAttribute", "FieldID=188744016 Alias=Area"))+
		msList("Resource", "UID=1 Name=Crew")+msList("Assignment", "TaskUID=12 ResourceUID=1", "TaskUID=13 ResourceUID=1"),
		msTask(1, 0, "Summary=1"), msTask(2, 8, "OutlineLevel=2 Notes=B\xe9ton", xmlOf("ExtendedAttribute", "FieldID=188744016 Value=North")),
		msTask(3, 8, "OutlineLevel=2 ConstraintType=7 CalendarUID=-1 ConstraintDate="+msDay(31, 17),
			msLink(2, "Type=3 LinkLag=2400 LagFormat=7")),
		msTask(4, 8, "ConstraintType=2 ConstraintDate="+msDay(22, 8), msLink(3, "")))
}

// planInto guarantees every start against an overrun of the given percentage.
func planInto(t *testing.T, file string, percent project.Decimal) (text, warned string) {
	t.Helper()
	p := readtest.Read(t, file, project.ReadOptions{})
	plan := readtest.Solve(t, p,
		anchorplan.Options{Problem: project.Static, Assumptions: project.Assumptions{Deviation: new(percent * project.One)}})
	return readtest.CheckWriteBack(t, p, plan, "xml")
}

func TestWriteBack(t *testing.T) {
	mark := func(text string) string {
		return "<ExtendedAttribute><FieldID>188744015</FieldID><Value>" + text + "</Value></ExtendedAttribute>"
	}
	want := strings.NewReplacer(
		"<Alias>Area</Alias></ExtendedAttribute>", "<Alias>Area</Alias></ExtendedAttribute>"+
			"<ExtendedAttribute><FieldID>188744015</FieldID><FieldName>Text29</FieldName><Alias>anchorplan changes</Alias></ExtendedAttribute>",
		"North</Value></ExtendedAttribute>", "North</Value></ExtendedAttribute>"+mark("guaranteed"),
		"<ConstraintType>7<", "<ConstraintType>4<", msDay(31, 17), msDay(2, 13),
		"<Type>3</Type><LinkLag>2400</LinkLag><LagFormat>7</LagFormat></PredecessorLink>",
		"<Type>1</Type><CrossProject>0</CrossProject><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>"+
			mark("guaranteed;set=4,2027-03-02T13:00:00;was=7,2027-03-31T17:00:00;after=12;replaced=12:3:2400:7"),
		">13</PredecessorUID></PredecessorLink>", ">13</PredecessorUID></PredecessorLink>"+mark("guaranteed"),
	).Replace(contested())
	if got, warned := planInto(t, contested(), 50); got != want || warned != "replaced-constraint replaced-link" {
		t.Errorf("the warnings are %q\n%s", warned, cmp.Diff(want, got))
	}
}

func TestSecondPlanReplacesTheFirst(t *testing.T) {
	first, _ := planInto(t, contested(), 100)
	for _, percent := range []project.Decimal{0, 10} {
		got, _ := planInto(t, first, percent)
		if want, _ := planInto(t, contested(), percent); got != want {
			t.Error(cmp.Diff(want, got))
		}
	}
}

func TestWriteBackInOtherForms(t *testing.T) {
	plain := msProject("<ExtendedAttributes/>", msTask(1, 8), msTask(2, 8, msLink(1, "")))
	prefixed := regexp.MustCompile(`<(/?)(\w)`).ReplaceAllString(plain, "<${1}p:$2")
	for name, c := range map[string]struct{ file, want, warned string }{
		"empty list": {plain, "<ExtendedAttributes><ExtendedAttribute><FieldID>188744016<", ""},
		"prefix":     {prefixed, "<p:ConstraintDate>2027-03-02T13:00:00</p:ConstraintDate><p:PredecessorLink>", ""},
		"manual": {
			msProject("", msTask(1, 8), msTask(2, 8, "Manual=1 Start="+msDay(2, 8), msLink(1, ""))), "</ExtendedAttributes><Tasks>", "still-manual",
		},
	} {
		if text, warned := planInto(t, c.file, 50); !strings.Contains(text, c.want) || warned != c.warned {
			t.Errorf("%s: the warnings are %q, or there is no %s in\n%s", name, warned, c.want, text)
		}
	}
	p := readtest.Read(t, plain, project.ReadOptions{Holidays: []string{"2027-03-02"}})
	if _, warned := readtest.Write(t, p, readtest.Nominal(t, p, project.Assumptions{}), "xml"); warned != "kept-calendar" {
		t.Errorf("with a holiday, the warnings are %q", warned)
	}
}

func TestPublicFilesFollowThePlan(t *testing.T) {
	for name := range publicFiles {
		t.Run(name, func(t *testing.T) {
			p := readtest.ReadPublic(t, "mspdi/"+name, project.ReadOptions{})
			plan := readtest.Solve(t, p, anchorplan.Options{Method: anchorplan.BestRule, Assumptions: project.Assumptions{FitCapacities: true}})
			text, _ := readtest.CheckWriteBack(t, p, plan, "xml")
			readtest.CheckFollows(t, p, plan, text)
		})
	}
}

func FuzzWriteBack(f *testing.F) {
	seeds := []string{contested()}
	for _, c := range plannedCases() {
		seeds = append(seeds, c.File)
	}
	readtest.FuzzWriteBack(f, "xml", seeds)
}
