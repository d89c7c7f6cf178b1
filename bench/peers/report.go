package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
)

// slowSeconds is the time beyond which a case counts towards a peer's ratio.
const slowSeconds = 5

var titles = map[string]string{"": "anchorplan", cpsat: "CP-SAT", cbc: "CBC"}

// A round holds every solver's answer to one case, ours first.
type round []lab.Result

// check returns an error for each two answers that cannot both be right.
func (r round) check() (err error) {
	for k, a := range r {
		for _, b := range r[:k] {
			if !a.Range().Agrees(b.Range()) {
				err = errors.Join(err, fmt.Errorf("%v: %s has %v (%s), but %s has %v (%s)",
					a.Case, titles[b.Peer], b.Range(), b.Status, titles[a.Peer], a.Range(), a.Status))
			}
		}
	}
	return err
}

// report writes the comparison, and returns the disagreements.
func (c *contest) report(w io.Writer, rounds []round) (disagreements error) {
	fmt.Fprintf(w, `## Peers

The cases are instances %v of the j30 classes %v, with budget %d and deviations rounded up.
Anchor deadlines are BestRule's values. Each solver had %d threads and %v on %s.

CP-SAT is the **WebAssembly build** of OR-Tools (npm or-tools-wasm), on a model with every minimal forbidden set; its
times leave out loading, a warm-up and model building. CBC ran the exported MIP with no warm start; its times include reading it.

`, &c.numbers, &c.classes, c.budget, c.runner.Workers, c.limit, lab.Machine())
	headings := []string{"Case"}
	for _, result := range rounds[0] {
		headings = append(headings, titles[result.Peer], "Time")
	}
	table := present.NewTable(headings...)
	for _, r := range rounds {
		row := []string{r[0].String()}
		for _, result := range r {
			row = append(row, cells(result)...)
		}
		table.Add(row...)
		disagreements = errors.Join(disagreements, r.check())
	}
	fmt.Fprintf(w, "%s\n", table)
	for k := 1; k < len(rounds[0]); k++ {
		fmt.Fprintln(w, ratio(rounds, k))
	}
	verdict := "All values and bounds agree."
	if disagreements != nil {
		verdict = "**The solvers disagree.**"
	}
	fmt.Fprintf(w, "\nA time-out is counted at the limit, so the peers' time-outs lower these ratios and ours raise them. %s\n", verdict)
	return disagreements
}

func cells(r lab.Result) []string {
	switch {
	case r.Proven():
		return []string{r.Range().String(), present.Seconds(r.Seconds)}
	case r.Found():
		return []string{r.Range().String(), "limit"}
	}
	return []string{fmt.Sprintf("no plan, bound %g", r.Bound), "limit"}
}

// ratio compares the kth solver's time with ours, on the cases that are slow for it.
func ratio(rounds []round, k int) string {
	name := titles[rounds[0][k].Peer]
	slow := stats.Where(rounds, func(r round) bool { return r[k].Time() > slowSeconds })
	if len(slow) == 0 {
		return fmt.Sprintf("- No case took %s more than %d s.", name, slowSeconds)
	}
	timeOuts := func(k int) int { return len(stats.Where(slow, func(r round) bool { return !r[k].Proven() })) }
	mean := stats.GeometricMean(stats.Of(slow, func(r round) float64 { return r[k].Time() / r[0].Time() }))
	return fmt.Sprintf("- On the %d cases that take %s more than %d s, it takes **%.1f times** as long as anchorplan in geometric mean "+
		"(time-outs: %[2]s %[5]d, anchorplan %[6]d).",
		len(slow), name, slowSeconds, mean, timeOuts(k), timeOuts(0))
}
