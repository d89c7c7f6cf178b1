// Paper rebuilds the tables of Pass-Lanneau, Bendotti and Brunod-Indrigo as
// Markdown, with their figures beside ours.
//
//	go run ./bench/paper -psplib DIR
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
)

func main() {
	log.SetFlags(0)
	s := &study{runner: &lab.Runner{Log: os.Stderr}}
	s.runner.Flags(flag.CommandLine)
	flag.StringVar(&s.runner.PSPLIB, "psplib", "", "the `folder` that holds j30, j60, j90 and j120")
	flag.DurationVar(&s.limit, "limit", 20*time.Second, "time limit of an adjustable case with 30 tasks")
	flag.DurationVar(&s.anchorLimit, "anchor-limit", 30*time.Second, "time limit of an anchor case with 30 tasks")
	flag.DurationVar(&s.largeLimit, "large-limit", time.Second, "time limit of a case with more tasks")
	flag.Var(&s.numbers, "instances", "take only these `numbers` of each class, such as 1-3")
	flag.BoolVar(&s.roundUp, "round-up", false, "round deviations up, as Bold and Goerigk do; the paper uses exact halves")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q; see -help", flag.Arg(0))
	}
	if err := s.runner.Open(); err != nil {
		log.Fatal(err)
	}
	if err := s.run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (s *study) run(ctx context.Context, w io.Writer) error {
	all, err := s.measure(ctx)
	if err != nil {
		return err
	}
	fmt.Fprint(w, s.introduction())
	for _, t := range tables(all) {
		fmt.Fprintf(w, "\n### %s\n\n%s\n\n%s", t.title, t.legend, t.markdown())
	}
	return nil
}

func (s *study) introduction() string {
	text := fmt.Sprintf(`## The paper's tables

Each cell has our figure and, in brackets, the one quoted from Pass-Lanneau, Bendotti and Brunod-Indrigo, "Exact and
heuristic methods for Anchor-Robust and Adjustable-Robust RCPSP" (2020). The instances are PSPLIB's, by Kolisch and Sprecher.

- The paper ran CPLEX 12.8 for up to 1,200 s a case.
- We ran %d workers on %s. With 30 tasks the limit was %v for adjustable and %v for anchor; with more it was %v.
- Anchor deadlines come from our reading of BestRule, whose ties and resource flows need not be the paper's.
`, s.runner.Workers, lab.Machine(), s.limit, s.anchorLimit, s.largeLimit)
	if s.roundUp {
		text += "- **Our deviations are half the duration rounded up, as in Bold and Goerigk. " +
			"The paper's are exact halves,** so the cases are not quite the same.\n"
	} else {
		text += "- Deviations are exactly half the duration, as in the paper.\n"
	}
	if len(s.numbers) > 0 {
		text += fmt.Sprintf("- **We ran a sample: instances %v of each class.** The paper's counts are over all ten.\n", &s.numbers)
	}
	return text
}
