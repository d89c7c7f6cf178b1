package page

import (
	"bytes"
	"context"
	"fmt"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/job"
)

// A loaded is a form as the command would have read it. After a fault it holds what came before that.
type loaded struct {
	request job.Request
	flags   []string
	tables  []table                // the uploaded ones, and those written from the entries
	learned *anchorplan.HistoryFit // nil without past projects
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
	l.flags, err = flagsOf(f, l.tables)
	if err != nil {
		return err
	}
	request, stated, err := s.command.Parse(l.flags, f.plan != nil)
	if err != nil {
		return err
	}
	l.request = request
	if err := checkNames(f, l.tables); err != nil {
		return err
	}
	l.request.Read.Files = map[string][]byte{}
	for _, t := range l.tables {
		l.request.Read.Files[t.name] = t.data
	}
	if err := l.learn(f.history); err != nil || f.plan == nil {
		return err
	}
	return l.keep(f.plan, stated)
}

func (l *loaded) learn(history []file) (err error) {
	if len(history) == 0 {
		return nil
	}
	files := map[string][]byte{}
	for _, past := range history {
		files[past.name] = past.data
	}
	l.learned, err = l.request.Learn(files)
	return err
}

// keep makes the request one that keeps the promises of a saved plan.
func (l *loaded) keep(saved *file, stated func(string) bool) error {
	old, err := anchorplan.ReadPlan(bytes.NewReader(saved.data), saved.name)
	if err != nil {
		return err
	}
	l.request.Keep(old, stated)
	for _, kind := range tableKinds() {
		if named := kind.namedIn(old.ReadWith); named != "" && !stated(string(kind.option)) {
			remedy := advice.New("give it with {}", kind.option)
			return fmt.Errorf("%s was made with the table %s, which is not here; %w", saved.name, baseName(named), remedy)
		}
	}
	return nil
}

// checkNames makes sure that the files could lie in one folder, as the command line needs. One may serve twice.
func checkNames(f *form, tables []table) error {
	files := append([]file{*f.project}, f.history...)
	for _, t := range tables {
		files = append(files, t.file)
	}
	if f.plan != nil {
		files = append(files, *f.plan)
	}
	seen := map[string][]byte{}
	for _, next := range files {
		if data, taken := seen[next.name]; taken && !bytes.Equal(data, next.data) {
			return fmt.Errorf("two files are named %s; rename one", next.name)
		}
		seen[next.name] = next.data
	}
	return nil
}
