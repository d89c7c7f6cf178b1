package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/anchorplan/anchorplan/internal/advice"
)

// A field is the meaning of a column, under the name that --column gives it.
type field string

const (
	fieldID            field = "id"
	fieldName          field = "name"
	fieldDuration      field = "duration"
	fieldDeviation     field = "deviation"
	fieldWorst         field = "worst"
	fieldBest          field = "best"
	fieldProbability   field = "probability"
	fieldChance        field = "chance"
	fieldOfRisks       field = "of_risks"
	fieldWeight        field = "weight"
	fieldMustAnchor    field = "must_anchor"
	fieldPredecessors  field = "predecessors"
	fieldSuccessors    field = "successors"
	fieldSequence      field = "sequence"
	fieldLinkType      field = "link_type"
	fieldLag           field = "lag"
	fieldResources     field = "resources"
	fieldDemands       field = "demands"
	fieldIgnored       field = "ignored"
	fieldCapacity      field = "capacity"
	fieldRelease       field = "release"
	fieldStartBy       field = "start_by"
	fieldDue           field = "due"
	fieldConstraint    field = "constraint"
	fieldConstraintAt  field = "constraint_date"
	fieldStart         field = "start"
	fieldLevel         field = "level"
	fieldWBS           field = "wbs"
	fieldParent        field = "parent"
	fieldMilestone     field = "milestone"
	fieldActive        field = "active"
	fieldComplete      field = "complete"
	fieldStatus        field = "status"
	fieldActualStart   field = "actual_start"
	fieldActualFinish  field = "actual_finish"
	fieldRemaining     field = "remaining"
	fieldFinish        field = "finish"
	fieldCalendar      field = "calendar"
	fieldQuantity      field = "quantity"
	fieldType          field = "type"
	fieldConstraint2   field = "constraint2"
	fieldConstraint2At field = "constraint2_date"
)

// allFields lists those that a title can stand for.
var allFields = []field{
	fieldID, fieldName, fieldDuration, fieldDeviation, fieldWorst, fieldBest, fieldWeight, fieldMustAnchor, fieldPredecessors,
	fieldSuccessors, fieldSequence, fieldLinkType, fieldLag, fieldResources, fieldCapacity, fieldRelease, fieldStartBy, fieldDue,
	fieldConstraint, fieldConstraintAt, fieldStart, fieldFinish, fieldLevel, fieldWBS, fieldParent, fieldMilestone, fieldActive,
	fieldComplete, fieldStatus, fieldActualStart, fieldActualFinish, fieldRemaining, fieldCalendar, fieldQuantity, fieldType,
	fieldConstraint2, fieldConstraint2At, fieldProbability, fieldChance, fieldOfRisks,
}

// settableFields adds those whose setting is a list of titles.
var settableFields = append(slices.Clip(allFields), fieldDemands, fieldIgnored)

// position returns where a list of words with spaces between them has word, or -1.
func position(list, word string) int {
	for from := 0; word != ""; from++ {
		at := strings.Index(list[from:], word)
		if at < 0 {
			break
		}
		from += at
		if end := from + len(word); (from == 0 || list[from-1] == ' ') && (end == len(list) || list[end] == ' ') {
			return from
		}
	}
	return -1
}

func among(list, word string) bool { return position(list, word) >= 0 }

// words cuts a header at spaces, signs and changes of case, and folds each word
// to lower case without accents.
func words(header string) []string {
	var text strings.Builder
	previous := ' '
	for _, r := range norm.NFD.String(header) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r == '%' || r == '#':
			text.WriteString(" " + string(r) + " ")
		case unicode.IsUpper(r) && unicode.IsLower(previous), !unicode.IsLetter(r) && !unicode.IsDigit(r):
			text.WriteByte(' ')
		}
		previous = r
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			text.WriteRune(unicode.ToLower(r))
		}
	}
	return strings.Fields(text.String())
}

// Key folds a name so that case, accents and punctuation do not count.
func Key(name string) string {
	if strings.Trim(name, "0123456789abcdefghijklmnopqrstuvwxyz") == "" {
		return name
	}
	return strings.Join(words(name), "")
}

// Columns returns the --column settings under the proper names of their fields.
// A field that is set to "none", so that no column holds it, has the empty title.
func Columns(settings map[string]string) (map[string]string, error) {
	columns := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		f, _ := lookUp(Key(name))
		var known []string
		for _, settable := range settableFields {
			known = append(known, string(settable))
			if Key(name) == Key(string(settable)) {
				f = settable
			}
		}
		if f == "" {
			err := fmt.Errorf("there is no field %.40q; the fields are: %s", name, strings.Join(known, ", "))
			return nil, advice.Fault(advice.Column, err)
		}
		columns[string(f)] = settings[name]
		if settings[name] == noColumn {
			columns[string(f)] = ""
		}
	}
	return columns, nil
}

// isList reports whether the field's setting is a list of titles.
func (f field) isList() bool { return f == fieldDemands || f == fieldIgnored }

func (f field) isOneOf(fields ...field) bool { return slices.Contains(fields, f) }

func isCapacityTitle(key string) bool {
	f, _ := lookUp(key)
	return f == fieldCapacity
}

func (f field) isDate() bool {
	return f.isOneOf(fieldStart, fieldFinish, fieldRelease, fieldStartBy, fieldDue, fieldConstraintAt, fieldConstraint2At,
		fieldActualStart, fieldActualFinish)
}
