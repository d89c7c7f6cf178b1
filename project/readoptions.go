package project

// ReadOptions guide the reading of a planner's file. The zero value detects
// everything. Each field is the command's flag of the same name.
type ReadOptions struct {
	// Encoding overrides the detected text encoding, such as "windows-1251".
	Encoding string `json:"encoding,omitempty"`
	// Columns maps a field, such as "duration" or "deviation", to the table
	// column or custom field that holds it, or to "none".
	Columns map[string]string `json:"columns,omitempty"`
	// Project picks one project from a file that holds several, or a workbook's sheet.
	Project string `json:"project,omitempty"`
	// Risks is the path, or the name in Files, of a risk register or a side table of overruns, weights and must-anchor marks.
	Risks string `json:"risks,omitempty"`
	// StartDate (2027-03-01), Workdays (mon-fri) and Holidays give a calendar
	// to a project that has none. If it has one, they replace its start and its
	// week and add to its holidays.
	StartDate string   `json:"start_date,omitempty"`
	Workdays  string   `json:"workdays,omitempty"`
	Holidays  []string `json:"holidays,omitempty"`
	// Calendars defines, by name, the calendars that a table's tasks and resources name:
	// a week as Workdays takes it, and after "except" any days off.
	Calendars map[string]string `json:"calendars,omitempty"`
	// StatusDate sets or replaces the project's.
	StatusDate string `json:"status_date,omitempty"`
	// Resources has the names that are known to be resources, so that a table's column of numbers with such a
	// title holds demands. The command gives it those that have a capacity or are to be ignored.
	Resources []string `json:"resources,omitempty"`

	// WithoutOdds leaves a table's risk register, best cases and probabilities unread, as releases did
	// whose plans have a Reader below 3. See [Project.AsReadFor].
	WithoutOdds bool `json:"-"`

	// Files, if not nil, holds each side table, such as that of Risks, under the name that its option
	// gives it. No path is then opened, so an empty map forbids side tables. It has no flag, and a
	// project or a plan does not record it.
	Files map[string][]byte `json:"-"`
}
