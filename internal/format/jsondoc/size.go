package jsondoc

import (
	"cmp"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// maxEntries caps every list and object that has no limit of its own.
const maxEntries = 2 * limits.Tasks

// checkSize stops at the first bracket or comma that passes a limit, so that a
// huge document is refused before any other work. The text may be malformed.
func checkSize(data []byte, longest map[string]int) error {
	type container struct {
		name           string
		entries, limit int
	}
	var open []container
	var key []byte // the last string, with its quotes
	for at := 0; at < len(data); at++ {
		switch c := data[at]; {
		case c == '"':
			start := at
			for at++; at < len(data) && data[at] != '"'; at++ {
				if data[at] == '\\' {
					at++
				}
			}
			if at < len(data) {
				key = data[start : at+1]
			}
		case c == '{' || c == '[':
			next := container{name: "a list or an object", entries: 1, limit: maxEntries}
			if len(open) == 1 {
				name := Value{text: string(key)}.Text()
				next.name = fmt.Sprintf("%.40s", cmp.Or(name, next.name))
				next.limit = cmp.Or(longest[name], next.limit)
				key = nil
			}
			open = append(open, next)
			if len(open) > limits.Nesting {
				return errorAt(data, at, fmt.Errorf("the JSON is nested deeper than the limit of %d levels", limits.Nesting))
			}
		case len(open) == 0:
		case c == '}' || c == ']':
			open = open[:len(open)-1]
		case c == ',':
			inner := &open[len(open)-1]
			inner.entries++
			if inner.entries > inner.limit {
				return errorAt(data, at, fmt.Errorf("%s has more entries than the limit of %d", inner.name, inner.limit))
			}
		}
	}
	return nil
}
