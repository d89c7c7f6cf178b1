package p6

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
)

// A candidate is a project with tasks.
type candidate struct {
	*row
	id, short, title string
	// stub says that it is in the file only as the far end of links, so most of its tasks are missing.
	stub bool
}

func (c candidate) name() string { return cmp.Or(c.short, c.id) }

// candidates returns the projects with tasks, with the stubs last. Once some project is
// flagged as exported, one without the flag is a stub.
func (r *reader) candidates() (all []candidate) {
	counts := map[string]int{}
	titles := map[string]string{}
	for _, record := range r.Tables["TASK"] {
		counts[record.row().get("proj_id")]++
	}
	for _, record := range r.Tables["PROJWBS"] {
		if node := record.row(); node.get("proj_node_flag") == "Y" {
			titles[node.get("proj_id")] = node.get("wbs_name")
		}
	}
	flagged := slices.ContainsFunc(r.Tables["PROJECT"], func(p Record) bool { return p.row().get("export_flag") == "Y" })
	var stubs []candidate
	for _, record := range r.Tables["PROJECT"] {
		p := record.row()
		id, flag := p.get("proj_id"), p.get("export_flag")
		c := candidate{row: p, id: id, short: p.get("proj_short_name"), title: titles[id], stub: flag == "N" || flagged && flag != "Y"}
		switch {
		case counts[id]+counts[""] == 0:
		case c.stub:
			stubs = append(stubs, c)
		default:
			all = append(all, c)
		}
	}
	return append(all, stubs...)
}

// chooseProject takes the named project, or else the only one that was exported with tasks.
func (r *reader) chooseProject(name string) error {
	all := r.candidates()
	chosen := slices.DeleteFunc(slices.Clone(all), func(c candidate) bool {
		if name == "" {
			return c.stub
		}
		return !strings.EqualFold(name, c.short) && !strings.EqualFold(name, c.title)
	})
	if k := slices.IndexFunc(all, func(c candidate) bool { return name == c.short || name == c.id }); k >= 0 && name != "" {
		chosen = all[k : k+1]
	}
	if len(chosen) != 1 {
		return refuseChoice(all, name, len(chosen))
	}
	r.project = chosen[0].row
	r.Name = cmp.Or(chosen[0].short, chosen[0].title)
	if name == "" && len(all) > 1 {
		r.Sources = append(r.Sources, fmt.Sprintf("the project %q, which is the one of %d that was exported", chosen[0].name(), len(all)))
	}
	return nil
}

// refuseChoice says why a name, which may be empty, fits no project or several.
func refuseChoice(all []candidate, name string, fits int) error {
	const mostListed = 40
	var listed, choices []string
	for _, c := range all {
		text := fmt.Sprintf("%q", c.name())
		if c.stub {
			text += " (external)"
		}
		listed = append(listed, text)
		choices = append(choices, c.name())
	}
	list := strings.Join(listed[:min(len(listed), mostListed)], ", ")
	choice := advice.Project.To("").Among(choices)
	switch {
	case len(all) == 0:
		return errors.New("the file has no project with tasks")
	case fits == 0 && name != "":
		return fmt.Errorf("there is no project %q with tasks; %w", name, advice.New("the projects are: {}", list).Offering(choice))
	case fits == 0:
		return fmt.Errorf("the file has tasks only of projects that were not exported, and may lack most of those; %w",
			advice.New("export the project again, or choose with {} among: {}", choice.Like("NAME"), list))
	}
	return fmt.Errorf("the file holds %d projects; %w", len(all),
		advice.New("choose one, as in {}; they are: {}", choice.Like(listed[0]), list))
}
