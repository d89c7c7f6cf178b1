package anchorplan_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

func solvedTask(t *testing.T, id string, deadline anchorplan.Deadline) (*project.Project, *project.Plan) {
	t.Helper()
	p := &project.Project{Tasks: []project.Task{{ID: id, Duration: 2 * project.One}}}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Deadline: deadline})
	if err != nil {
		t.Fatal(err)
	}
	return p, plan
}

func TestWritePlanInEachFormat(t *testing.T) {
	p, plan := solvedTask(t, "drain", "best")
	other, _ := solvedTask(t, "strip", "best")
	_, infeasible := solvedTask(t, "drain", "1")
	for format, want := range map[string]struct {
		mark              string
		joins, needsTasks bool
	}{
		"":      {`"format":"anchorplan/plan/1"`, false, false},
		".JSON": {`"format":"anchorplan/plan/1"`, false, false},
		"csv":   {"\ndrain,", true, true},
		".xlsx": {"xl/workbook.xml", true, true},
		"xml":   {"<Project ", true, true},
		"html":  {"<main>", true, false},
		"svg":   {"<svg ", true, false},
	} {
		opts := anchorplan.WriteOptions{Format: format}
		var out bytes.Buffer
		if err := anchorplan.WritePlan(&out, p, plan, opts); err != nil || !strings.Contains(out.String(), want.mark) {
			t.Errorf("%q: error %v, or no %q in the file", format, err, want.mark)
		}
		out.Reset()
		if err := anchorplan.WritePlan(&out, other, plan, opts); want.joins != (err != nil) || want.joins != (out.Len() == 0) {
			t.Errorf("%q with another project: error %v after %d bytes", format, err, out.Len())
		}
		if err := anchorplan.WritePlan(io.Discard, p, infeasible, opts); want.needsTasks != (err != nil) {
			t.Errorf("%q without a schedule: error %v", format, err)
		}
	}
}

func TestWritePlanRefusesBadArguments(t *testing.T) {
	p, plan := solvedTask(t, "drain", "best")
	err := anchorplan.WritePlan(io.Discard, p, plan, anchorplan.WriteOptions{Format: "pdf"})
	if !errors.Is(err, anchorplan.ErrOptions) || !strings.Contains(err.Error(), `"pdf"; the formats are csv, html`) {
		t.Errorf("an unknown format gives %v", err)
	}
	if anchorplan.WritePlan(io.Discard, nil, plan, anchorplan.WriteOptions{}) == nil ||
		anchorplan.WritePlan(io.Discard, p, nil, anchorplan.WriteOptions{}) == nil {
		t.Error("a missing project or plan was accepted")
	}
}
