package mspdi

import (
	"cmp"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// A baseline is a task as it was planned at some time. The main one has the number 0.
type baseline struct{ Number, Duration, DurationFormat string }

// plannedLength returns the duration in a task's baseline of the lowest number, or nil.
// One that is not clear is none, since only a history needs it.
func plannedLength(t *task) (planned *draft.Span) {
	lowest := 0
	for _, b := range t.Baselines {
		var v values
		number := v.whole("Number", b.Number)
		length := draft.Span{Amount: v.minutes("Duration", b.Duration)}
		length.Elapsed, _ = v.format("DurationFormat", cmp.Or(b.DurationFormat, t.DurationFormat))
		if v.err == nil && strings.TrimSpace(b.Duration) != "" && (planned == nil || number < lowest) {
			planned = &length
			lowest = number
		}
	}
	return planned
}
