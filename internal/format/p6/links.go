package p6

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

const lag = "lag_hr_cnt"

func (r *reader) readLinks() error {
	var others map[string]Record // the activities of all projects, once one is needed
	for _, record := range r.Tables["TASKPRED"] {
		l := record.row()
		from, knownFrom := r.rows[l.get("pred_task_id")]
		to, knownTo := r.rows[l.get("task_id")]
		if knownFrom != knownTo && !r.ignoresOtherProjects() {
			r.Warn(draft.ExternalLink, "task %s, %s", r.Rows[max(from, to)].Label(), l.place())
		}
		if !knownTo || !knownFrom && r.ignoresOtherProjects() {
			continue
		}
		var source *row
		if knownFrom {
			source = r.tasks[from]
		} else {
			if others == nil {
				others = r.allActivities()
			}
			other, found := others[l.get("pred_task_id")]
			if !found {
				continue
			}
			source = other.row()
		}
		link, err := r.readLink(l, source, to)
		link.From = from
		switch {
		case err != nil:
			return err
		case !knownFrom:
			start, finish := datesOf(source)
			r.HoldByLink(to, link, start, finish)
		case !r.isAdded(l, link):
			r.restoreLead(l, &link)
			r.Links = append(r.Links, link)
			if cmp.Or(link.Type, project.FS) == project.FS {
				r.finishToStart[project.Pair{From: from, To: to}] = l
			}
		}
	}
	return nil
}

// detours returns the links that have an end in another project. Those activities are numbered on from the rows.
func (r *reader) detours() (pairs []project.Pair) {
	nodes := maps.Clone(r.rows)
	nodeOf := func(id string) int {
		if _, known := nodes[id]; !known {
			nodes[id] = len(nodes)
		}
		return nodes[id]
	}
	for _, record := range r.Tables["TASKPRED"] {
		l := record.row()
		pair := project.Pair{From: nodeOf(l.get("pred_task_id")), To: nodeOf(l.get("task_id"))}
		if max(pair.From, pair.To) >= len(r.Rows) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (r *reader) allActivities() map[string]Record {
	all := map[string]Record{}
	for _, record := range r.Tables["TASK"] {
		all[record.row().get("task_id")] = record
	}
	return all
}

// readLink returns a link into row to, without its From.
func (r *reader) readLink(l, source *row, to int) (link draft.Link, err error) {
	kind := project.LinkType(strings.TrimRight(strings.TrimPrefix(l.get("pred_type"), "PR_"), "0123456789"))
	if !slices.Contains([]project.LinkType{"", project.FS, project.SS, project.FF, project.SF}, kind) {
		l.fail("pred_type", fmt.Errorf("%.40q is not a link type: FS, SS, FF or SF", l.get("pred_type")))
	}
	link = draft.Link{To: to, Type: kind, Lag: draft.Span{Amount: l.minutes(lag)}, Place: l.place()}
	if l.err != nil {
		return link, &project.Error{Place: l.place(), Task: r.Rows[to].Label(), Err: l.err}
	}
	owner := source
	switch r.options.get("sched_calendar_on_relationship_lag") {
	case "rcal_24Hour":
		link.Lag.Elapsed = true
	case "rcal_Successor":
		owner = r.tasks[to]
	case "rcal_ProjDefault":
		owner = r.project
	}
	if owner.get("clndr_id") == "" {
		owner = r.project
	}
	link.Calendar, err = r.calendar(owner.get("clndr_id"), 0)
	return link, err
}
