package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

const notRenewable = -1

// A resourcePool holds the resources that the table defines, and those that cells turn out to name.
type resourcePool struct {
	notation  *Notation
	list      []draft.Resource
	index     map[string]int           // by folded name; notRenewable for a material
	materials map[string]bool          // those that only the unit of a quantity marks as such
	periods   map[int][]period         // by resource
	weekless  map[*draft.Calendar]bool // the calendars of those that state only days off
}

// defineResources reads the tables of resources.
func defineResources(t *layout, calendars *calendarSet) (*resourcePool, error) {
	pool := &resourcePool{
		notation: &t.Notation, index: map[string]int{}, materials: map[string]bool{}, periods: map[int][]period{},
		weekless: map[*draft.Calendar]bool{},
	}
	return pool, t.each(roleResources, resourceSheetReader{t, calendars, pool}.readResourceSheet)
}

func foldName(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
}

// resource returns the index of a resource, which it adds if it is new.
func (pool *resourcePool) resource(name, place string) (int, error) {
	k, known := pool.index[foldName(name)]
	if !known {
		k = len(pool.list)
		pool.index[foldName(name)] = k
		pool.list = append(pool.list, draft.Resource{Name: name, Place: place})
	}
	if k >= limits.Resources {
		return 0, fmt.Errorf("there are more resources than the limit of %d", limits.Resources)
	}
	return k, nil
}

func (pool *resourcePool) setCapacity(k int, text string) error {
	if text == "" || text == byDate || k == notRenewable {
		return nil
	}
	capacity, err := pool.notation.rate(text, "")
	if err != nil {
		return fmt.Errorf("the capacity of %s: %w", pool.list[k].Name, err)
	}
	return pool.stateCapacity(k, capacity)
}

func (pool *resourcePool) stateCapacity(k int, capacity project.Decimal) error {
	r := &pool.list[k]
	if r.Capacity != nil && *r.Capacity != capacity {
		return fmt.Errorf("the capacity of %s: it is stated as %v and as %v", r.Name, *r.Capacity, capacity)
	}
	r.Capacity = &capacity
	return nil
}

// eachResource visits the renewable resources of a list such as "Welder[200%],
// Crane". A quantity with a label, as in Cement[4 t], marks a material.
func (pool *resourcePool) eachResource(items []string, place string, visit func(resource int, units string) error) error {
	for _, item := range items {
		name := item
		units := ""
		if _, known := pool.index[foldName(item)]; !known {
			name, units = splitUnits(item)
		}
		if units != "" && !isAmount(withoutPool(units)) {
			if strings.HasSuffix(units, "%") || !strings.ContainsFunc(units, unicode.IsDigit) {
				return fmt.Errorf("%.40q is not a demand such as Welder[200%%] or Welder[2]", item)
			}
			pool.materials[name] = true
			continue
		}
		k, err := pool.resource(name, place)
		if err == nil && k != notRenewable {
			err = visit(k, units)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// splitResources cuts at semicolons, or if there are none at commas, outside brackets.
func splitResources(list string) (items []string) {
	separator := ','
	depth := 0
	start := 0
	if strings.Contains(list, ";") {
		separator = ';'
	}
	for at, r := range list + "\n" {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == '\n' || r == separator && depth <= 0:
			if item := trim(list[start:at]); item != "" {
				items = append(items, item)
			}
			start = at + 1
		}
	}
	return items
}

// splitUnits reads Welder[2], Welder (2), Welder: 2, Welder=2, Welder x2 and 2 x Welder.
func splitUnits(item string) (name, units string) {
	if at := strings.LastIndex(item, "["); at > 0 {
		return trim(item[:at]), trim(strings.TrimSuffix(item[at+1:], "]"))
	}
	for _, mark := range []string{"(", ":", "=", "*", "×", " x"} {
		at := strings.LastIndex(item, mark)
		if at <= 0 {
			continue
		}
		before, after := trim(item[:at]), trim(item[at+len(mark):])
		if units := strings.TrimSuffix(after, ")"); isAmount(units) {
			return before, units
		} else if isAmount(before) && after != "" {
			return after, before
		}
	}
	return item, ""
}
