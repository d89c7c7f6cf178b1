package page

import "github.com/anchorplan/anchorplan/internal/limits"

// capacity is what one server takes on, for all tabs together. docs/limits.md states it.
type capacity struct {
	fileBytes   int64  // one upload
	uploadBytes int64  // all requests in hand
	entryBytes  int64  // what was typed into the page
	files       int    // in one request
	solves      int    // the one that runs and those that wait
	heapBytes   uint64 // above this much live memory, a solve stops with its best plan
	runs        int    // finished runs that are kept
	runBytes    int64  // and their estimated memory
}

func defaultCapacity() capacity {
	return capacity{
		fileBytes: limits.FileBytes, uploadBytes: 1 << 30, entryBytes: 4 << 20, files: 100,
		solves: 4, heapBytes: 4 << 30, runs: 20, runBytes: 1 << 30,
	}
}
