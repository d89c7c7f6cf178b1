package page

import (
	"slices"
	"sync"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// A run is a plan, with all that its outputs are written from. Nothing changes it.
type run struct {
	number  int
	stem    string // of the names of its files
	project *project.Project
	plan    *project.Plan
	runs    anchorplan.SimulateOptions
	tables  []table
}

// size is a generous estimate of the bytes that it holds.
func (r *run) size() int64 {
	const perTask, perUse, perArc = 1024, 64, 128
	p := r.project
	total := 2*len(p.Original) + perArc*(len(p.Links)+len(r.plan.Sequence)) // texts may keep a decoded copy of the file alive
	for j := range p.Tasks {
		total += perTask + len(p.Tasks[j].Name) + perUse*len(p.Tasks[j].Uses)
		for _, mode := range p.Tasks[j].Modes {
			total += perArc + perUse*len(mode.Uses)
		}
	}
	for _, t := range r.tables {
		total += len(t.data)
	}
	return int64(total)
}

// A shelf keeps the latest runs.
type shelf struct {
	limits capacity

	mu    sync.Mutex
	runs  []*run
	bytes int64
}

// add keeps a run, whatever its size, and returns the numbers of the old ones that made room for it.
func (s *shelf) add(r *run) (dropped []int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = append(s.runs, r)
	s.bytes += r.size()
	for len(s.runs) > s.limits.runs || len(s.runs) > 1 && s.bytes > s.limits.runBytes {
		dropped = append(dropped, s.runs[0].number)
		s.bytes -= s.runs[0].size()
		s.runs = slices.Delete(s.runs, 0, 1)
	}
	return dropped
}

// find returns nil for a run that is not kept.
func (s *shelf) find(number int) *run {
	s.mu.Lock()
	defer s.mu.Unlock()
	if k := slices.IndexFunc(s.runs, func(r *run) bool { return r.number == number }); k >= 0 {
		return s.runs[k]
	}
	return nil
}
