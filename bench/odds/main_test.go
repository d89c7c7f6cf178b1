package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/defaults"
)

func TestDefaultsAreThoseOfTheFinishedProjects(t *testing.T) {
	all, err := readFinished("../../../shared/history")
	if err != nil {
		t.Skip("the finished projects are not there:", err)
	}
	fit := fitTo(all)
	if max(math.Abs(fit.Late-defaults.Late), math.Abs(fit.Median-defaults.Median), math.Abs(fit.Spread-defaults.Spread)) > 0.01 {
		t.Errorf("the fit is %+v", fit)
	}
}

// In one project A takes a day more than its 4, and in the other ten days, which a deviation of half does not cover.
func TestPlansArePlayedWithTheActualDurations(t *testing.T) {
	const plan = `{"format": "anchorplan/project/1", "tasks": [{"id": "A", "duration": 4}, {"id": "B", "duration": 2, "deviation": 0}],
	 "links": [{"from": "A", "to": "B"}]}`
	folder := t.TempDir()
	for name, text := range map[string]string{
		"near.json": plan, "near.actual.csv": "id,planned,actual\nA,4,5\nB,2,2\n",
		"far.json": plan, "far.actual.csv": "id,planned,actual\nA,4,14\nB,2,1\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	if err := run(t.Context(), &out, folder, time.Minute); err != nil {
		t.Fatal(err)
	}
	if want := "| defaults | 100% | 1 of 2 | 100.0% | 50.0% | 33.3% |"; !strings.Contains(out.String(), want) {
		t.Errorf("%q is missing from\n%s", want, &out)
	}
}
