package projectjson

import (
	"bytes"
	"encoding/json"
	"io"

	"github.com/anchorplan/anchorplan/project"
)

// Write writes p with one resource, task or link on each line, so that a line
// number in a message, or a line in a diff, means one item.
func Write(w io.Writer, p *project.Project) error {
	var out writer
	out.WriteString(`{` + "\n" + `  "format": "` + format(p.Version()) + `"`)
	if p.Name != "" {
		out.member("name", p.Name)
	}
	if p.Unit != "" {
		out.member("unit", p.Unit)
	}
	if p.Calendar != nil {
		out.member("calendar", p.Calendar)
	}
	if len(p.Calendars) > 0 {
		out.member("calendars", p.Calendars)
	}
	if p.StatusDate != "" {
		out.member("status_date", p.StatusDate)
	}
	writeList(&out, "resources", p.Resources, func(r *project.Resource) any { return r })
	writeList(&out, "tasks", p.Tasks, withDates)
	writeList(&out, "links", p.Links, func(l *project.Link) any { return l })
	writeList(&out, "risks", p.Risks, func(r *project.Risk) any { return r })
	out.WriteString("\n}\n")
	if out.err != nil {
		return out.err
	}
	_, err := out.WriteTo(w)
	return err
}

// withDates returns the JSON of a task, in which each date stands under the key of its
// limit unless a number does.
func withDates(t *project.Task) any {
	if t.ReleaseDate == "" && t.StartByDate == "" && t.DueDate == "" {
		return t
	}
	dated := struct {
		project.Task
		Release any `json:"release,omitempty"`
		StartBy any `json:"start_by,omitempty"`
		Due     any `json:"due,omitempty"`
	}{Task: *t}
	limit := func(number *project.Decimal, date *string) (value any) {
		if number != nil {
			return number
		}
		if *date != "" {
			value = *date
			*date = ""
		}
		return value
	}
	release := &t.Release
	if t.Release == 0 {
		release = nil
	}
	dated.Release = limit(release, &dated.ReleaseDate)
	dated.StartBy = limit(t.StartBy, &dated.StartByDate)
	dated.Due = limit(t.Due, &dated.DueDate)
	return dated
}

// A writer collects the text, and remembers the first error.
type writer struct {
	bytes.Buffer
	err error
}

func (w *writer) key(key string) { w.WriteString(",\n  \"" + key + "\": ") }

func (w *writer) member(key string, value any) {
	w.key(key)
	w.value(value)
}

func (w *writer) value(value any) {
	if w.err != nil {
		return
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	w.err = encoder.Encode(value)
	if w.err == nil {
		w.Truncate(w.Len() - 1) // the encoder's newline
	}
}

func writeList[T any](w *writer, key string, items []T, form func(*T) any) {
	if len(items) == 0 {
		return
	}
	w.key(key)
	separator := "[\n    "
	for k := range items {
		w.WriteString(separator)
		w.value(form(&items[k]))
		separator = ",\n    "
	}
	w.WriteString("\n  ]")
}
