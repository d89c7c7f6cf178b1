package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

// smallStudy has one case, and a table of optima that holds the given rows.
func smallStudy(t *testing.T, problem project.Problem, rows string) *study {
	dir := t.TempDir()
	text, err := os.ReadFile("../../internal/format/psplib/testdata/small.sm")
	if err != nil {
		t.Fatal(err)
	}
	s := &study{
		runner: lab.Runner{PSPLIB: dir, Workers: 1, Log: io.Discard}, problem: problem, limit: time.Minute,
		classes: lab.Numbers{1}, numbers: lab.Numbers{1}, budgets: lab.Numbers{1},
		optima: filepath.Join(dir, "optima.csv"), keep: filepath.Join(dir, "kept"),
	}
	for _, err := range []error{
		os.Mkdir(filepath.Join(dir, "j30"), 0o777),
		os.WriteFile(filepath.Join(dir, "j30", "j301_1.sm"), text, 0o666),
		os.WriteFile(s.optima, []byte("instance,budget,value\n"+rows), 0o666),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func TestEachProblemIsCertifiedAndKept(t *testing.T) {
	for _, problem := range []project.Problem{project.Adjustable, project.Static, project.Anchor} {
		s := smallStudy(t, problem, "")
		var report strings.Builder
		if err := s.run(t.Context(), &report); err != nil {
			t.Fatal(err)
		}
		if want := "1 of 1 cases are optimal, and 1 of those are certified"; !strings.Contains(report.String(), want) {
			t.Errorf("%s: the report lacks %q:\n%s", problem, want, &report)
		}
		for _, extension := range []string{".json", ".proof.gz"} {
			if _, err := os.Stat(filepath.Join(s.keep, string(problem)+"-j301_1-1"+extension)); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestAnotherListedOptimumFails(t *testing.T) {
	err := smallStudy(t, project.Adjustable, "j301_1,1,9999\n").run(t.Context(), io.Discard)
	if err == nil || !strings.Contains(err.Error(), "lists 9999") {
		t.Errorf("the error is %v", err)
	}
}
