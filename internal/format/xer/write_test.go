package xer_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// contested has one crew for A and then B, and more tasks after B.
func contested(more ...string) string {
	rows := append([]string{"1|1|A|B\xe9ton|10|TT_Task||||", "2|1|B|two\r\nlines|10|TT_Task|CS_MEOB|2027-03-31 16:00||"}, more...)
	links := []string{"7|2|1|1|1|PR_SS|0|"}
	for k := range more {
		links = append(links, fmt.Sprintf("%d|%d|2|1|1|PR_FS|0|", 8+k, 3+k))
	}
	return xerFile(
		xerTable("TASK", "task_id|proj_id|task_code|task_name|target_drtn_hr_cnt|task_type|cstr_type|cstr_date|cstr_type2|cstr_date2", rows...),
		xerTable("TASKPRED", "task_pred_id|task_id|pred_task_id|proj_id|pred_proj_id|pred_type|lag_hr_cnt|comments", links...),
		xerTable("RSRC", "rsrc_id|rsrc_name", "1|Crew"), xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", "1|1|1", "2|1|1"),
		xerTable("MEMO", "id", "kept"))
}

// planInto guarantees every start against an overrun of the given percentage.
func planInto(t *testing.T, file string, percent project.Decimal) (text, warned string) {
	t.Helper()
	p := readtest.Read(t, file, project.ReadOptions{})
	plan := readtest.Solve(t, p,
		anchorplan.Options{Problem: project.Static, Assumptions: project.Assumptions{Deviation: new(percent * project.One)}})
	return readtest.CheckWriteBack(t, p, plan, "xer")
}

// linesOnlyIn returns the lines of a that b lacks, with bars for tabs.
func linesOnlyIn(a, b string) (lines []string) {
	others := map[string]bool{}
	for line := range strings.Lines(b) {
		others[line] = true
	}
	for line := range strings.Lines(a) {
		if !others[line] {
			lines = append(lines, strings.ReplaceAll(strings.TrimSuffix(line, "\r\n"), "\t", "|"))
		}
	}
	return lines
}

var constrained = []string{
	"3|1|C||10|TT_Task|CS_MSOA|2027-03-09 06:00|CS_MEOB|2027-03-31 16:00", "4|1|D||10|TT_Task|CS_MSO|2027-03-22 06:00||",
	"5|1|M||0|TT_FinMile||||",
}

func TestWriteBack(t *testing.T) {
	file := contested(constrained...)
	text, warned := planInto(t, file, 50)
	want := []string{
		"%T|UDFTYPE", "%F|udf_type_id|table_name|udf_type_name|udf_type_label|logical_data_type|super_flag",
		"%R|1|TASK|user_field_1|anchorplan changes|FT_TEXT|N",
		"lines|10|TT_Task|CS_MEOB|2027-03-31 16:00|CS_MSOA|2027-03-09 11:00",
		"%R|3|1|C||10|TT_Task|CS_MSOA|2027-03-12 06:00|CS_MEOB|2027-03-31 16:00",
		"%R|5|1|M||0|TT_FinMile|CS_MEOA|2027-03-11 16:00||",
		"%R|11|2|1|1|1|PR_FS|0|anchorplan",
		"%T|UDFVALUE", "%F|udf_type_id|fk_id|proj_id|udf_text",
		"%R|1|1|1|guaranteed",
		"%R|1|2|1|guaranteed;set=CS_MSOA,2027-03-09T11:00;after=A",
		"%R|1|3|1|guaranteed;set=CS_MSOA,2027-03-12T06:00;was=CS_MSOA,2027-03-09%2006:00",
		"%R|1|4|1|guaranteed",
		"%R|1|5|1|guaranteed;set=CS_MEOA,2027-03-11T16:00",
	}
	if diff := cmp.Diff(want, linesOnlyIn(text, file)); diff != "" {
		t.Error(diff)
	}
	if lost := linesOnlyIn(file, text); len(lost) != 3 || warned != "replaced-constraint" {
		t.Errorf("the warnings are %q, and these lines are gone: %q", warned, lost)
	}
}

func TestSecondPlanReplacesTheFirst(t *testing.T) {
	file := contested(constrained...)
	first, _ := planInto(t, file, 100)
	got, _ := planInto(t, first, 10)
	if want, _ := planInto(t, file, 10); got != want {
		t.Error(cmp.Diff(want, got))
	}
	if reading := readtest.Read(t, first, project.ReadOptions{}).Reading; !strings.Contains(reading,
		"without the 1 link and 3 constraints of an earlier plan") {
		t.Errorf("the reading is %q", reading)
	}
}

func TestWhatThePlannerChangedIsThePlanners(t *testing.T) {
	text, _ := planInto(t, contested(), 50)
	text = strings.NewReplacer("CS_MSOA\t2027-03-09 11:00", "CS_MSOA\t2027-03-09 06:00", "PR_FS\t0\tanchorplan",
		"PR_FS\t5\tanchorplan").Replace(text)
	const want = "day A:1,Crew*1 B:1,from1,due17,Crew*1 A>B/SS0 A>B/FS0.5 Crew=1 !assumed-capacity !assumed-encoding"
	if got := readtest.Describe(readtest.Read(t, text, project.ReadOptions{})); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestWriteBackAddsWhatTheFileLacks(t *testing.T) {
	file := strings.Replace(readtest.Testdata(t, "remaining-rate.xer"), "\t2027-03-01 08:00\t2027-03-01 08:00\n%R\t2", "\n%R\t2", 1)
	text, _ := planInto(t, file, 20)
	added := strings.Join(linesOnlyIn(strings.ReplaceAll(text, "\r", ""), strings.ReplaceAll(file, "\r", "")), "")
	for _, want := range []string{
		"|target_end_date|cstr_date|cstr_type\n", "|2027-03-09 08:00|CS_MSOA\n", "%T|TASKPRED\n", "|1|1|PR_FS|0\n",
	} {
		if !strings.Contains(added, want) {
			t.Errorf("no %q in:\n%s", want, added)
		}
	}
}

func TestWriteBackKeepsUTF16(t *testing.T) {
	file := strings.Replace(contested(), "\xe9", "é", 1)
	narrow, _ := planInto(t, file, 50)
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			wide := func(text string) string {
				encoded, err := unicode.UTF16(order, mark).NewEncoder().String(text)
				if err != nil {
					t.Fatal(err)
				}
				return encoded
			}
			if got, _ := planInto(t, wide(file), 50); got != wide(narrow) {
				t.Errorf("order %v, mark %v: %q", order, mark, got)
			}
		}
	}
}

func TestWriteBackKeepsLineEnds(t *testing.T) {
	windows, _ := planInto(t, contested(), 50)
	for _, end := range []string{"\n", "\r"} {
		if got, _ := planInto(t, strings.ReplaceAll(contested(), "\r\n", end), 50); got != strings.ReplaceAll(windows, "\r\n", end) {
			t.Errorf("with %q: %q", end, got)
		}
	}
}

func TestLongMarkGoesOnInMoreFields(t *testing.T) {
	const count = 20
	tasks := []string{"99|1|last|10"}
	uses := []string{fmt.Sprint("99|1|", count)}
	links := []string(nil)
	for k := range count {
		tasks = append(tasks, fmt.Sprintf("%d|1|a long; odd, code %[1]d|10", k))
		uses = append(uses, fmt.Sprint(k, "|1|1"))
		links = append(links, fmt.Sprint(k, "|99|PR_SS|0"))
	}
	text, _ := planInto(t, xerFile(xerTable("TASK", "task_id|proj_id|task_code|target_drtn_hr_cnt", tasks...), relations(links...),
		xerTable("RSRC", "rsrc_id|rsrc_name", "1|Crew"), xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", uses...)), 50)
	if !strings.Contains(text, "anchorplan changes 3") || strings.Count(text, "PR_FS") != count {
		t.Error(text)
	}
}

// B must come first for the crew. The file has A before it, by way of finished work that progress overrides.
func TestWriteBackClosesNoLoop(t *testing.T) {
	text, warned := planInto(t, xerFile(options("sched_progress_override", "Y"),
		progress("cstr_type|cstr_date", "1|1|A||10", "2|1|F|TK_Complete|0", "3|1|B||10|CS_MSO|2027-03-08 06:00"),
		relations("1|2|PR_FS|0", "2|3|PR_FS|0"),
		xerTable("RSRC", "rsrc_id|rsrc_name", "1|Crew"), xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", "1|1|1", "3|1|1")), 0)
	if warned != "looping-link" || strings.Count(text, "PR_FS") != 2 || !strings.Contains(text, "CS_MSOA\t2027-03-09 06:00") {
		t.Errorf("the warnings are %q for\n%s", warned, text)
	}
}

func TestWriteBackRefusesAnIDThatItCannotCopy(t *testing.T) {
	p := readtest.Read(t, xerFile(progress("task_name", "\xf5|1|A||10")), project.ReadOptions{})
	err := anchorplan.WritePlan(io.Discard, p, readtest.Nominal(t, p, project.Assumptions{}), anchorplan.WriteOptions{Format: "xer"})
	if err == nil || !strings.Contains(err.Error(), `task A: its task_id "õ"`) {
		t.Errorf("got %v", err)
	}
}

func TestWriteBackNeedsAnXER(t *testing.T) {
	p := readtest.Read(t, "id,duration\nA,1", project.ReadOptions{})
	err := anchorplan.WritePlan(io.Discard, p, readtest.Nominal(t, p, project.Assumptions{}), anchorplan.WriteOptions{Format: "xer"})
	if err == nil || !strings.Contains(err.Error(), "the input is no XER file") {
		t.Errorf("got %v", err)
	}
}

func TestPublicFilesFollowThePlan(t *testing.T) {
	for _, key := range []string{"airport", "mdl4d", "new-business", "ozb-multiproject:OZB-20", "ozb-multiproject:OZB-14 2nd Update"} {
		t.Run(key, func(t *testing.T) {
			file, name, _ := strings.Cut(key, ":")
			p := readtest.ReadPublic(t, "xer/"+file+".xer", project.ReadOptions{Project: name})
			plan := readtest.Solve(t, p,
				anchorplan.Options{Method: anchorplan.BestRule, Assumptions: project.Assumptions{FitCapacities: true, SoftDates: true}})
			text, _ := readtest.CheckWriteBack(t, p, plan, "xer")
			if lost := linesOnlyIn(string(p.Original), text); len(lost) > len(p.Tasks) ||
				slices.ContainsFunc(lost, func(l string) bool { return !strings.Contains(l, "|TK_NotStart|") }) {
				t.Errorf("these lines are gone: %q", lost)
			}
			readtest.CheckFollows(t, p, plan, text)
		})
	}
}

func FuzzWriteBack(f *testing.F) {
	seeds := []string{
		contested(constrained...), contested("3|1|C||10|TT_Task|||CS_MEOB|2027-03-31 16:00"),
		strings.Replace(contested(), "%R\t7", "stray\t7", 1),
	}
	for _, c := range plannedCases() {
		seeds = append(seeds, c.File)
	}
	readtest.FuzzWriteBack(f, "xer", seeds)
}
