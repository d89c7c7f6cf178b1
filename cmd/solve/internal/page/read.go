package page

import (
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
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
	// Reach counts the tasks of each statement.
	Reach []int `json:"reach"`
	// Editable, if not nil, are the statements that the uploaded risk table was written from.
	Editable []statement `json:"editable,omitempty"`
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
		Refusal: refusal(err), Warnings: []*notice{}, Table: tableOf(l, err), Written: []writtenTable{},
		Settings: append([]advice.Setting{}, f.Settings...), InForce: settingsInForce(&l.request),
	}
	if l.in.Project != nil {
		answer.Project = overviewOf(l.in)
		answer.Reach = reach(l.in.Project, f.Statements)
		answer.Warnings = notices(l.in.Project.Warnings)
	}
	if own := f.riskTable(); own != nil && l.in.Project != nil {
		answer.Editable = statementsIn(own.data)
	}
	if l.in.Resolved != nil {
		answer.Warnings = notices(l.in.Resolved.Warnings)
	}
	for _, t := range l.tables[min(len(f.tables), len(l.tables)):] {
		answer.Written = append(answer.Written, writtenTable{t.name, t.data})
	}
	reply(w, answer)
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
