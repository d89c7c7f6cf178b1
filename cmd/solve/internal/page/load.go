package page

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/job"
)

// A loaded is a form as the command would have read it. After a fault it holds what came before that.
type loaded struct {
	request job.Request
	flags   []string
	tables  []table // the uploaded ones, and those written from the entries
	in      job.Input
}

// load waits its turn, and reads a form.
func (s *Server) load(ctx context.Context, f *form) (*loaded, error) {
	l := &loaded{}
	if err := s.desk.Acquire(ctx, 1); err != nil {
		return l, err
	}
	defer s.desk.Release(1)
	if err := s.settle(l, f); err != nil {
		return l, err
	}
	p, err := anchorplan.Read(bytes.NewReader(f.project.data), f.project.name, l.request.Read)
	if err != nil {
		return l, err
	}
	l.in, err = l.request.Resolve(p)
	return l, err
}

// settle makes the request of a form. Its Files are never nil, so no path is opened, whatever a plan names.
func (s *Server) settle(l *loaded, f *form) (err error) {
	l.tables, err = sideTables(f)
	if err != nil {
		return err
	}
	l.flags, err = flagsOf(f.Settings, l.tables)
	if err != nil {
		return err
	}
	request, stated, err := s.command.Parse(l.flags, f.plan != nil)
	if err != nil {
		return err
	}
	l.request = request
	l.request.Read.Files, err = byName(f, l.tables)
	if err != nil || f.plan == nil {
		return err
	}
	old, err := anchorplan.ReadPlan(bytes.NewReader(f.plan.data), f.plan.name)
	if err != nil {
		return err
	}
	l.request.Keep(old, stated)
	for _, kind := range tableKinds() {
		if named := kind.namedIn(old.ReadWith); named != "" && !stated(string(kind.option)) {
			remedy := advice.New("give it with {}", kind.option)
			return fmt.Errorf("%s was made with the table %s, which is not here; %w", f.plan.name, baseName(named), remedy)
		}
	}
	return nil
}

// byName returns the tables by their names, which must differ as those in one folder do.
func byName(f *form, tables []table) (map[string][]byte, error) {
	files := map[string][]byte{}
	taken := []string{f.project.name}
	for _, t := range tables {
		same := t.name == f.project.name && bytes.Equal(t.data, f.project.data)
		if slices.Contains(taken, t.name) && !same {
			return nil, fmt.Errorf("two files are named %s; rename one", t.name)
		}
		taken = append(taken, t.name)
		files[t.name] = t.data
	}
	return files, nil
}
