package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

func registerProof(cmd *cobra.Command, path *string, usage string) {
	group(cmd, groupOutput, func(f *pflag.FlagSet) { f.Var(parsed(path, "", nonEmpty[string]), "proof", usage) })
}

// certificate returns where the certificate for the input at path goes, or nil if none is asked for.
func (s *solver) certificate(path string) func(func(io.Writer) error) error {
	if s.proof == "" {
		return nil
	}
	return func(write func(io.Writer) error) error {
		s.meter.certifying()
		return s.files.Write(named(s.proof, path), write)
	}
}

// reportCertificate says if the certificate is missing, or proves less than the search did.
func (s *solver) reportCertificate(path string, out job.Outcome) {
	if errors.Is(out.Uncertified, anchorplan.ErrNoProof) {
		s.console.Linef("solve: %s was not written: %v", named(s.proof, path), out.Uncertified)
	} else {
		s.fail(out.Uncertified)
	}
	s.noteWeakened(path, "bound", &out.Found.Bound, &out.Plan.Bound)
	s.noteWeakened(path, "deadline bound", out.Found.DeadlineBound, out.Plan.DeadlineBound)
}

func (s *solver) noteWeakened(path, what string, found, certified *project.Decimal) {
	if found != nil && *found != *certified {
		s.console.Linef("solve: %s: the search proved a %s of %v, but the plan states the %v that could be certified",
			displayName(path), what, *found, *certified)
	}
}
