package proof

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// take checks one step. What it adds holds for every plan that fits the supposition, and
// is applied at once. After a contradiction there is no such plan, so any step holds.
func (m *model) take(text string) (err error) {
	words := strings.Fields(text)
	var c constraint
	switch {
	case len(words) < 2 || !slices.Contains([]string{"use", "set", "clause", "count", "modes", "stock"}, words[0]):
		return fmt.Errorf("%.40q is no step", text)
	case m.failed:
		return nil
	case words[0] == "use":
		err = m.use(words[1:])
	case words[0] == "set":
		c, err = m.set(words[2:])
	case words[0] == "clause":
		c, err = m.clause(words[2:])
	case words[0] == "modes":
		c, err = m.tautology(words[2:])
	case words[0] == "stock":
		c, err = m.stock(words[2:])
	default:
		c, err = m.count(words[2:])
	}
	if err == nil && words[0] != "use" {
		err = m.store(words[1], c)
	}
	m.commit()
	if err != nil {
		return fmt.Errorf("the step %.60q fails: %w", text, err)
	}
	return nil
}

// store puts a constraint in a slot, in place of what was there.
func (m *model) store(word string, c constraint) error {
	slot, err := number(word, limits.ProofSlots)
	if err != nil {
		return err
	}
	m.slots = append(m.slots, make([]constraint, max(0, slot+1-len(m.slots)))...)
	m.cells -= len(m.slots[slot].terms)
	m.slots[slot] = c
	m.apply(c)
	return nil
}

// reserve counts memory before it is taken.
func (m *model) reserve(cells int) error {
	m.cells += cells
	if m.cells > limits.ProofCells {
		return fmt.Errorf("it would pass the limit of %d literals in memory", limits.ProofCells)
	}
	return nil
}

// use applies the constraints in some slots, once each and in order.
func (m *model) use(words []string) error {
	for _, word := range words {
		slot, err := number(word, len(m.slots))
		if err != nil || m.failed {
			return err
		}
		if err := m.stop(); err != nil {
			return err
		}
		m.apply(m.slots[slot])
	}
	return nil
}

// set returns the clause that some two members of a forbidden set are in order, or that one
// is not in the modes that it is named with.
func (m *model) set(words []string) (c constraint, err error) {
	if err := m.reserve(min(len(words), 1<<15) * min(len(words)-1, 1<<15)); err != nil {
		return c, err
	}
	set, members := make([]int, len(words)), make([]subset, len(words))
	for k, word := range words {
		members[k], err = m.member(word)
		set[k] = members[k].task
		if err != nil {
			return c, err
		}
		if k > 0 && set[k] <= set[k-1] {
			return c, errors.New("its tasks are not in rising order")
		}
	}
	if !m.forbidden(members) {
		err := errors.New("its tasks fit every capacity")
		if len(set) > 1 && set[len(set)-2] >= len(m.Project.Tasks) {
			err = outdated{err}
		}
		return c, err
	}
	c = constraint{result: m.one, terms: make([]term, 0, len(set)*len(set))}
	for _, member := range members {
		if member.modes == 0 {
			continue
		}
		within, err := m.among(member)
		if err := cmp.Or(err, m.reserve(1)); err != nil {
			return c, err
		}
		c.terms = append(c.terms, within.not())
	}
	for _, i := range set {
		for _, j := range set {
			if i != j && err == nil {
				var before view
				before, err = m.variable(name('b', i, j))
				c.terms = append(c.terms, term{before, 1, 1})
			}
		}
	}
	return c, err
}

// clause returns a clause whose negation leads to a contradiction, by the constraints that it names.
func (m *model) clause(words []string) (constraint, error) {
	by := slices.Index(words, "by")
	if by < 0 {
		return constraint{}, errors.New(`it has no "by"`)
	}
	terms, err := m.literals(words[:by])
	if err != nil {
		return constraint{}, err
	}
	for _, t := range terms {
		m.raise(t.view^1, 1-t.value)
	}
	m.propagate()
	err = m.use(words[by+1:])
	if err == nil && !m.failed {
		err = errors.New("it does not follow; the certificate is altered, or is meant for another project or other assumptions")
	}
	m.undo()
	return constraint{result: m.one, terms: m.distinct(terms)}, err
}

// count defines a variable c as the number of some literals that hold, and returns "c is at most
// that". In slot 1 it moves a weight from each literal to c ≥ 1, c ≥ 2, …, which keeps the total.
func (m *model) count(words []string) (c constraint, err error) {
	if len(words) == 0 {
		return c, errors.New("it has no weight")
	}
	weight, err := number(words[0], limits.Weight+1)
	if err == nil {
		c.terms, err = m.literals(words[1:])
	}
	err = errors.Join(err, m.reserve(len(c.terms)+limits.ProofVariableCells))
	if err != nil {
		return c, err
	}
	c.result = m.variables(1, 0, int64(len(c.terms)))
	m.names[name('c', m.counters)] = c.result
	m.counters++
	objective := &m.slots[1]
	for k, l := range c.terms {
		m.work += int64(len(objective.terms))
		if err := m.stop(); err != nil {
			return c, err
		}
		at := slices.IndexFunc(objective.terms, func(t term) bool { return t.view == l.view && t.value == l.value && int(t.weight) >= weight })
		if at < 0 {
			return c, fmt.Errorf("slot 1 does not give %.40s that much weight", words[k+1])
		}
		objective.terms[at].weight -= int32(weight)
		objective.terms = append(objective.terms, term{c.result, int32(weight), int64(k + 1)})
	}
	return c, nil
}

func (m *model) literals(words []string) ([]term, error) {
	if err := m.reserve(len(words)); err != nil {
		return nil, err
	}
	terms := make([]term, len(words))
	for k, word := range words {
		left, right, _ := strings.Cut(word, "=")
		value, err := strconv.ParseInt(right, 10, 61)
		if err != nil || !strings.HasSuffix(left, ">") && !strings.HasSuffix(left, "<") {
			return nil, fmt.Errorf("%.40q is no literal", word)
		}
		if word[0] == 'x' {
			terms[k], err = m.modeLiteral(word)
			if err != nil {
				return nil, err
			}
			continue
		}
		v, err := m.variable(left[:len(left)-1])
		if err != nil {
			return nil, err
		}
		terms[k] = term{v, 1, value}
		if left[len(left)-1] == '<' {
			terms[k] = term{v + 1, 1, -value}
		}
	}
	return terms, nil
}

// variable finds a variable by its name. A "before" is made when it is first named.
func (m *model) variable(text string) (view, error) {
	m.work += slowWork
	if v, known := m.names[text]; known {
		return v, nil
	}
	var kind rune
	var i, k int
	_, err := fmt.Sscanf(text, "%c%d,%d", &kind, &i, &k)
	var v view
	switch named := err == nil && text == name(kind, i, k) && 0 <= i && i < len(m.start) && 0 <= k; {
	case named && kind == 's' && k <= m.Budget:
		v = m.start[i] + view(2*k)
	case named && kind == 'f' && k <= m.Budget:
		v = m.finish[i] + view(2*k)
	case named && kind == 'b' && k < len(m.start):
		if err := m.reserve(limits.ProofVariableCells + limits.ProofLayerCells*(m.Budget+1)); err != nil {
			return 0, err
		}
		v = m.boolean(guard{m.endBefore(i, k), m.start[k], int32(m.Budget + 1), int32(i), int32(k)})
	default:
		return 0, fmt.Errorf("the project has no variable %.40q", text)
	}
	m.names[strings.Clone(text)] = v
	return v, nil
}

// name returns that of a variable, such as h3 or s3,1.
func name(kind rune, first int, second ...int) string {
	text := string(kind) + strconv.Itoa(first)
	for _, k := range second {
		text += "," + strconv.Itoa(k)
	}
	return text
}

func number(word string, limit int) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n >= limit {
		return 0, fmt.Errorf("%.40q is not a number from 0 to %d", word, limit-1)
	}
	return n, nil
}
