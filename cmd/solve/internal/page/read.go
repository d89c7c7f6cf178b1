package page

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/project"
)

// A readReply says what was read, or as much of it as a refusal leaves.
type readReply struct {
	Refusal  *notice        `json:"refusal,omitempty"`
	Warnings []*notice      `json:"warnings"`
	Project  *overview      `json:"project,omitempty"`
	Table    *reading.Table `json:"table,omitempty"`
	// Settings are those of the form, after any assignment. InForce adds what an earlier plan brings.
	Settings []advice.Setting `json:"settings"`
	InForce  []advice.Setting `json:"inForce"`
	Written  []writtenTable   `json:"written"`
	// Learned says what the past projects taught, and then warns of them.
	Learned []*notice `json:"learned,omitempty"`
	// Reach counts the tasks of each statement.
	Reach []int `json:"reach"`
	// Editable has, by option, the statements that an uploaded table was written from.
	Editable map[advice.Option][]statement `json:"editable"`
}

// A writtenTable is a side table that was made from the entries.
type writtenTable struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// An assignment gives the column at an index a role.
type assignment struct {
	Column int          `json:"column"`
	Role   reading.Role `json:"role"`
}

func (s *Server) read(w http.ResponseWriter, r *http.Request, f *form) {
	l, err := s.load(r.Context(), f)
	if columns := tableOf(l, err); f.Assign != nil && columns != nil {
		assigned, errAssign := columns.Assign(l.request.Read.Columns, f.Assign.Column, f.Assign.Role)
		if errAssign != nil {
			http.Error(w, errAssign.Error(), http.StatusUnprocessableEntity)
			return
		}
		f.Settings = withColumns(f.Settings, assigned)
		l, err = s.load(r.Context(), f)
	}
	answer := readReply{
		Refusal: refusal(err), Warnings: []*notice{}, Table: tableOf(l, err), Written: []writtenTable{}, Editable: editable(f),
		Settings: append([]advice.Setting{}, f.Settings...), InForce: settingsInForce(&l.request),
	}
	for _, t := range l.tables[min(len(f.tables), len(l.tables)):] {
		answer.Written = append(answer.Written, writtenTable{t.name, t.data})
	}
	in := l.in
	if in.Project == nil && len(f.tables)+len(f.Statements)+len(f.history) > 0 {
		in = s.withoutTables(r.Context(), f)
	}
	if in.Project != nil {
		answer.Project = overviewOf(in)
		answer.Reach = reach(in.Project, f.Statements)
		answer.Warnings = notices(cmp.Or(in.Resolved, in.Project).Warnings)
	}
	if l.learned != nil {
		answer.Learned = append([]*notice{{Text: l.learned.Summary}}, notices(l.learned.Warnings)...)
	}
	if l.learned != nil && l.in.Resolved != nil && l.request.IgnoresHistory(l.in) {
		answer.Learned = append(answer.Learned, &notice{Text: "the history changes nothing, since every task states its own overrun"})
	}
	reply(w, answer)
}

// withoutTables reads what it can of the project alone. If a side table is at fault, the planner needs the tasks to mend it.
func (s *Server) withoutTables(ctx context.Context, f *form) job.Input {
	bare := &form{project: f.project, plan: f.plan}
	bare.Settings = slices.Clone(f.Settings)
	for _, kind := range tableKinds() {
		bare.Settings = append(bare.Settings, kind.option.To(""))
	}
	l, _ := s.load(ctx, bare) // the fault of the whole form is the one to show
	return l.in
}

// tableOf returns how the columns were read, even if the reading then failed. It is nil for other formats.
func tableOf(l *loaded, err error) *reading.Table {
	if l.in.Project != nil {
		return l.in.Project.Table
	}
	if fault, placed := errors.AsType[*project.Error](err); placed {
		return fault.Table
	}
	return nil
}

// withColumns replaces the settings of the option Column.
func withColumns(settings []advice.Setting, columns map[string]string) []advice.Setting {
	settings = slices.DeleteFunc(settings, func(s advice.Setting) bool { return s.Option == advice.Column })
	for _, field := range slices.Sorted(maps.Keys(columns)) {
		settings = append(settings, advice.Column.For(field, columns[field]))
	}
	return settings
}
