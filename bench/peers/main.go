// Peers runs a fixed sample of PSPLIB cases on anchorplan, OR-Tools CP-SAT (the
// WebAssembly build) and CBC, with the same threads and the same limit. It fails
// when their values or bounds disagree.
//
//	npm install --prefix bench/peers
//	go run ./bench/peers -psplib DIR
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

// The peers' names, in flags and in the cache.
const (
	cpsat = "cpsat"
	cbc   = "cbc"
)

// A contest holds the settings of one run.
type contest struct {
	runner           *lab.Runner
	peers            []string
	classes, numbers lab.Numbers
	budget           int
	limit            time.Duration
	script           string
	node             *node // started on first use
}

func main() {
	log.SetFlags(0)
	// Classes 1 and 20 are easy. The others are all those with RS = 0.2 and RF ≥ 0.75.
	c := &contest{runner: &lab.Runner{Log: os.Stderr}, classes: lab.Numbers{1, 20, 9, 13, 25, 29, 41, 45}, numbers: lab.Numbers{1}}
	c.runner.Flags(flag.CommandLine)
	flag.StringVar(&c.runner.PSPLIB, "psplib", "", "the `folder` that holds j30")
	flag.Var(&c.classes, "classes", "the `numbers` of the j30 classes")
	flag.Var(&c.numbers, "instances", "the `numbers` of the instances of each class")
	flag.IntVar(&c.budget, "budget", 3, "the most tasks that overrun")
	flag.DurationVar(&c.limit, "limit", time.Minute, "time limit of each solver on each case")
	flag.StringVar(&c.script, "script", "bench/peers/cpsat.mjs", "the CP-SAT model, beside its node_modules")
	peers := flag.String("peers", cpsat+","+cbc, "the peers to run")
	modes := flag.Bool("modes", false, "compare with CP-SAT on multi-mode cases, from the folder modes beside that of -psplib")
	flag.Parse()
	c.peers = strings.Split(*peers, ",")
	run := c.run
	if *modes {
		run, c.peers = c.runModes, []string{cpsat}
	}
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q; see -help", flag.Arg(0))
	}
	if err := errors.Join(c.runner.Open(), c.checkPeers()); err != nil {
		log.Fatal(err)
	}
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// checkPeers finds out before any solve whether the peers are installed.
func (c *contest) checkPeers() error {
	for _, peer := range c.peers {
		switch peer {
		case cpsat:
			folder := filepath.Dir(c.script)
			if _, err := os.Stat(filepath.Join(folder, "node_modules", "or-tools-wasm")); err != nil {
				return fmt.Errorf("CP-SAT is missing; run npm install --prefix %s", folder)
			}
		case cbc:
			if _, err := exec.LookPath("cbc"); err != nil {
				return errors.New("CBC is missing; install coinor-cbc, or use -peers cpsat")
			}
		default:
			return fmt.Errorf("the peer %q is not %s or %s", peer, cpsat, cbc)
		}
	}
	return nil
}

func (c *contest) run(ctx context.Context, w io.Writer) error {
	defer func() { c.node.stop() }()
	var rounds []round
	for _, instance := range lab.Instances(30, c.classes, c.numbers) {
		adjustable := lab.Case{Instance: instance.String(), Problem: project.Adjustable, Budget: c.budget, RoundUp: true}
		anchor, err := c.runner.AnchorCase(ctx, adjustable)
		if err != nil {
			return err
		}
		for _, question := range []lab.Case{adjustable, anchor} {
			r, err := c.play(ctx, question)
			if err != nil {
				return err
			}
			rounds = append(rounds, r)
		}
	}
	if len(rounds) == 0 {
		return errors.New("j30 has the classes 1 to 48 and the instances 1 to 10")
	}
	return c.report(w, rounds)
}

func (c *contest) play(ctx context.Context, question lab.Case) (round, error) {
	ours, err := c.runner.Solve(ctx, question, c.limit)
	if err != nil {
		return nil, err
	}
	r := round{ours}
	solvers := map[string]func(context.Context, lab.Case) (lab.Result, error){cpsat: c.solveCPSAT, cbc: c.solveCBC}
	for _, question.Peer = range c.peers {
		theirs, err := c.runner.Cached(question, c.limit, func(q lab.Case) (lab.Result, error) { return solvers[q.Peer](ctx, q) })
		if err != nil {
			return nil, fmt.Errorf("%s: %w", question.Peer, err)
		}
		r = append(r, theirs)
	}
	return r, nil
}
