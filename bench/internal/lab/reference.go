package lab

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// A Reference is a case with what is known of its optimum.
type Reference struct {
	Case
	Known Range
	// BestRule is the value of BestRule, where the table gives it.
	BestRule float64
}

// ReadReferences reads a CSV table with the columns instance, budget, deviation
// (ceil or half), deadline, lower, upper and perhaps bestrule. A row with a
// deadline is an anchor case, and the others are adjustable.
func ReadReferences(path string) ([]Reference, error) {
	columns := []string{"instance", "budget", "deviation", "deadline", "lower", "upper", "bestrule"}
	rows, err := readTable(path, columns, columns[:6])
	if err != nil {
		return nil, err
	}
	references := make([]Reference, len(rows))
	for k, row := range rows {
		references[k], err = parseReference(append(row, "0"))
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", path, k+2, err)
		}
	}
	return references, nil
}

// readTable returns the rows of a CSV file below its header, which must be one of those given.
func readTable(path string, headers ...[]string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var wanted []string
	for _, header := range headers {
		if len(rows) > 0 && slices.Equal(rows[0], header) {
			return rows[1:], nil
		}
		wanted = append(wanted, fmt.Sprint(header))
	}
	return nil, fmt.Errorf("%s: line 1: the columns must be %s", path, strings.Join(wanted, " or "))
}

func parseReference(row []string) (Reference, error) {
	r := Reference{Case: Case{Instance: row[0], Problem: project.Adjustable, RoundUp: row[2] == "ceil"}}
	var errs [6]error
	r.Budget, errs[0] = strconv.Atoi(row[1])
	if !r.RoundUp && row[2] != "half" {
		errs[1] = errors.New("the deviation must be ceil or half")
	}
	if row[3] != "" {
		r.Problem = project.Anchor
		r.Deadline, errs[2] = project.ParseDecimal(row[3])
	}
	r.Known.Lower, errs[3] = strconv.ParseFloat(row[4], 64)
	r.Known.Upper, errs[4] = strconv.ParseFloat(row[5], 64)
	r.BestRule, errs[5] = strconv.ParseFloat(row[6], 64)
	return r, cmp.Or(errs[:]...)
}

// Check returns an error if the result contradicts what is known.
func (r Reference) Check(result Result) error {
	if !result.Range().Agrees(r.Known) {
		return fmt.Errorf("%v: %v (%s) contradicts the known %v", r.Case, result.Range(), result.Status, r.Known)
	}
	return nil
}
