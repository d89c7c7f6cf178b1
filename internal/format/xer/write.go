package xer

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/p6"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/project"
)

// columnsWritten lists, for each table that a plan changes, the columns that it must have, in P6's order.
var columnsWritten = map[string][]string{
	"UDFTYPE":  {"udf_type_id", "table_name", "udf_type_name", "udf_type_label", "logical_data_type", "super_flag"},
	"TASK":     {"cstr_date", "cstr_type", "cstr_date2", "cstr_type2"},
	"TASKPRED": {"task_pred_id", "task_id", "pred_task_id", "proj_id", "pred_proj_id", "pred_type", "lag_hr_cnt"},
	"UDFVALUE": {"udf_type_id", "fk_id", "proj_id", "udf_text"},
}

// CheckOriginal reports why a plan for p cannot be written as XER, if it cannot.
func CheckOriginal(p *project.Project) error {
	_, err := original(p)
	return err
}

func original(p *project.Project) (string, error) {
	text, _, err := textenc.Decode(p.Original, p.ReadWith.Encoding)
	switch {
	case err != nil || !bytes.HasPrefix(bytes.TrimSpace(text), []byte(Signature)):
		return "", errors.New("an XER file is written by changing the one that was read, and the input is no XER file; " +
			"P6 also imports the MS Project XML of a .xml output")
	case p.Calendar == nil:
		return "", fmt.Errorf("the project has no dates to write into its XER file; %w", draft.GiveFirstDay)
	}
	return string(text), nil
}

// Write writes the XER file that p was read from, with the plan in place of any earlier one.
// It changes the constraints of the activities and adds rows, and keeps every other byte. The
// warnings count what was added, and say what of the planner's had to give way.
func Write(w io.Writer, p *project.Project, plan *project.Plan) ([]project.Warning, error) {
	text, err := original(p)
	if err != nil {
		return nil, err
	}
	f, err := parse(text)
	if err != nil {
		return nil, err
	}
	changes, err := p6.ChangesFor(&f.File, p, plan)
	if err != nil {
		return nil, err
	}
	data, err := textenc.Edit(p.Original, p.ReadWith.Encoding, func(data []byte) ([]byte, error) {
		return f.apply(changes, string(data)), nil
	})
	if err != nil {
		return nil, err
	}
	_, err = w.Write(data)
	return changes.Report, err
}

// An editor holds the lines of a file in its own encoding, by number. An edit may empty a
// line or put several into it, so the numbers stay as they were read.
type editor struct {
	lines   []string
	newline string
}

func (f *file) apply(c *p6.Changes, text string) []byte {
	text, returnsOnly := withLineFeeds(text)
	e := &editor{lines: slices.AppendSeq([]string{""}, strings.Lines(text)), newline: "\n"}
	if strings.HasSuffix(e.lines[1], "\r\n") {
		e.newline = "\r\n"
	}
	last := map[string]*block{}
	for _, b := range f.blocks {
		last[b.table] = b
	}
	records := map[*p6.Layout][]p6.Record{}
	for table := range columnsWritten {
		for _, record := range f.Tables[table] {
			records[record.Layout] = append(records[record.Layout], record)
		}
	}
	for _, b := range f.blocks {
		var added []p6.Values
		if last[b.table] == b {
			added = c.Add[b.table]
		}
		e.editBlock(b, records[b.Layout], c, added)
	}
	// A table follows those that it refers to.
	for _, place := range []struct {
		table  string
		before int
	}{{"UDFVALUE", f.end}, {"TASKPRED", last["TASK"].last + 1}, {"UDFTYPE", last["PROJECT"].first}} {
		if added := c.Add[place.table]; last[place.table] == nil && len(added) > 0 {
			fields := strings.Join(columnsWritten[place.table], "\t")
			table := "%T\t" + place.table + e.newline + "%F\t" + fields + e.newline + e.rows(newBlock(&block{}, 0, fields), added)
			e.lines[place.before] = table + e.lines[place.before]
		}
	}
	text = strings.Join(e.lines, "")
	if returnsOnly {
		text = strings.ReplaceAll(text, "\n", "\r")
	}
	return []byte(text)
}

// editBlock changes, drops and adds the rows of a table, and adds the columns that it lacks for them.
func (e *editor) editBlock(b *block, records []p6.Record, c *p6.Changes, added []p6.Values) {
	var missing []string
	for _, column := range columnsWritten[b.table] {
		needed := len(added) > 0 || slices.ContainsFunc(records, func(r p6.Record) bool { return c.Set[r.Line][column] != "" })
		if _, found := b.Columns[column]; needed && !found {
			missing = append(missing, column)
		}
	}
	width := b.Width
	for _, column := range missing {
		b.Columns[column] = b.Width
		b.Width++
	}
	e.lines[b.fields] = editCells(e.lines[b.fields], width, missing, nil)
	for _, record := range records {
		end := record.Line + strings.Count(record.Text, "\n")
		text := strings.Join(e.lines[record.Line:end], "")
		clear(e.lines[record.Line:end])
		if c.Drop[record.Line] {
			continue
		}
		set := map[int]string{}
		for column, value := range c.Set[record.Line] {
			if k, found := b.Columns[column]; found {
				set[k] = value
			}
		}
		e.lines[record.Line] = editCells(text, width, make([]string, len(missing)), set)
	}
	e.lines[b.last] += e.rows(b, added)
}

// editCells inserts cells after the first width of a row, and then sets some by index.
func editCells(line string, width int, inserted []string, set map[int]string) string {
	if len(inserted)+len(set) == 0 {
		return line
	}
	body := strings.TrimRight(line, "\r\n")
	cells := strings.Split(body, "\t") // the first is the mark
	cells = slices.Insert(append(cells, make([]string, max(0, 1+width-len(cells)))...), 1+width, inserted...)
	for k, value := range set {
		cells[1+k] = value
	}
	return strings.Join(cells, "\t") + line[len(body):]
}

func (e *editor) rows(b *block, added []p6.Values) string {
	var text strings.Builder
	for _, values := range added {
		cells := make([]string, b.Width)
		for column, value := range values {
			if k, found := b.Columns[column]; found {
				cells[k] = value
			}
		}
		text.WriteString("%R\t" + strings.Join(cells, "\t") + e.newline)
	}
	return text.String()
}
