package main

import (
	"os"
	"runtime/debug"
)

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
