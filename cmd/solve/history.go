package main

import (
	"context"
	"io"
	"slices"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/study"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
)

// learn fits the runs to the files of --history, if there are any, and reports what they taught.
func (a *app) learn(ctx context.Context, s *shape) error {
	if len(s.history) == 0 {
		return nil
	}
	if slices.Contains(s.history, stdinPath) || slices.Contains(s.history, "") {
		return usagef("--history needs the name of a file or a folder")
	}
	list, err := study.Expand(s.history)
	if err != nil {
		return err
	}
	if len(list.Others) > 0 {
		a.note("solve: history: passing over %s, such as %s", phrase.Count(len(list.Others), "non-project file"), list.Others[0])
	}
	s.historyFiles = list.Files
	files := map[string][]byte{}
	for _, path := range list.Files {
		files[path], err = readInput(ctx, a.stdin, path, func(r io.Reader, _ string) ([]byte, error) {
			return io.ReadAll(io.LimitReader(r, limits.FileBytes+1))
		})
		if err != nil {
			return err
		}
	}
	fit, err := await(ctx, func() (*anchorplan.HistoryFit, error) { return s.Learn(files) })
	if err != nil {
		return err
	}
	a.note("solve: history: %s", fit.Summary)
	return a.warn("history", s, fit.Warnings, nil)
}
