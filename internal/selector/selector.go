// Package selector finds the tasks that a row of a risk register or a side table names.
package selector

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// Tasks are those of one project. Their IDs, names, phases and uses must be settled.
type Tasks struct {
	tasks []project.Task
	index map[string]int
	work  int
}

// Of returns the tasks of p.
func Of(p *project.Project) *Tasks {
	s := &Tasks{tasks: p.Tasks, index: make(map[string]int, len(p.Tasks))}
	for j := range p.Tasks {
		s.index[p.Tasks[j].ID] = j
	}
	return s
}

// IDs returns the tasks that any of the terms names, each once and in the order of the terms. A term is
//
//	A10              an ID
//	BA-*             a pattern of IDs, in which * is any text and ? any character
//	wbs:Turbine      the tasks under a summary of that name, which may be a pattern or a path such as Unit 1/Turbine
//	resource:crane   the tasks that use a resource
//	name:Inspect*    the tasks with such a name
//
// Only an exact ID heeds the case. A bare word that is no ID is tried as a summary, a resource and a
// name, and must be just one of those. A term that names no task is an error.
func (s *Tasks) IDs(terms ...string) ([]string, error) {
	var ids []string
	seen := map[int]bool{}
	for _, term := range terms {
		found, err := s.find(term)
		if err != nil {
			return nil, err
		}
		for _, j := range found {
			if !seen[j] {
				seen[j] = true
				ids = append(ids, s.tasks[j].ID)
			}
		}
	}
	return ids, nil
}

// A kind is what a term can match of a task.
type kind struct {
	prefix, noun string
	matches      func(t *project.Task, text func(string) bool) bool
}

func kinds() []kind {
	return []kind{
		{"id", "an id", func(t *project.Task, text func(string) bool) bool { return text(t.ID) }},
		{"wbs", "a WBS branch", inBranch},
		{"resource", "a resource", uses},
		{"name", "a task's name", func(t *project.Task, text func(string) bool) bool { return text(t.Name) }},
	}
}

func inBranch(t *project.Task, text func(string) bool) bool {
	for last := range t.Phases {
		for first := last; first >= 0; first-- {
			if text(strings.Join(t.Phases[first:last+1], "/")) {
				return true
			}
		}
	}
	return false
}

func uses(t *project.Task, text func(string) bool) bool {
	for id, demand := range t.Uses {
		if demand > 0 && text(id) {
			return true
		}
	}
	return false
}

func (s *Tasks) find(term string) ([]int, error) {
	if j, known := s.index[term]; known {
		return []int{j}, nil
	}
	s.work += len(s.tasks)
	if s.work > limits.Matches {
		return nil, fmt.Errorf("the patterns, branches and resources that are named, times the tasks, pass the limit of %d", limits.Matches)
	}
	candidates, pattern := kinds(), strings.TrimSpace(term)
	prefix, rest, _ := strings.Cut(pattern, ":")
	stated := slices.IndexFunc(candidates, func(k kind) bool { return strings.EqualFold(k.prefix, strings.TrimSpace(prefix)) })
	if stated >= 0 && rest != "" {
		candidates, pattern = candidates[stated:stated+1], strings.TrimSpace(rest)
	}
	var found []int
	var as kind
	for _, k := range candidates {
		matched := s.matching(k, pattern)
		switch {
		case matched == nil || slices.Equal(matched, found):
		case k.prefix == "id":
			return matched, nil
		case found != nil:
			return nil, fmt.Errorf("%.80q is both %s and %s; write %s:%.80s or %s:%.80s",
				term, as.noun, k.noun, as.prefix, pattern, k.prefix, pattern)
		default:
			found, as = matched, k
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%.80q matches no task", term)
	}
	return found, nil
}

func (s *Tasks) matching(k kind, pattern string) (found []int) {
	matches := func(text string) bool { return strings.EqualFold(text, pattern) }
	if strings.ContainsAny(pattern, "*?") {
		wild := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?")))
		expression, err := regexp.Compile("(?is)^" + wild + "$")
		if err != nil { // it is too long
			return nil
		}
		matches = expression.MatchString
	}
	for j := range s.tasks {
		if k.matches(&s.tasks[j], func(text string) bool { return text != "" && matches(text) }) {
			found = append(found, j)
		}
	}
	return found
}
