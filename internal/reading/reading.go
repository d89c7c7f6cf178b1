// Package reading holds how a table was read, as a value that a front end can show and correct.
package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Role is what a column is read as: a field under the name that the option Column gives it,
// such as "duration", or one of the constants.
type Role string

// The roles besides the fields. Only the first two can be assigned.
const (
	Demands    Role = "demands" // for the resource that it is named after
	Ignored    Role = "ignored"
	Carried    Role = "carried"     // it describes the tasks, and is passed on
	Unit       Role = "unit"        // of each duration
	Clock      Role = "clock"       // the time of day for a column of dates
	Day        Role = "day"         // the date for columns of times
	StatusDate Role = "status_date" // the same in every row
)

// A Table is the reading of a table of tasks.
type Table struct {
	// Sheet is the sheet of the tasks, and Sheets those that could be chosen. A text file has none.
	Sheet  string   `json:"sheet,omitempty"`
	Sheets []string `json:"sheets,omitempty"`
	// HeaderRow counts from 1.
	HeaderRow int      `json:"header_row"`
	Columns   []Column `json:"columns"`
	// Others lists the further tables, on other sheets or beside the tasks.
	Others []Other `json:"others,omitempty"`
	// Roles lists those that [Table.Assign] takes.
	Roles []Role `json:"roles"`
}

// A Column is the reading of one column of the tasks.
type Column struct {
	Title string `json:"title"`
	// Roles is empty if the column is not read. It may have two, as one of both ids and names does.
	Roles []Role `json:"roles,omitempty"`
	// Warned says that a warning names the column, because it is not read and may matter.
	Warned bool `json:"warned,omitempty"`
	// Doubt, if any, ends the sentence "The column ...", and says why it is not what it may seem.
	Doubt string `json:"doubt,omitempty"`
	// Samples has its first few values.
	Samples []string `json:"samples,omitempty"`
}

// An Other is a further table.
type Other struct {
	Place string `json:"place"`
	// Holds says what it was read as, such as "links". It is empty if it was not read.
	Holds string `json:"holds,omitempty"`
}

// Assign returns the settings of the option Column under which the column at an index has a role.
// columns holds those of this reading, and is not changed. Read the file again to see what follows:
// a column that loses its field leaves it to the next best one.
func (t *Table) Assign(columns map[string]string, index int, role Role) (map[string]string, error) {
	if index < 0 || index >= len(t.Columns) || !slices.Contains(t.Roles, role) {
		return nil, fmt.Errorf("column %d cannot be read as %.40q", index+1, role)
	}
	title := t.Columns[index].Title
	if title == "" || slices.IndexFunc(t.Columns, func(c Column) bool { return c.Title == title }) != index {
		return nil, fmt.Errorf("column %d has no title of its own; give it one in the file", index+1)
	}
	assigned := map[string]string{}
	for name, value := range columns {
		if value != title {
			assigned[name] = value
		}
	}
	ignored := without(strings.Split(columns[string(Ignored)], ","), title)
	var demands []string
	for k, c := range t.Columns {
		if k != index && slices.Contains(c.Roles, Demands) {
			demands = append(demands, listed(c.Title))
		}
	}
	switch role {
	case Demands:
		demands = append(demands, listed(title))
	case Ignored:
		ignored = append(ignored, listed(title))
	default:
		assigned[string(role)] = title
	}
	if role == Demands || slices.Contains(t.Columns[index].Roles, Demands) {
		assigned[string(Demands)] = cmp.Or(strings.Join(demands, ","), "none")
	}
	delete(assigned, string(Ignored))
	if len(ignored) > 0 {
		assigned[string(Ignored)] = strings.Join(ignored, ",")
	}
	return assigned, nil
}

// Demanded returns those of the names that head a column of demands. t may be nil.
func (t *Table) Demanded(names []string) (found []string) {
	for _, name := range names {
		heads := func(c Column) bool { return strings.EqualFold(c.Title, name) && slices.Contains(c.Roles, Demands) }
		if t != nil && slices.ContainsFunc(t.Columns, heads) {
			found = append(found, name)
		}
	}
	return found
}

// listed returns a title as a list can hold it. Punctuation does not count in a title.
func listed(title string) string { return strings.ReplaceAll(title, ",", " ") }

func without(list []string, title string) []string {
	return slices.DeleteFunc(list, func(item string) bool { return item == "" || item == listed(title) })
}
