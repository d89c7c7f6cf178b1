// Package limits states, in one place, how large an input may be.
package limits

// The limits. Past one, input is refused before any work is spent on it.
const (
	FileBytes     = 256 << 20 // one input file
	UnzippedBytes = 512 << 20 // the contents of a workbook
	// A workbook may unzip to UnzippedFreely bytes, and beyond that to UnzipRatio times its size.
	UnzippedFreely = 16 << 20
	UnzipRatio     = 100
	Cells          = 20_000_000 // of a table or a workbook, with the gaps within rows
	Nesting        = 100        // depth of JSON, XML or a task outline
	Tasks          = 50_000
	Links          = 1_000_000
	Resources      = 2_000
	Workers        = 1024
	Runs           = 10_000_000 // of one simulation
	Risks          = 10_000
	RiskTasks      = 2_000_000  // that all risks name together
	Matches        = 20_000_000 // the tasks, times the patterns, branches and resources by which rows name them
	Calendars      = 1_000
	Periods        = 10_000 // of all resources together
	// CalendarDays caps the calendars in use times the days from the start to their last exception.
	CalendarDays = 10_000_000
	// CalendarShifts caps the shifts on those days, in the calendars that work less than all together do.
	CalendarShifts = 8_000_000
	// CalendarEntries caps the shifts and the ranges of holidays that all calendars have when they are written out.
	CalendarEntries = 1_000_000
	// ExceptionShifts caps the shifts and holidays in the exceptions of the calendars in use, counted day by day.
	ExceptionShifts = 2_000_000
	// JoinedShifts caps the shifts that are compared to find when some calendars work together.
	JoinedShifts = 20_000_000

	Number = 1_000_000_000 // size of a time, a capacity or a demand
	Weight = 1_000_000     // weight of one task
	// Horizon caps the total of all durations, deviations and lags, counted in
	// the project's units and also in its finest common step.
	Horizon = 500_000_000_000
	// LayeredTimes caps tasks × (budget + 1), for a budget that can bind.
	LayeredTimes = 20_000_000
	// Untangling caps the tasks and arcs that are visited to find a plan's arcs around its periods, if its dates close a cycle.
	Untangling = 20_000_000
)

// The limits of a certificate, which cap the memory of its checker.
const (
	ProofTimes = 1_000_000 // (tasks + links + periods) × (budget + 1)
	ProofLine  = 4 << 20   // bytes
	ProofSlots = 1 << 20
	// ProofCells caps the literals in all slots. A variable that a step makes counts as
	// ProofVariableCells of them, and as ProofLayerCells more for each layer if it has arcs.
	ProofCells         = 1 << 23
	ProofVariableCells = 16
	ProofLayerCells    = 4
	// The checker's work, in literals and arcs visited, is capped at ProofWork and so much more for each
	// byte of the file as stored: ProofWorkPerByte, and one for each variable of the largest supposition.
	ProofWork        = 300_000_000
	ProofWorkPerByte = 10_000
)
