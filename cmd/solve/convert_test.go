package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func TestConvertReadsBackTheSame(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "convert pump.json --start-date 2027-03-01 -o copy.json")
	wantEqual(t, "second copy", solve(t, exitOK, "convert copy.json").out, get(t, "copy.json"))
	p := decode[project.Project](t, get(t, "copy.json"))
	if p.Calendar == nil || p.Tasks[1].Deviation != nil || p.Tasks[0].Weight != nil {
		t.Errorf("the calendar is lost, or a default is written out:\n%s", get(t, "copy.json"))
	}

	put(t, "over.json", strings.Replace(pump, `"capacity": 3`, `"capacity": 1`, 1))
	wantText(t, solve(t, exitOK, "convert over.json").out, "crew")
}

func TestConvertTakesInAssumptions(t *testing.T) {
	workspace(t)
	put(t, "due.json", strings.Replace(pump, `"weight": 3`, `"due": 6`, 1))
	p := decode[project.Project](t, solve(t, exitOK, "convert due.json --capacity crew=5 --soft-dates").out)
	if b := p.Tasks[1]; p.Resources[0].Capacity != 5*project.One || b.Due != nil || b.Deviation != nil {
		t.Errorf("got %+v", p)
	}
	if got := solve(t, exitOK, "convert pump.json --ignore-resource crew").out; strings.Contains(got, "crew") {
		t.Errorf("the crew is still in:\n%s", got)
	}
	got := solve(t, exitOK, "convert pump.json --deviation 33.33%")
	p = decode[project.Project](t, got.out)
	wantEqual(t, "deviations", p.Tasks[0].Deviation.String()+" "+p.Tasks[1].Deviation.String(), "1.5 0.667")
	wantText(t, got.err, "three decimal places")
	solve(t, exitFault, "convert pump.json --deviation 33.33% --strict")
}

func TestConvertToModels(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "convert pump.json --budget 1 --problem adjustable -o adj.lp -o adj.mps")
	wantText(t, solve(t, exitOK, "convert pump.json --budget 1 --deadline best+1 -o found.lp").err, "is 8.5")
	solve(t, exitOK, "convert pump.json --budget 1 --deadline 8.5 -o given.lp")
	wantEqual(t, "model", get(t, "found.lp"), get(t, "given.lp"))
	wantText(t, get(t, "adj.mps"), "ENDATA")

	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed, so the models are not solved")
	}
	for model, optimum := range map[string]string{"adj.lp": " 7.50000", "adj.mps": " 7.50000", "found.lp": "4.00000"} {
		if out, err := exec.Command("cbc", model, "solve", "solution", "solution.txt").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		first, _, _ := strings.Cut(get(t, "solution.txt"), "\n")
		wantText(t, first, "Optimal", optimum)
	}
}

func TestGenerate(t *testing.T) {
	workspace(t)
	const flags = "generate --tasks 12 --resources 2 --nc 1.4 --rf 0.75 --rs 0.3 "
	solve(t, exitOK, flags+"--seed 7 -o random.json")
	text := solve(t, exitOK, flags+"--seed 7").out
	wantEqual(t, "the file", get(t, "random.json"), text)
	if solve(t, exitOK, flags+"--seed 8").out == text {
		t.Error("the seed changes nothing")
	}
	wantEqual(t, "resources", len(decode[project.Project](t, text).Resources), 2)
	wantEqual(t, "tasks", len(planOf(t, "adjustable random.json").Tasks), 12)
}
