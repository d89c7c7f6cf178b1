//go:build !linux

package main

import (
	"math"
	"os"
)

// residentMB is measured only on Linux.
func residentMB(*os.ProcessState) float64 { return math.NaN() }
