// Targets measures anchorplan's speed, memory and quality, and prints a Markdown table.
// It fails when a result contradicts a known value.
//
//	go run ./bench/targets -data DIR [ROW...]
//
// DIR holds psplib/, rcp/ and reference/. With no ROW, all are run.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
)

func main() {
	log.SetFlags(0)
	s := &survey{runner: &lab.Runner{Log: os.Stderr}}
	s.runner.Flags(flag.CommandLine)
	flag.StringVar(&s.data, "data", "", "the `folder` that holds psplib, rcp and reference")
	flag.StringVar(&s.out, "out", "bench/out", "the `folder` for solved.svg and j30-optima.csv")
	flag.Var(&s.numbers, "instances", "take only these `numbers` of each PSPLIB class, such as 1-3")
	flag.Var(&s.classes, "classes", "take only the PSPLIB classes with these `numbers`")
	flag.DurationVar(&s.longest, "max-limit", 0, "shorten every time limit to at most this")
	flag.Usage = func() {
		fmt.Fprintf(flag.CommandLine.Output(), "usage: targets -data DIR [flags] [ROW...]\nThe rows are %v.\n", rowNames())
		flag.PrintDefaults()
	}
	flag.Parse()
	s.runner.PSPLIB = filepath.Join(s.data, "psplib")
	if err := s.runner.Open(); err != nil {
		log.Fatal(err)
	}
	if err := s.run(context.Background(), os.Stdout, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func rowNames() (names []string) {
	for _, r := range rows() {
		names = append(names, r.name)
	}
	return names
}

func (s *survey) run(ctx context.Context, w io.Writer, names []string) error {
	for _, name := range names {
		if !slices.Contains(rowNames(), name) {
			return fmt.Errorf("there is no row %q; flags come first, and the rows are %v", name, rowNames())
		}
	}
	s.table = present.NewTable("Row", "Work", "Limit each", "Measured")
	var err error
	for _, s.row = range rows() {
		if len(names) == 0 || slices.Contains(names, s.row.name) {
			err = s.row.measure(s, ctx)
			if err != nil {
				err = fmt.Errorf("%s: %w", s.row.name, err)
				break
			}
		}
	}
	fmt.Fprintf(w, "## Speed and quality\n\n%d workers on %s. Times run from the call of Solve to the verified plan.\n",
		s.runner.Workers, lab.Machine())
	if s.sampled() {
		fmt.Fprintf(w, "**This is a sample** (classes: %s; instances: %s).\n", listed(s.classes), listed(s.numbers))
	}
	fmt.Fprintf(w, "\n%s", s.table)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "\n%d results were checked against known values, and none contradicts them.\n", s.checked)
	if len(s.curves) == 0 {
		return nil
	}
	return s.write("solved.svg", present.SolvedAgainstTime(s.curves))
}

func listed(n lab.Numbers) string {
	if len(n) == 0 {
		return "all"
	}
	return n.String()
}
