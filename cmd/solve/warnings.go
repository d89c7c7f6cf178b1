package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/draft"
	"github.com/anchorplan/anchorplan/project"
)

// warn prints the warnings that are not among those shown before. Under --strict
// they are an error.
func (a *app) warn(path string, s *shape, warnings, shown []project.Warning) error {
	kind, count := "warning", 0
	if s.strict {
		kind = "error"
	}
	for _, w := range warnings {
		if !slices.Contains(shown, w) {
			a.console.Linef("solve: %s: %s: %v", displayName(path), kind, w)
			count++
		}
	}
	if s.strict && count > 0 {
		return fmt.Errorf("%s: --strict allows no warnings; without it the run goes on", displayName(path))
	}
	return nil
}

// settleCapacities takes the resources that the assumptions settle out of the
// warning about assumed capacities, so that following its advice silences it.
// The warning names only its first resource. Unless the others are evident, it
// is left as it is.
func settleCapacities(p *project.Project, assume project.Assumptions) {
	at := slices.IndexFunc(p.Warnings, func(w project.Warning) bool { return w.Code == string(draft.AssumedCapacity) })
	if at < 0 {
		return
	}
	w := &p.Warnings[at]
	open := slices.DeleteFunc(slices.Clone(p.Resources), func(r project.Resource) bool {
		_, set := assume.Capacities[r.ID]
		return set || slices.Contains(assume.IgnoreResources, r.ID) || w.Count == 1 && !strings.HasPrefix(w.Example, r.ID+"=")
	})
	switch {
	case len(open) == 0:
		p.Warnings = slices.Delete(p.Warnings, at, at+1)
	case w.Count == len(p.Resources):
		w.Count, w.Example = len(open), fmt.Sprintf("%s=%v", open[0].ID, open[0].Capacity)
	}
}
