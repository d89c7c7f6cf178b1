package proof

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A subset is some of the modes of a task: bit k stands for its k-th variant. No bit stands for them all.
type subset struct{ task, modes int }

// variants returns task j in each of its modes, or by itself.
func (m *model) variants(j int) []project.Task { return variantsOf(m.Project, j) }

func variantsOf(p *project.Project, j int) []project.Task {
	if p.Tasks[j].Variants != nil {
		return p.Tasks[j].Variants
	}
	return p.Tasks[j : j+1]
}

func (m *model) variantsIn(s subset) (some []project.Task) {
	all := m.variants(s.task)
	if s.modes == 0 {
		return all
	}
	for k := range all {
		if s.modes>>k&1 == 1 {
			some = append(some, all[k])
		}
	}
	return some
}

func (m *model) others(s subset) subset {
	return subset{s.task, (1<<len(m.variants(s.task)) - 1) &^ s.modes}
}

// isProper reports whether s holds some of the modes of a task, but not all.
func (m *model) isProper(s subset) bool {
	return 0 <= s.task && s.task < len(m.Project.Tasks) && 0 < s.modes && s.modes < 1<<len(m.variants(s.task))-1
}

// member reads a task or a period of a set, such as 3, or a task in some of its modes, such as 3:5.
func (m *model) member(word string) (s subset, err error) {
	task, modes, narrowed := strings.Cut(word, ":")
	s.task, err = number(task, len(m.start))
	if err != nil || !narrowed {
		return s, err
	}
	s.modes, err = number(modes, 1<<limits.Modes)
	if err != nil || !m.isProper(s) {
		return s, fmt.Errorf("%.40q names no modes of a task", word)
	}
	return s, nil
}

// modeLiteral reads xJ,M>=1 or xJ,M<=0.
func (m *model) modeLiteral(word string) (term, error) {
	var s subset
	_, err := fmt.Sscanf(word, "x%d,%d", &s.task, &s.modes)
	variable := name('x', s.task, s.modes)
	if err != nil || !m.isProper(s) || word != variable+">=1" && word != variable+"<=0" {
		return term{}, fmt.Errorf("%.40q is no literal on the modes of a task", word)
	}
	if word == variable+"<=0" {
		s = m.others(s)
	}
	return m.among(s)
}

// among returns the literal that a task runs in some proper subset of its modes. One Boolean
// serves a subset and the other modes. Each of its values brings the rules that those modes share.
func (m *model) among(s subset) (term, error) {
	m.work += slowWork
	if s.modes&1 == 0 {
		t, err := m.among(m.others(s))
		return t.not(), err
	}
	key := name('x', s.task, s.modes)
	if v, known := m.names[key]; known {
		return term{v, 1, 1}, nil
	}
	within, without := m.modeRules(s), m.modeRules(m.others(s))
	if err := m.reserve((len(within.arcs) + 1) * (limits.ProofVariableCells + limits.ProofLayerCells*(m.Budget+1))); err != nil {
		return term{}, err
	}
	v := m.variables(1, 0, 1)
	m.names[key] = v
	m.rules[v], m.rules[v+1] = within, without
	m.subsets[v], m.subsets[v+1] = s, m.others(s)
	return term{v, 1, 1}, nil
}

func (m *model) modeRules(s subset) *rules {
	variants := m.variantsIn(s)
	m.work += slowWork * int64(len(variants)+len(m.links[s.task])+len(m.periods))
	r := m.taskRules(s.task, variants)
	for _, l := range m.links[s.task] {
		if leadsToFinish(l) {
			r.arcs = append(r.arcs, m.linkArc(l, variants))
		}
	}
	if !slices.ContainsFunc(variants, isFinishMilestone) {
		r.limits = append(r.limits, m.unlessMilestone[s.task]...)
	}
	return &r
}

func isFinishMilestone(t project.Task) bool { return t.Duration+*t.Deviation == 0 && t.Calendar == "" }

// isMilestoneInSomeModes reports whether task j is a finish milestone in some modes and not in others.
func (m *model) isMilestoneInSomeModes(j int) bool {
	variants := m.variants(j)
	return slices.ContainsFunc(variants, isFinishMilestone) &&
		slices.ContainsFunc(variants, func(t project.Task) bool { return !isFinishMilestone(t) })
}

// distinct drops the repeated terms of a clause. A search may have several names for one subset.
func (m *model) distinct(terms []term) []term {
	if len(m.subsets) == 0 {
		return terms
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Or(cmp.Compare(a.view, b.view), cmp.Compare(a.value, b.value)) })
	kept := slices.Compact(terms)
	m.cells -= len(terms) - len(kept)
	return kept
}

// tautology returns a clause on the modes of one task, if each of them satisfies it.
func (m *model) tautology(words []string) (constraint, error) {
	terms, err := m.literals(words)
	if err != nil {
		return constraint{}, err
	}
	var covered subset
	for k, t := range terms {
		s, known := m.subsets[t.view]
		if !known || k > 0 && s.task != covered.task {
			return constraint{}, errors.New("its literals are not all on the modes of one task")
		}
		covered = subset{s.task, covered.modes | s.modes}
	}
	if m.others(covered).modes != 0 {
		return constraint{}, errors.New("some mode satisfies none of its literals")
	}
	return constraint{result: m.one, terms: m.distinct(terms)}, nil
}
