package page

import (
	"bytes"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

// edited returns a workbook with a row written into it.
func edited(data []byte, sheet, cell string, row ...any) []byte {
	book := must(excelize.OpenReader(bytes.NewReader(data)))
	must(0, book.SetSheetRow(sheet, cell, &row))
	return must(book.WriteToBuffer()).Bytes()
}

func TestBlankWorkbookIsReadOnceFilledIn(t *testing.T) {
	c := start(t, nil)
	blank := []byte(c.get("blank.xlsx").text)
	bare := edited(blank, "Tasks", "A2", 1, "Drain", "2d", "3d")
	staffed := edited(edited(bare, "Tasks", "A3", 2, "Lift", 1, nil, 1, "Fitter[2]"), "Resources", "A2", "Fitter", 3)
	for _, data := range [][]byte{bare, staffed, []byte(c.get("outage.xlsx").text)} {
		if got := c.read(upload{"project", "project.xlsx", string(data)}); got.Refusal != nil || len(got.Warnings) > 0 {
			t.Errorf("refusal %+v and warnings %s", got.Refusal, cmp.Diff(got.Warnings, []*notice{}))
		}
	}
	c.want(c.post("read", upload{"project", "project.xlsx", string(staffed)}), http.StatusOK, `"id":"Fitter","stated":3`)
	c.want(c.post("read", upload{"project", "project.xlsx", string(blank)}), http.StatusOK, "no tasks")
}

func TestTheExampleIsThatOfTheDocs(t *testing.T) {
	if start(t, nil).get("outage.xlsx").text != string(must(os.ReadFile("../../../../examples/outage.xlsx"))) {
		t.Error("copy examples/outage.xlsx to assets, since embed cannot reach it")
	}
}

const phased = `ID,Name,Duration,Outline Level,Resources
P,"Pump, north",,1,
A,Drain,4,2,crew
"B;1",Open,2,2,crew
C,Close,1,1,crane
`

func someStatements() []statement {
	return []statement{
		{Kind: "overrun", Targets: []string{"wbs:Pump, north"}, Amount: "25%"},
		{Kind: "overrun", Targets: []string{"A"}, Amount: "3d"},
		{Kind: "weight", Targets: []string{"A"}, Amount: "7"},
		{Kind: "firm", Targets: []string{"B;1", "C"}},
		{Kind: "risk", Targets: []string{"resource:crane"}, Amount: "2d", Name: "=Wind", Chance: "30%"},
	}
}

func TestStatementsReachTheirTasks(t *testing.T) {
	got := start(t, nil).read(upload{"project", "p.csv", phased}, entered(entries{Statements: someStatements()}))
	if got.Refusal != nil || !cmp.Equal(got.Reach, []int{2, 1, 1, 2, 1}) {
		t.Fatalf("refusal %+v, reach %v", got.Refusal, got.Reach)
	}
	written := got.Written[0]
	opts := project.ReadOptions{Risks: written.Name, Files: map[string][]byte{written.Name: written.Data}}
	p := must(anchorplan.Read(strings.NewReader(phased), "p.csv", opts))
	a, b, c := p.Tasks[0], p.Tasks[1], p.Tasks[2]
	if *a.Deviation != 3*project.One || *a.Weight != 7 || a.MustAnchor || *b.Deviation != project.One/2 || !b.MustAnchor || !c.MustAnchor {
		t.Errorf("tasks %+v", p.Tasks)
	}
	if r := p.Risks[0]; r.ID != "=Wind" || r.Chance != 0.3 || r.Delay.Greatest != 2*project.One || !cmp.Equal(r.Tasks, []string{"C"}) {
		t.Errorf("risk %+v", r)
	}
}

func TestOnlyAnUnchangedTableBecomesStatementsAgain(t *testing.T) {
	data := must(riskWorkbook(someStatements()))
	statementsIn := func(data []byte) []statement {
		return editable(&form{tables: []table{{file{"risks.xlsx", data}, advice.Risks}}})[advice.Risks]
	}
	if diff := cmp.Diff(someStatements(), statementsIn(data)); diff != "" {
		t.Error(diff)
	}
	for _, other := range [][]byte{edited(data, "Tasks", "E1", "Best case"), []byte("ID,Weight\nA,2")} {
		if got := statementsIn(other); got != nil {
			t.Errorf("got %v", got)
		}
	}
}

func TestStatementsThatWouldBeLostAreRefused(t *testing.T) {
	overrun := statement{Kind: "overrun", Targets: []string{"A"}, Amount: "1d"}
	named := func(length int) []statement {
		return []statement{{Kind: "firm", Targets: []string{strings.Repeat("x", length)}}}
	}
	for want, statements := range map[string][]statement{
		"of task A already": {overrun, overrun},
		"is empty":          {{Kind: "weight", Targets: []string{"A"}}},
		"no known kind":     {{Kind: "other"}},
		"that a cell holds": named(excelize.TotalCellChars + 1),
	} {
		_, err := sideTables(&form{project: &file{}, entries: entries{Statements: statements}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := riskWorkbook(named(excelize.TotalCellChars)); err != nil {
		t.Error(err)
	}
	c := start(t, nil)
	c.want(c.post("read", pumpFile(), upload{"risks", "own.csv", "ID,Weight\nA,2"}, entered(entries{Statements: []statement{overrun}})),
		http.StatusOK, "a run reads one table of risks, and own.csv is attached")
}
