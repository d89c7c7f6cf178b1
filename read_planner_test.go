package anchorplan_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestReadRefusesOtherFormats(t *testing.T) {
	const compound = "\xd0\xcf\x11\xe0"
	readtest.Check(t, "plan", []readtest.Case{
		{Name: "mpp", File: compound + "MSProject", Want: "error: File > Save As"},
		{Name: "xls", File: compound + "W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00", Want: "error: .xls file"},
		{
			Name: "mpp that embeds a workbook", File: compound + "W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00MSProject.MPP14",
			Want: "error: .mpp file",
		},
		{Name: "Excel 95", File: compound + "B\x00o\x00o\x00k\x00\x00\x00", Want: "error: .xls file"},
		{Name: "ods", File: "PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet", Want: "error: .ods spreadsheet"},
		{Name: "fods", File: `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument">`, Want: "error: .fods"},
		{Name: "xlsb", File: "PK\x03\x04xl/workbook.bin", Want: "error: .xlsb workbook"},
		{
			Name: "gan", File: "<?xml version=\"1.0\"?>\n<project name=\"\" view-date=\"2027-03-01\"><tasks/></project>",
			Want: "error: GanttProject",
		},
		{Name: "sch", File: "2\t1\t0\t0\r\n0\t1\t2\t1\t2\t[0]\t[0]\r\n1\t1\t2\t2\t3\t[2]\t[3]\r\n", Want: "error: RCPSP/max"},
		{Name: "pod without XML", File: "\xac\xed\x00\x05t\x00\x051.0.0", Want: "error: in ProjectLibre, save it again"},
		{
			Name: "XER after other text", File: "Sent by mail\nERMHDR\n%T\tTASK\n%F\tname\tduration\n%R\tA\t1\n%E",
			Want: "error: does not begin with",
		},
		{Name: "P6 XML", File: "<APIBusinessObjects><Project/></APIBusinessObjects>", Want: "error: no project with tasks"},
		{Name: "HTML", File: "<html></html>", Want: "error: its root is <html>"},
		{Name: "prose", File: "Dear all\nThe outage is late", Want: "error: the format is not recognised"},
		{Name: "binary", File: "\x89PNG\r\n\x00\x00\x00\x01", Want: "error: the format is not recognised"},
		{Name: "cut zip", File: "PK\x03\x04abc", Want: "error: damaged or cut short"},
	})
}

func TestReadRisksTable(t *testing.T) {
	const tasks = "id,name,duration,deviation\nA,Drain,4,1\nB,Weld,2,\nC,Test,1,3\n"
	const json = `{"format":"anchorplan/project/1","unit":"hour","tasks":[{"id":"A","duration":4},{"id":"B","duration":2}]}`
	risks := func(text string, columns ...string) project.ReadOptions {
		opts := readtest.Columns(columns...)
		opts.Risks = filepath.Join(t.TempDir(), "risks.csv")
		if err := os.WriteFile(opts.Risks, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return opts
	}
	readtest.Check(t, "plan", []readtest.Case{
		{
			Name: "overrides", File: tasks, Want: "day A:4+2.5,w5,fixed B:2+0.5 C:1+3",
			Opts: risks("ID;Worst case;Deviation;Weight;Must anchor\nA;6,5;;5;yes\nWeld;;25%;;\n"),
		},
		{Name: "named column", File: tasks, Want: "day A:4+0.5 B:2 C:1+3", Opts: risks("id,Slip (h)\nA,4\n", "deviation", "Slip (h)")},
		{Name: "JSON", File: json, Want: "hour A:4+8 B:2+0.333 !rounded-time", Opts: risks("id,deviation\nA,1d\nB,20 min\n")},
		{Name: "JSON in its unit", File: json, Want: "hour A:4+2 B:2", Opts: risks("id,worst case\nA,6\n")},
		{Name: "unknown", File: tasks, Want: "error: risks.csv: row 2: task Z: the project has no such task", Opts: risks("id,deviation\nZ,1\n")},
		{Name: "repeated", File: tasks, Want: "error: row 3: task A: the task is repeated", Opts: risks("id,deviation\nA,1\nA,2\n")},
		{Name: "short", File: tasks, Want: "error: risks.csv: row 2: task A: the worst-case duration is shorter", Opts: risks("id,worst\nA,1\n")},
		{Name: "no column", File: tasks, Want: "error: a risks table needs", Opts: risks("id,colour\nA,red\n")},
	})
}

func TestExamplesHoldOneOutage(t *testing.T) {
	want, err := anchorplan.ReadFile("examples/outage.json", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	parts := func(p *project.Project) []string {
		resolved, err := p.Resolve(project.Assumptions{})
		if err != nil {
			t.Fatal(err)
		}
		return slices.Sorted(strings.FieldsSeq(readtest.Describe(resolved)))
	}
	for name, opts := range map[string]project.ReadOptions{
		"examples/outage.csv": {StartDate: "2027-04-12", Risks: "examples/outage-risks.csv"}, "examples/outage.xlsx": {},
	} {
		p, err := anchorplan.ReadFile(name, opts)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(parts(want), parts(p)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if got, want := p.FormatStart(20*project.One), want.FormatStart(20*project.One); got != want {
			t.Errorf("%s: day 20 is %s, want %s", name, got, want)
		}
	}
}
