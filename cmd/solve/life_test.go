package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// With a budget of 1, a static plan starts these on 1, 4 and 9 March.
const relay = `ID,Name,Duration,Deviation,Predecessors,Actual Start,Remaining Duration
A,Dig,2,1,,%s
B,Pour,2,1,A,,
C,Cure,2,1,B,,
`

func planRelay(t *testing.T) {
	t.Helper()
	workspace(t)
	put(t, "relay.csv", fmt.Sprintf(relay, ","))
	solve(t, exitOK, "static relay.csv --budget 1 --start-date 2027-03-01 --status-date 2027-03-01 -o plan.json")
}

func TestReplanListsThePromises(t *testing.T) {
	planRelay(t)
	put(t, "week2.csv", fmt.Sprintf(relay, "2027-03-01,1"))
	text := solve(t, exitOK, "replan week2.csv plan.json --status-date 2027-03-03 -o new.json -o new.html").out
	wantText(t, text, "Promises:          1 of 2 kept, 1 at risk", "it follows A (Dig), which can finish as late as 2027-03-04",
		"In the old plan:   2027-03-11", "optimal")
	wantText(t, get(t, "new.html"), "Promises: 1 of 2 kept, 1 at risk", "it follows A (Dig)")
	solve(t, exitOK, "verify week2.csv new.json")

	plan := planOf(t, "replan week2.csv plan.json --status-date 2027-03-03 --budget 0")
	wantEqual(t, "promises", fmt.Sprint(plan.Promises), "[{B kept 3 2027-03-04T08:00 } {C kept 6 2027-03-09T08:00 }]")
	wantEqual(t, "old status date", planOf(t, "replan relay.csv plan.json").ReadWith.StatusDate, "")

	put(t, "forged.json", strings.Replace(solve(t, exitOK, "replan week2.csv plan.json --status-date 2027-03-03 --budget 0 --json").out,
		`"kept"`, `"at_risk"`, 1))
	wantText(t, solve(t, exitRefuted, "verify week2.csv forged.json").err, "task B", "promise")
	wantText(t, solve(t, exitRefuted, "replan week2.csv plan.json --status-date 2027-03-03 --deadline 2027-03-09").err, "cannot be met",
		"before its promise")
	wantText(t, solve(t, exitFault, "week2.csv --status-date 2027-03-03 --start plan.json").err, "solve replan")
	put(t, "other.csv", "ID,Duration\nZ,1\n")
	wantText(t, solve(t, exitFault, "replan other.csv plan.json").err, "plan.json", "none of its tasks")
	solve(t, exitUsage, "replan week2.csv plan.json --start plan.json")
	solve(t, exitUsage, "replan week2.csv plan.json --method bestrule")
	solve(t, exitFault, "replan week2.csv plan.json -o plan.json")
}

func TestSimulateGivesFiguresWithTheirAssumption(t *testing.T) {
	planRelay(t)
	solve(t, exitOK, "adjustable relay.csv --budget 1 --start-date 2027-03-01 -o plan.json")
	s := decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate relay.csv plan.json --chance 100% --runs 50 --json").out)
	wantEqual(t, "figures", fmt.Sprint(s.OnTime, s.Percentiles["80"], s.Runs, s.Tasks), "0 9 50 [{A 1 1 false} {B 0 1 false} {C 0 1 false}]")
	wantText(t, solve(t, exitOK, "simulate relay.csv plan.json --chance 0%").out, "0% chance",
		"100% (±0.1) of 10000 simulated runs", "95% finish by:     2027-03-08")
	wantText(t, solve(t, exitOK, "simulate relay.csv plan.json --distribution triangular").out, "anything up to its worst case", "between")
	for _, flags := range []string{"--chance 20", "--runs 0", "--distribution normal", "--distribution triangular --chance 5%"} {
		solve(t, exitUsage, "simulate relay.csv plan.json "+flags)
	}
}

func TestTextSaysHowOftenTheFinishHolds(t *testing.T) {
	planRelay(t)
	const hint = "--confidence 90%"
	likely := solve(t, exitOK, "adjustable relay.csv --budget 1").out
	wantText(t, likely, "It holds in:", "20% chance")
	wantEqual(t, "hint at good odds", strings.Contains(likely, hint), false)
	wantText(t, solve(t, exitOK, "adjustable relay.csv --budget 1 --chance 60% -o low.html").out, "60% chance", hint)
	wantText(t, get(t, "low.html"), "60% chance", hint)
	wantText(t, solve(t, exitOK, "static relay.csv").out, "Nominal finish:    8 days", "Without buffers:   6 days")
}

func TestConfidenceChoosesTheBudget(t *testing.T) {
	planRelay(t)
	wantText(t, solve(t, exitOK, "adjustable relay.csv --confidence 80% --chance 50% -o plan.json").out, "chose 2 late tasks (a budget of 2)",
		"50% chance")
	s := decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate relay.csv plan.json --json").out)
	wantEqual(t, "confirmed share", decode[project.Plan](t, get(t, "plan.json")).Confidence.Reached, s.OnTime)
	wantText(t, solve(t, exitOK, "relay.csv --confidence 99.9% --deadline 7").err, "was not reached", "the deadline 7 cannot be met")
	solve(t, exitUsage, "relay.csv --confidence 90% --budget 2")
	solve(t, exitUsage, "relay.csv --confidence 0%")
}

func TestReplayWritesTheFormatsOfAPlan(t *testing.T) {
	planRelay(t)
	solve(t, exitOK, "replay relay.csv plan.json --late A=2 -o r.json -o r.csv -o r.xlsx -o r.xml -o r.svg -o r.html")
	wantEqual(t, "finish", decode[anchorplan.Repair](t, get(t, "r.json")).Finish, "2027-03-10T17:00")
	wantText(t, get(t, "r.csv"), "A,Dig,2027-03-01,2027-03-04,", "B,Pour,2027-03-05,2027-03-08,")
	wantText(t, get(t, "r.xml"), "<Finish>2027-03-04T17:00:00</Finish>", "<Duration>PT32H0M0S</Duration>")
	wantText(t, get(t, "r.svg"), "after 1 overrun", "Wed 10 Mar 2027")
	wantText(t, get(t, "r.html"), `"late":{"0":"2"}`)

	solve(t, exitOK, "relay.csv --start-date 2027-03-01 -o project.xml")
	solve(t, exitOK, "project.xml -o own.json")
	wantText(t, solve(t, exitOK, "replay project.xml own.json --late A -o copy.xml").err, "keeps its duration", "task A")
}

func TestObservedOddsStandBesideTheDefaultOnes(t *testing.T) {
	workspace(t)
	put(t, "open.json", `{"format": "anchorplan/project/1", "unit": "day", "calendar": {"start": "2027-03-01"},
	 "tasks": [{"id": "A", "duration": 4}, {"id": "B", "duration": 6}, {"id": "C", "duration": 5}, {"id": "End", "duration": 0}],
	 "links": [{"from": "A", "to": "B"}, {"from": "B", "to": "C"}, {"from": "C", "to": "End"}]}`)
	wantText(t, solve(t, exitOK, "open.json --deviation 10% --by 2027-03-31 -o plan.json").out,
		"As projects go:", "--confidence 90% --distribution observed", "Without buffers", "By 2027-03-31", "guarantees the milestone End")
	figures := decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate open.json plan.json --by 2027-03-19 --json").out)
	if figures.Distribution != project.TwoPoint || *figures.ByShare != 0 || figures.Observed.OnTime >= figures.OnTime {
		t.Errorf("got %+v", figures)
	}
	wantText(t, solve(t, exitUsage, "open.json --by soon").err, "--by")
	solve(t, exitUsage, "open.json --distribution observed --chance 10%")

	solve(t, exitOK, "open.json --confidence 80% --distribution observed -o safe.json")
	solve(t, exitOK, "verify open.json safe.json")
	old := decode[project.Plan](t, get(t, "safe.json"))
	same := decode[project.Plan](t, solve(t, exitOK, "replan open.json safe.json --json").out)
	safer := decode[project.Plan](t, solve(t, exitOK, "replan open.json safe.json --confidence 95% --json").out)
	if same.WorstCaseFinish != old.WorstCaseFinish || safer.Confidence.Distribution != project.Observed || *safer.Confidence.Starts < 0.95 {
		t.Errorf("the old plan ends on %s, the same again on %s, and a safer one has %+v",
			old.WorstCaseFinish, same.WorstCaseFinish, safer.Confidence)
	}
}
