package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
)

// process builds the solve command, and measures it from outside.
func (s *survey) process(ctx context.Context) error {
	const work = "the command, adjustable, j30, first instances, budget 7"
	references, err := s.references("adjustable-j30", func(i lab.Instance, r lab.Reference) bool { return i.Number == 1 && r.Budget == 7 })
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "targets")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	solve := filepath.Join(folder, "solve.exe")
	output, err := exec.CommandContext(ctx, "go", "build", "-o", solve, "github.com/anchorplan/anchorplan/cmd/solve").CombinedOutput()
	if err != nil {
		return fmt.Errorf("cannot build the command: %w\n%s", err, output)
	}
	var seconds, memory []float64
	for _, r := range references {
		command := exec.CommandContext(ctx, solve, "adjustable", filepath.Join(s.runner.PSPLIB, "j30", r.Instance+".sm"), "--json", "--quiet",
			"--round-up", "--budget", fmt.Sprint(r.Budget), "--workers", fmt.Sprint(s.runner.Workers), "--time-limit", s.limit().String())
		began := time.Now()
		if output, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%v: %w\n%s", r.Case, err, output)
		}
		seconds = append(seconds, time.Since(began).Seconds())
		memory = append(memory, residentMB(command.ProcessState))
	}
	s.report(work, "median "+present.Seconds(stats.Median(seconds))+", process start included")
	s.report(work, present.Number(stats.Max(memory), 0)+" MB resident at most")
	return nil
}
