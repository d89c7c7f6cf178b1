package report

import "slices"

const (
	buffersShown = 10
	causesShown  = 6
)

// A bufferRow explains one buffer on the chain that sets the finish.
type bufferRow struct {
	Task   taskName
	Length string
	// Causes are overruns that use the buffer up. More counts those not named.
	Causes []taskName
	More   int
}

// bufferRows follows a chain back from task j, where the worst path begins. If
// a buffer lies before j, some scenario fills it; that scenario has a path of
// its own, and so on. cut says that there were more buffers than rows.
func bufferRows(s *schedule, j int) (rows []bufferRow, cut bool) {
	baseline := slices.Clone(s.Baseline)
	for b := s.bars[j]; b.ready < b.start; b = s.bars[j] {
		if len(rows) == buffersShown {
			return rows, true
		}
		baseline[j] = b.ready
		times := s.Graph.From(s.plan.Budget, baseline)
		if times.WorstStart(j) < b.start {
			break // the plan starts j later than any scenario needs
		}
		scenario := times.Moving(j)
		row := bufferRow{Task: s.name(j), Length: s.clock.betweenStarts(b.ready, b.start), More: max(0, len(scenario.Late)-causesShown)}
		for _, i := range scenario.Late[:len(scenario.Late)-row.More] {
			row.Causes = append(row.Causes, s.name(i))
		}
		rows = append(rows, row)
		j = scenario.Path[0]
	}
	return rows, false
}
