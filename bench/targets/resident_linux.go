package main

import (
	"os"
	"syscall"
)

// residentMB returns the peak resident memory of a process that has ended.
func residentMB(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
