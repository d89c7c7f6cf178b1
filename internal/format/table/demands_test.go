package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestNumbersAreDemandsOnlyOnEvidence(t *testing.T) {
	for _, c := range []struct {
		titles string
		rows   [3]string
		known  []string
		want   string
	}{
		{"Welders", [3]string{"2", "1", "3"}, nil, "Welders"},
		{"No. of fitters", [3]string{"2", "1", "3"}, nil, "No. of fitters"},
		{"Crew size", [3]string{"2", "1", "3"}, nil, "Crew size"},
		{"R1,R2", [3]string{"2,90", "1,80", "3,70"}, nil, "R1 R2"},
		{"Glaziers", [3]string{"2", "1", "3"}, nil, "Glaziers"},
		{"Autoclave", [3]string{"1", "", "1"}, nil, "Autoclave"},
		{"Autoclave,Crane", [3]string{"1,1", "1,1", "1,1"}, nil, "Autoclave Crane"},
		{"Autoclave", [3]string{"1", "1", "1"}, []string{"autoclave"}, "Autoclave"},
		{"Autoclave", [3]string{"1", "1", "1"}, nil, ""},
		{"P90,Crane", [3]string{"9,1", ",1", "7,1"}, nil, "Crane"},
		{"TE", [3]string{"4.3", "", "5.3"}, nil, ""},
		{"O,M,Q", [3]string{"3,4,7", "4,6,9", "4,5,8"}, nil, ""},
		{"Permit", [3]string{"12", "", "7"}, nil, ""},
		{"Isolation", [3]string{"40117", "", "40023"}, nil, ""},
		{"Crane permit", [3]string{"12", "", "7"}, nil, ""},
		{"Risk score", [3]string{"3", "0", "2"}, nil, ""},
		{"Maximum", [3]string{"3", "1", "2"}, nil, ""},
	} {
		file := fmt.Sprintf("ID,Duration,%s\nA,4,%s\nB,6,%s\nC,5,%s", c.titles, c.rows[0], c.rows[1], c.rows[2])
		p, err := anchorplan.Read(strings.NewReader(file), "plan.csv", project.ReadOptions{Resources: c.known})
		if err != nil {
			t.Fatal(err)
		}
		var ids []string
		for _, r := range p.Resources {
			ids = append(ids, r.ID)
		}
		described := readtest.Describe(p)
		ignored := len(ids) <= strings.Count(c.titles, ",")
		warned := strings.Contains(described, "!ignored-column") == ignored &&
			strings.Contains(described, "!assumed-demand") == (ids != nil)
		if strings.Join(ids, " ") != c.want || !warned || !slices.Equal(p.ReadWith.Resources, c.known) {
			t.Errorf("%s: got %s, want the resources %q", c.titles, described, c.want)
		}
	}
}

func TestCraftsAndTheirCrews(t *testing.T) {
	readtest.Check(t, "plan.csv", []readtest.Case{
		{
			Name: "trade and men", File: "ID,Duration,Trade,Men\n1,1,Fitter,2\n2,1,Rigger,3",
			Want: "day 1:1,Fitter*2 2:1,Rigger*3 Fitter=2 Rigger=3 !assumed-capacity",
		},
		{
			Name: "a row for each craft", File: "ID,Duration,Craft,Crew\n1,1,Fitter,2\n1,1,Rigger,3",
			Want: "day 1:1,Fitter*2,Rigger*3 Fitter=2 Rigger=3 !assumed-capacity",
		},
		{Name: "no crews", File: "ID,Duration,Discipline\n1,1,Civil\n2,1,Civil", Want: "day 1:1 2:1"},
	})
}
