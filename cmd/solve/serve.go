package main

import (
	"context"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/page"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

func (a *app) serveCommand() *cobra.Command {
	var port int
	var noBrowser bool
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Plan in a web browser, with no flags to learn",
		Long: `Open a page in which to read a file, say what is uncertain, plan, compare and
re-plan. Only this computer can reach it, and files never leave it. The address,
which is the first line of the output, holds a secret that is new at each start.
Ctrl-C ends it.`,
		Example: `  solve serve
  solve serve --port 8080 --no-browser`,
		Args: operands(0, 0),
		Run:  a.action(func(ctx context.Context, _ []string) error { return a.serve(ctx, port, noBrowser) }),
	}
	cmd.Flags().Var(parsed(&port, "", wholeNumber(0, 65535)), "port", "listen on port `N` of 127.0.0.1 (default a free one)")
	cmd.Flags().BoolVar(&noBrowser, "no-browser", false, "print the address, and do not open it")
	return cmd
}

func (a *app) serve(ctx context.Context, port int, noBrowser bool) error {
	server, err := page.Listen(port, page.Command{Parse: parseSolveFlags, BeforeSolve: limitHeap})
	if err != nil {
		return err
	}
	a.print(server.Address() + "\n")
	a.note("solve: the page is at the address above. Keep this window open while you work; Ctrl-C ends it.")
	if !noBrowser {
		go func() {
			if err := page.OpenBrowser(server.Address()); err != nil {
				a.console.Linef("solve: no browser opened (%v); copy the address into one", err)
			}
		}()
	}
	return server.Serve(ctx)
}

// parseSolveFlags reads flags as anchor or replan does, so that the page accepts and refuses the same values.
func parseSolveFlags(flags []string, replan bool) (job.Request, func(string) bool, error) {
	s := &solver{}
	var cmd *cobra.Command
	if replan {
		cmd = s.replanCommand()
	} else {
		cmd = s.command(project.Anchor)
	}
	if err := cmd.ParseFlags(flags); err != nil {
		return job.Request{}, nil, err
	}
	if err := s.checkConfidence(); err != nil {
		return job.Request{}, nil, err
	}
	return s.Request, s.given, s.Check()
}

// arguments returns those of the process. A double click on Windows gives none, and opens the page.
func arguments(given []string) []string {
	if len(given) > 0 || !mousetrap.StartedByExplorer() {
		return given
	}
	cobra.MousetrapHelpText = "" // or cobra would ask for a terminal and exit
	return []string{"serve"}
}
