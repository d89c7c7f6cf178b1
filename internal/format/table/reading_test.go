package table_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/project"
)

// rolesOf words a reading as "title=role", with "!" after a column that is warned of.
func rolesOf(table *reading.Table) string {
	var parts []string
	for _, c := range table.Columns {
		part := c.Title + "=" + strings.Trim(fmt.Sprint(c.Roles), "[]")
		if c.Warned {
			part += "!"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestReadingCanBeShownAndCorrected(t *testing.T) {
	const file = "Outage\nID,Span,Needs,Fitters,\"Lifts, heavy\",Area,Pred 1,Pred 2\nA,2,,2,1,North,,\nB,3,A,1,1,South,,\n"
	var opts project.ReadOptions
	_, err := anchorplan.Read(strings.NewReader(file), "plan.csv", opts)
	fault, _ := errors.AsType[*project.Error](err)
	if fault == nil || fault.Table == nil || fault.Table.HeaderRow != 2 ||
		!slices.Equal(fault.Table.Columns[1].Samples, []string{"2", "3"}) {
		t.Fatalf("the refusal lacks its reading: %#v", err)
	}
	table := fault.Table
	for _, step := range []struct {
		column      int
		role        reading.Role
		roles, want string
	}{
		{1, "duration", "Span=duration Needs=!", ""},
		{2, "predecessors", "Needs=predecessors", ""},
		{4, reading.Demands, "Fitters=demands Lifts, heavy=demands Area=carried", ""},
		{3, reading.Ignored, "Fitters= Lifts, heavy=demands",
			"day A:2,Lifts, heavy*1 B:3,Lifts, heavy*1 A>B Lifts, heavy=1 !assumed-capacity"},
		{4, "weight", "Fitters= Lifts, heavy=weight", "day A:2,w1 B:3,w1 A>B"},
		{2, reading.Ignored, "Needs= Fitters=", "day A:2,w1 B:3,w1"},
		{3, "deviation", "Fitters=deviation", "day A:2+2,w1 B:3+1,w1"},
	} {
		opts.Columns, err = table.Assign(opts.Columns, step.column, step.role)
		if err != nil {
			t.Fatal(err)
		}
		p, err := anchorplan.Read(strings.NewReader(file), "plan.csv", opts)
		if err != nil {
			t.Fatal(err)
		}
		table = p.Table
		if got := readtest.Describe(p); !strings.Contains(rolesOf(table), step.roles) || step.want != "" && got != step.want {
			t.Errorf("with %v:\n got %s; %s\nwant %s; %s", opts.Columns, rolesOf(table), got, step.roles, step.want)
		}
	}
	if _, err := table.Assign(nil, 0, reading.Carried); err == nil {
		t.Error("a role that no option can give was assigned")
	}
}

func TestFaultsOfTheProjectKeepTheReading(t *testing.T) {
	_, err := anchorplan.Read(strings.NewReader("id,duration,after\nA,1,B\nB,1,A\n"), "plan.csv", project.ReadOptions{})
	fault, _ := errors.AsType[*project.Error](err)
	if fault == nil || fault.Table == nil || rolesOf(fault.Table) != "id=id duration=duration after=predecessors" {
		t.Errorf("the refusal lacks its reading: %#v", err)
	}
}
