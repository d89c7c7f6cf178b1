package main

import (
	"fmt"
	"slices"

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
