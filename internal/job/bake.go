package job

import (
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

func statesOverruns(assume project.Assumptions) bool {
	return assume.Deviation != nil || assume.RoundUp
}

// changesProject reports whether there is anything to bake.
func changesProject(assume project.Assumptions) bool {
	return statesOverruns(assume) || assume.SoftDates || assume.FitCapacities || assume.NoResources ||
		len(assume.Capacities)+len(assume.IgnoreResources) > 0
}

// bake takes the project as read, and as resolved.
func bake(p, resolved *project.Project, assume project.Assumptions) (*project.Project, error) {
	baked := *p
	baked.Tasks = slices.Clone(p.Tasks)
	baked.Warnings = slices.Clone(resolved.Warnings)
	for j := range baked.Tasks {
		if t := &baked.Tasks[j]; assume.SoftDates {
			t.StartBy, t.StartByDate = nil, ""
			t.Due, t.DueDate = nil, ""
			t.MustAnchor = false
		}
	}
	if statesOverruns(assume) {
		bakeOverruns(&baked, resolved)
	}
	return &baked, bakeResources(&baked, resolved, assume)
}

func bakeOverruns(p, resolved *project.Project) {
	const step = project.One / 1000 // the finest that a project may state
	perUnit := project.Decimal(1)
	if resolved.Unit != p.Unit {
		perUnit = project.Decimal(axis.Of(p).UnitMinutes)
	}
	rounded := project.Warning{Code: "rounded-deviation", Message: "deviations were rounded up to three decimal places"}
	delays := draft.RiskDelays(resolved)
	for j := range p.Tasks {
		t, settled := &p.Tasks[j], &resolved.Tasks[j]
		if settled.Done || t.Deviation != nil {
			continue
		}
		deviation := max(*settled.Deviation-delays[j], 0) / perUnit // the risks are written beside it
		t.Deviation = new((deviation + step - 1) / step * step)
		if *t.Deviation == deviation {
			continue
		}
		if rounded.Count == 0 {
			rounded.Example = "task " + t.Label()
		}
		rounded.Count++
	}
	if rounded.Count > 0 {
		p.Warnings = slices.DeleteFunc(p.Warnings, func(w project.Warning) bool { return w.Code == rounded.Code })
		p.Warnings = append(p.Warnings, rounded)
	}
}

func bakeResources(p, resolved *project.Project, assume project.Assumptions) error {
	peaks, err := fittedCapacities(p, assume)
	if err != nil {
		return err
	}
	kept := make(map[string]bool, len(resolved.Resources))
	for _, r := range resolved.Resources {
		kept[r.ID] = true
	}
	stated := statedCapacities(p, assume)
	p.Resources = slices.DeleteFunc(slices.Clone(p.Resources), func(r project.Resource) bool { return !kept[r.ID] })
	for k := range p.Resources {
		r := &p.Resources[k]
		if capacity, set := stated[r.ID]; set {
			r.Capacity = capacity
			continue
		}
		r.Capacity = max(r.Capacity, peaks[r.ID])
		if r.Periods != nil {
			r.Periods = new(slices.Clone(*r.Periods))
			for at, period := range *r.Periods {
				(*r.Periods)[at].Capacity = max(period.Capacity, peaks[r.ID])
			}
		}
	}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Uses = maps.Clone(t.Uses)
		maps.DeleteFunc(t.Uses, func(id string, _ project.Decimal) bool { return !kept[id] })
	}
	return nil
}

// statedCapacities returns the capacities of the assumptions by ID. Resolve has made sure that
// each name is one resource's, at least in another case.
func statedCapacities(p *project.Project, assume project.Assumptions) map[string]project.Decimal {
	stated := map[string]project.Decimal{}
	for name, capacity := range assume.Capacities {
		at := slices.IndexFunc(p.Resources, func(r project.Resource) bool { return r.ID == name })
		if at < 0 {
			at = slices.IndexFunc(p.Resources, func(r project.Resource) bool { return strings.EqualFold(r.ID, name) })
		}
		stated[p.Resources[at].ID] = capacity
	}
	return stated
}

// fittedCapacities returns what FitCapacities raises each resource to: the
// capacity that it gives to one that has none.
func fittedCapacities(p *project.Project, assume project.Assumptions) (map[string]project.Decimal, error) {
	peaks := map[string]project.Decimal{}
	if !assume.FitCapacities {
		return peaks, nil
	}
	bare := *p
	bare.Resources = nil
	assume.Capacities = nil
	for _, r := range p.Resources {
		bare.Resources = append(bare.Resources, project.Resource{ID: r.ID})
	}
	fitted, err := bare.Resolve(assume)
	if err != nil {
		return nil, err
	}
	for _, r := range fitted.Resources {
		peaks[r.ID] = r.Capacity
	}
	return peaks, nil
}
