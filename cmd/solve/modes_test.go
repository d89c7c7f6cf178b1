package main

import (
	"path/filepath"
	"strings"
	"testing"
)

const shiftsJSON = `{"format": "anchorplan/project/3",
 "resources": [{"id": "crew", "capacity": 4}, {"id": "money", "capacity": 50, "consumed": true}],
 "tasks": [{"id": "A", "modes": [{"id": "days", "duration": 6, "uses": {"crew": 2}},
                                 {"id": "two shifts", "duration": 3, "deviation": 1, "uses": {"crew": 4, "money": 30}}]},
           {"id": "B", "duration": 2, "uses": {"crew": 2, "money": 10}}]}`

func TestModesThroughEveryCommand(t *testing.T) {
	workspace(t)
	put(t, "shifts.json", shiftsJSON)
	text := solve(t, exitOK, "shifts.json --budget 1 --proof proof.gz -o plan.json -o plan.csv -o plan.xlsx -o plan.html -o plan.svg").out
	wantText(t, text, "money 40 of 50", "two shifts (money 30)")
	wantText(t, get(t, "plan.json"), "anchorplan/plan/3", `"mode":"two shifts"`)
	wantText(t, get(t, "plan.csv"), "Option", "two shifts", "Consumes money")
	wantText(t, get(t, "plan.html"), "Chosen options", "money 40 of 50")
	wantText(t, solve(t, exitOK, "verify shifts.json plan.json --proof proof.gz").out, "the plan is optimal")
	wantText(t, solve(t, exitOK, "replay shifts.json plan.json --late A --json").out, `"makespan":6`)
	solve(t, exitOK, "simulate shifts.json plan.json --runs 100")
	solve(t, exitOK, "replan shifts.json plan.json")
	solve(t, exitOK, "shifts.json --start plan.json --fix-sequence")
	solve(t, exitOK, "shifts.json --confidence 80% --runs 200")
	solve(t, exitOK, "frontier shifts.json -o frontier.html")
	wantEqual(t, "the written table", planOf(t, "adjustable plan.csv --budget 1").Objective.String(), "6")

	wantText(t, solve(t, exitOK, "frontier shifts.json --budget 1 --spend money -o spend.csv -o spend.html").out, "A: two shifts")
	wantText(t, get(t, "spend.csv"), "10,9,,9,optimal,\n40,6,,6,optimal,A: two shifts")
	wantText(t, get(t, "spend.html"), "Spending more (money) buys an earlier finish")
	wantText(t, solve(t, exitUsage, "frontier shifts.json --spend crew").err, "the consumed resources are: money")
	wantText(t, solve(t, exitRefuted, "shifts.json --capacity money=9").err, "at least 10 of resource money")
	wantText(t, solve(t, exitUsage, "shifts.json --method bestrule").err, "bestrule cannot choose modes")
	wantText(t, solve(t, exitFault, "convert shifts.json -o model.lp").err, "cannot state modes")
	solve(t, exitUsage, "shifts.json --round-up --round-down")

	solve(t, exitOK, "convert shifts.json -o baked.json --deviation 70% --round-down --capacity crew=3 --ignore-resource money")
	wantText(t, get(t, "baked.json"), `{"id":"A","modes":[{"id":"days","duration":6,"deviation":4,`, `"deviation":1,"uses":{"crew":4}}`)
	solve(t, exitOK, "baked.json")
}

// A certificate for the plan's own modes says nothing of the others.
func TestCertificateMustCoverEveryMode(t *testing.T) {
	workspace(t)
	put(t, "shifts.json", shiftsJSON)
	put(t, "settled.json", strings.Replace(shiftsJSON, `"id": "A",`, `"id": "A", "mode": "days",`, 1))
	solve(t, exitOK, "adjustable settled.json --budget 1 -o plan.json --proof proof.gz")
	solve(t, exitOK, "verify shifts.json plan.json")
	solve(t, exitRefuted, "verify shifts.json plan.json --proof proof.gz")
}

func TestFaultyModesAreNamed(t *testing.T) {
	workspace(t)
	for _, c := range [][3]string{
		{`"id": "A",`, `"id": "A", "duration": 1,`, `line 3: task A: it has modes, so the key "duration" belongs in those`},
		{`"id": "A",`, `"id": "A", "mode": "x",`, `task A: it has no mode "x"`},
		{`"id": "B",`, `"id": "B", "mode": "x",`, `task B: it is given the mode "x", but has no modes`},
		{`"duration": 6, `, ``, `line 3: task A: the key "duration" is missing`},
		{`"duration": 6`, `"duration": -6`, `task A: mode "days": duration -6 is negative`},
		{`"two shifts"`, `"days"`, `task A: the mode "days" is repeated`},
		{`"money": 30`, `"cash": 30`, `task A: mode "two shifts": it uses unknown resource "cash"`},
		{`"duration": 2, "uses": {"crew": 2, "money": 10}`, `"modes": []`, "task B: its list of modes is empty"},
		{`true`, `true, "periods": [{"capacity": 1}]`, "resource money: it is consumed"},
	} {
		put(t, "bad.json", strings.Replace(shiftsJSON, c[0], c[1], 1))
		wantText(t, solve(t, exitFault, "bad.json").err, "bad.json", c[2])
	}
}

func TestTableOfOptions(t *testing.T) {
	workspace(t)
	put(t, "tasks.csv", "ID,Name,Duration,Predecessors,Crew (capacity 3)\nA,Dig,6,,2\nB,Pour,4,A,1\n")
	const options = "Task,Option,Duration,Worst case,Resources,Cost,Chosen\n" +
		"A,big crew,4,5,crew[3],$20,\n,night shift,50%,,,35,\nPour,precast,8h,,,50,\n"
	put(t, "options.csv", options)
	plan := planOf(t, "adjustable tasks.csv --options options.csv --budget 1 --capacity cost=70 -o plan.json")
	wantEqual(t, "the choice", plan.Tasks[0].Mode+", "+plan.Tasks[1].Mode+", "+plan.Objective.String(), "big crew, precast, 6")
	solve(t, exitOK, "verify tasks.csv plan.json")

	put(t, "options.csv", strings.Replace(options, "35,", "35,yes", 1))
	wantEqual(t, "the settled option", planOf(t, "tasks.csv --options options.csv --capacity cost=70").Tasks[0].Mode, "night shift")
	for _, c := range [][3]string{
		{"Pour,", "Roof,", "row 4: task Roof: the project has no such task"},
		{"night shift", "big crew", `row 3: task A: the option "big crew" is repeated`},
		{"night shift", "", "row 3: task A: the row needs both"},
		{"night shift", "As planned", "is the way that the project states"},
		{"crew[3]", "crane", `row 2: task A: option "big crew": there is no resource "crane"`},
		{"4,5", "4,3", "shorter than the duration"},
		{"$20", "dear", `row 2: task A: column "Cost"`},
		{"Cost", "Colour", `row 2: task A: column "Colour" is none of`},
		{"Option", "Way", "needs the columns task and option"},
	} {
		put(t, "options.csv", strings.Replace(options, c[0], c[1], 1))
		wantText(t, solve(t, exitFault, "tasks.csv --options options.csv").err, "options.csv", c[2])
	}
}

func TestCopyWarnsOfTheChosenOptions(t *testing.T) {
	workspace(t)
	put(t, "tasks.csv", "ID,Name,Duration\nA,Dig,6\n")
	put(t, "options.csv", "Task,Option,Duration\nDig,second shift,3\n")
	solve(t, exitOK, "tasks.csv --start-date 2027-03-01 -o own.xml")
	wantText(t, solve(t, exitOK, "own.xml --options options.csv -o copy.xml").err, "enter its chosen option there too", "second shift")
	solve(t, exitOK, "tasks.csv --start-date 2027-03-01 --options options.csv -o new.xml")
	wantText(t, get(t, "new.xml"), "<Duration>PT24H0M0S")
}

func TestOptionsOfTheOutage(t *testing.T) {
	workspace(t)
	for _, name := range []string{"outage.json", "outage-options.csv"} {
		put(t, name, get(t, filepath.Join(moduleRoot, "examples", name)))
	}
	wantText(t, solve(t, exitOK, "frontier outage.json --options outage-options.csv --spend cost").out, "T5: spare rotor")
}
