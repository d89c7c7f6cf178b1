package main

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/atomicfile"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/study"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

func (s *solver) registerStudy(cmd *cobra.Command) {
	group(cmd, groupStudy, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.resultsPath, "", nonEmpty[string]), "results", "append each plan to `FILE.jsonl`, and skip what it already holds")
		f.Var(parsed(&s.shard, "", study.ParseShard), "shard", "solve only part `I/N` of the files, counted from 1")
	})
}

// solveAll checks everything that can be checked at once, then solves the files
// in turn. One file's failure does not stop the others.
func (s *solver) solveAll(ctx context.Context, args []string) error {
	if err := s.checkConfidence(); err != nil {
		return err
	}
	if s.proof != "" && s.Solve.FixSequence {
		return usagef("no certificate covers a fixed sequence, so give only one of --proof and --fix-sequence")
	}
	if err := s.prepare(ctx, &s.search, args); err != nil {
		return err
	}
	files, many, err := s.listFiles(args)
	if err != nil {
		return err
	}
	if s.resultsPath != "" {
		if err := s.openResults(); err != nil {
			return err
		}
		defer s.results.Close()
	}
	if many {
		s.summary = view.NewSummary(files)
	}
	stop := s.watch()
	for done, path := range files {
		if done > 0 && (ctx.Err() != nil || s.nowhereToWrite()) {
			break
		}
		if many {
			s.meter.nextFile(done, len(files), path)
		}
		if err := s.solveFile(ctx, path); err != nil {
			s.reportFailure(path, err)
		}
	}
	stop()
	if many && s.out.json {
		s.note("%s", s.summary.Totals())
	} else if many {
		s.print("\n" + s.summary.Totals() + "\n")
	}
	return nil
}

// nowhereToWrite reports whether further results would be lost.
func (s *solver) nowhereToWrite() bool {
	return s.resultsErr != nil || s.stdoutErr != nil && s.results == nil && len(s.out.patterns) == 0
}

// listFiles returns this shard's files, and whether they are part of a study of
// several. Their outputs are known to be writable.
func (s *solver) listFiles(args []string) (files []string, many bool, err error) {
	list, err := study.Expand(args)
	if err != nil {
		return nil, false, err
	}
	if list.Folders {
		list.Files = s.withoutSideFiles(list.Files, args)
		if others := s.withoutSideFiles(list.Others, args); len(others) > 0 {
			s.note("solve: passing over %s, such as %s", phrase.Count(len(others), "non-project file"), others[0])
		}
	}
	many = list.Folders || len(list.Files) > 1
	for _, pattern := range s.out.patterns {
		if many && !strings.Contains(pattern, namePlaceholder) {
			return nil, false, usagef("with several files, -o needs %s for each file's name, as in -o 'plans/%[1]s.%s'",
				namePlaceholder, extension(pattern))
		}
	}
	if many && s.proof != "" && !strings.Contains(s.proof, namePlaceholder) {
		return nil, false, usagef("with several files, --proof needs %s for each file's name, as in --proof 'proofs/%[1]s.proof.gz'",
			namePlaceholder)
	}
	// Every shard checks the outputs of all, since they may write to one folder.
	paths := s.out.paths(list.Files...)
	for k := 0; s.proof != "" && k < len(list.Files); k++ {
		paths = append(paths, named(s.proof, list.Files[k]))
	}
	if s.resultsPath != "" {
		paths = append(paths, s.resultsPath)
	}
	return s.shard.Of(list.Files), many || s.shard.Count > 0, s.checkOutputs(paths, s.inputs(list.Files...))
}

// withoutSideFiles drops the risks table, a history and the results from the files found in
// a folder, unless the arguments name them.
func (s *solver) withoutSideFiles(files, args []string) []string {
	for _, side := range append([]string{s.Read.Risks, s.resultsPath}, s.history...) {
		files = slices.DeleteFunc(files, func(path string) bool {
			return filepath.Base(path) == filepath.Base(side) && atomicfile.Target(path) == atomicfile.Target(side) && !slices.Contains(args, path)
		})
	}
	return files
}

// openResults opens the log, and takes the fingerprint of all that decides a
// result besides the project's own file.
func (s *solver) openResults() (err error) {
	o, read, assume := s.Solve, s.Read, s.Solve.Assumptions
	assume.Deviation = new(assume.DeviationPercent())
	assume.IgnoreResources = slices.Sorted(slices.Values(assume.IgnoreResources))
	if read.Risks != "" {
		read.Risks, err = digestFile(read.Risks)
		if err != nil {
			return err
		}
	}
	decisive := []any{
		o.Problem, s.Budget(), assume, read, o.Deadline, o.Method, o.TimeLimit, o.NodeLimit, o.Gap,
		o.Workers, o.Seed, o.Start, o.FixSequence, o.NoLP,
	}
	if s.Confidence > 0 { // otherwise the keys stay those of earlier releases
		decisive = append(decisive, s.Confidence, s.Runs)
	}
	if s.Runs.History != nil {
		decisive = append(decisive, "history", s.Runs.History)
	}
	if o.NominalDeadline != "" {
		decisive = append(decisive, "nominal", o.NominalDeadline)
	}
	if s.proof != "" {
		decisive = append(decisive, "proof")
	}
	s.fingerprint, err = json.Marshal(decisive)
	if err != nil {
		return err
	}
	s.results, err = study.Open(s.resultsPath)
	if err != nil {
		return err
	}
	if damaged := s.results.Damaged; len(damaged) > 0 {
		s.console.Linef("solve: %s: warning: passing over %s, such as line %d",
			s.resultsPath, phrase.Count(len(damaged), "damaged line"), damaged[0])
	}
	return nil
}

func digestFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return hex.EncodeToString(digest.Sum(nil)), err
}

// key identifies a result by the file's contents, its name and the options. The
// folder is left out, so that a study can move or be run from elsewhere.
func (s *solver) key(path string, contents hash.Hash) string {
	sum := sha256.Sum256(fmt.Appendf(contents.Sum(nil), "%q%s", filepath.Base(path), s.fingerprint))
	return hex.EncodeToString(sum[:16])
}

// record appends plan to the results, and reports whether it did. An
// interrupted solve is left out, so the next run takes it up.
func (s *solver) record(path, key string, plan *project.Plan) bool {
	if s.results == nil || plan.Stopped == project.StopInterrupt {
		return false
	}
	s.resultsErr = s.results.Append(displayName(path), key, plan)
	if s.resultsErr != nil {
		s.fail(fmt.Errorf("cannot record the result, so the study stops here: %w", s.resultsErr))
	}
	return s.resultsErr == nil
}
