package table

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// linkColumns are those of a sheet of links: each row names a task, the subject,
// and what comes before or after it. One that is missing is -1.
type linkColumns struct{ subject, before, after int }

func (h header) linkColumns() linkColumns {
	before := h.keyed("predecessor predecessorid predecessoractivityid predecessoractivity predecessortask predecessorcode " +
		"from fromid fromtask fromactivity source")
	after := h.keyed("successor successorid successoractivityid successoractivity successortask successorcode " +
		"to toid totask toactivity target")
	if before >= 0 && after >= 0 {
		return linkColumns{after, before, -1}
	}
	c := linkColumns{h.keyed(taskReferences + " id name"), h.at(fieldPredecessors), h.at(fieldSuccessors)}
	switch {
	case c.subject < 0 && c.before >= 0 && c.after >= 0:
		return linkColumns{c.after, c.before, -1}
	case c.before < 0 && c.after < 0:
		c.subject = -1
	}
	return c
}

// readLinkSheet reads a table with a row for each link, if it is about these tasks.
func (t *linkReader) readLinkSheet(b block) (read bool, err error) {
	columns := b.linkColumns()
	aliases := t.aliases()
	if len(b.body) > 0 && !slices.ContainsFunc(b.body, func(r row) bool {
		_, known := t.findTask(r.text(columns.subject), aliases)
		return known
	}) {
		return false, nil
	}
	kind, lag := b.at(fieldLinkType), b.at(fieldLag)
	if kind < 0 {
		kind = b.keyed("type")
	}
	for _, r := range b.body {
		if b.isDeleted(r) {
			t.note(draft.IgnoredRow, b.sheet.place(r.number))
			continue
		}
		subject := r.text(columns.subject)
		task, known := t.findTask(subject, aliases)
		if !known && t.does(filtered) {
			t.note(draft.ExternalLink, fmt.Sprintf("%.60s at %s", subject, b.sheet.place(r.number)))
			continue
		} else if !known {
			return true, b.sheet.errorf(r.number, "column %q: unknown task %.60q", b.columns[columns.subject].title, subject)
		}
		for _, list := range []int{columns.before, columns.after} {
			c := b.linkCell(r, list, kind, lag)
			c.task = task
			c.source = fromSheet
			c.successors = list == columns.after
			if k, known := t.findTask(c.text, aliases); known && t.Rows[k].ID != "" {
				c.text = t.Rows[k].ID
			}
			if err := t.readLinkCell(c); err != nil {
				err = fmt.Errorf("column %q: %w", b.columns[list].title, err)
				return true, &project.Error{Place: c.place, Task: t.Rows[task].Label(), Err: err}
			}
		}
	}
	t.account(b, columns.subject, columns.before, columns.after, kind, lag, b.keyed("predecessorproject"), b.keyed("successorproject"),
		b.keyed("predecessoractivitystatus"), b.keyed("successoractivitystatus"))
	return true, nil
}
