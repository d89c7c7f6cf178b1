package mspdi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/xmldoc"
	"github.com/anchorplan/anchorplan/project"
)

// added is the index of a link that the file does not have yet.
const added = -1

// sequence returns the links into task j with the arcs of the sequence. MS Project allows one
// link for a pair of tasks, so an arc takes the place of a link that it implies.
func (pa *patcher) sequence(j int, links []link, mark *draft.Mark) []link {
	const inDays = "7" // a LagFormat
	for _, i := range pa.After[j] {
		from := pa.file.tasks[pa.Row[i]].UID
		arc := link{index: added, PredecessorUID: from, Type: finishToStart, LinkLag: "0", LagFormat: inDays}
		mark.After = append(mark.After, from)
		k := slices.IndexFunc(links, func(l link) bool { return l.comesFrom(from) })
		if k < 0 {
			links = append(links, arc)
			continue
		}
		mark.Replaced = append(mark.Replaced, links[k].notation())
		arc.index = links[k].index
		links[k] = arc
		pa.Warn(draft.ReplacedLink, "%s to %s", pa.Tasks[i].Label(), pa.Tasks[j].Label())
	}
	return links
}

func (l link) comesFrom(uid string) bool {
	return strings.TrimSpace(l.PredecessorUID) == uid && !isSet(l.CrossProject)
}

// hasFirmLink reports whether task j has a link from task i whose place an arc cannot take.
func (pa *patcher) hasFirmLink(i, j int) bool {
	from := pa.file.tasks[pa.Row[i]].UID
	return slices.ContainsFunc(pa.file.tasks[pa.Row[j]].Links, func(l link) bool { return l.comesFrom(from) && !pa.impliedByArc(l, i, j) })
}

// detours returns the links across projects of which the file has both ends.
func (r *reader) detours() (pairs []project.Pair) {
	for k, t := range r.tasks {
		for _, l := range t.Links {
			if from, known := r.rows[strings.TrimSpace(l.PredecessorUID)]; known && from != blankRow && isSet(l.CrossProject) {
				pairs = append(pairs, project.Pair{From: from, To: k})
			}
		}
	}
	return pairs
}

// impliedByArc reports whether a link from task i to task j holds whenever j starts after i has finished.
func (pa *patcher) impliedByArc(l link, i, j int) bool {
	var v values // the reader has checked them
	lag := v.number("", l.LinkLag) / 10
	elapsed, percent := v.format("", l.LagFormat)
	if lag <= 0 || elapsed || percent || pa.Given.Tasks[i].Calendar != "" || pa.Given.Tasks[j].Calendar != "" {
		return lag <= 0
	}
	kind := linkTypes()[v.whole("", cmp.Or(l.Type, finishToStart))]
	days := pa.CalendarOf("")
	if kind == project.SS || kind == project.SF {
		lag -= days.Between(pa.Baseline.Start[i], pa.Baseline.Finish[i])
	}
	if kind == project.FF || kind == project.SF {
		lag -= days.Between(pa.Baseline.Start[j], pa.Baseline.Finish[j])
	}
	return lag <= 0
}

func (pa *patcher) setLinks(n *xmldoc.Node, links []link) {
	element := func(l link) string {
		return xmldoc.Group(n, "PredecessorLink", "PredecessorUID", l.PredecessorUID, "Type", l.Type, "CrossProject", "0",
			"LinkLag", l.LinkLag, "LagFormat", l.LagFormat)
	}
	kept := map[int]link{}
	for _, l := range links {
		kept[l.index] = l
		if l.index == added {
			pa.Insert(n, element(l), after("PredecessorLink"))
		}
	}
	for k, child := range slices.Collect(n.All("PredecessorLink")) {
		now := link{
			PredecessorUID: child.Value("PredecessorUID"), Type: child.Value("Type"), LinkLag: child.Value("LinkLag"),
			LagFormat: child.Value("LagFormat"),
		}
		if l, stays := kept[k]; !stays {
			pa.Remove(child)
		} else if !isSet(l.CrossProject) && l.notation() != now.notation() {
			pa.Replace(child, element(l))
		}
	}
}
