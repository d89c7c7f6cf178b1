package main

import (
	"os"
	"runtime/debug"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// This file keeps a large project within its time limit and a modest memory.

// The time that an output takes for each task, and for each resource that it uses.
const (
	pagePerUse  = 6 * time.Microsecond // a report, which explains the plan
	otherPerUse = time.Microsecond     // any other file, and the text or JSON that is printed
	// A workbook and XML take their time for each task alone.
	markupPerTask = 25 * time.Microsecond
	// The odds in a report or the printed plan come from fewer runs as a project grows.
	oddsPerUse, maxOdds = 100 * time.Microsecond, 200 * time.Millisecond
)

// outputTime estimates how long the outputs take, so that the solve can leave that much
// of the limit. It is at most half of it.
func outputTime(p *project.Project, paths []string, printsOdds bool, limit time.Duration) time.Duration {
	var uses time.Duration
	for j := range p.Tasks {
		uses += time.Duration(1 + len(p.Tasks[j].Uses))
	}
	total, odds := uses*otherPerUse, min(uses*oddsPerUse, maxOdds)
	if printsOdds {
		total += odds
	}
	for _, path := range paths {
		switch extension(path) {
		case ".html":
			total += uses*pagePerUse + odds
		case ".xlsx", ".xml":
			total += uses*otherPerUse + time.Duration(len(p.Tasks))*markupPerTask
		default:
			total += uses * otherPerUse
		}
	}
	return min(total, limit/2)
}

// Above frugalTasks, or frugalTimes tasks times layers, the heap may grow by only frugalPercent
// before it is collected. It holds few pointers, so that costs little.
const (
	frugalTasks   = 10_000
	frugalTimes   = 30_000
	frugalPercent = 25
)

// limitHeap leaves the collector alone if the user has set it.
func limitHeap(tasks, budget int) {
	layered := budget < tasks && tasks*(budget+1) > frugalTimes // one layer does where every task may overrun
	if (tasks > frugalTasks || layered) && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(frugalPercent)
	}
}
