package project

// A Confidence records how the budget of a plan was chosen, and with [Observed] its deviations too. Shares are from 0 to 1.
type Confidence struct {
	// Asked is the share of runs in which the guaranteed finish was to hold.
	Asked float64 `json:"asked"`
	// Reached is the share in which it did, among Runs runs that had no part in the choice.
	// It is below Asked if a limit, a deadline or a due time ended the search first.
	Reached float64 `json:"reached"`
	// Starts is set with Observed, under which each guaranteed start is to hold in the share Asked too.
	// It is the share of the one that held least often.
	Starts *float64 `json:"starts,omitempty"`
	Runs   int      `json:"runs"`
	// Least says that the next smaller budget was tried, and fell short. Where the deviations
	// were chosen too, it says that slightly smaller ones fell short.
	Least bool `json:"least"`
	// The rest is how the runs drew their overruns.
	Distribution Distribution `json:"distribution"`
	Chance       *float64     `json:"chance,omitempty"`
	Correlation  *float64     `json:"correlation,omitempty"`
	History      *History     `json:"history,omitempty"`
}

// A Distribution is a way to draw each task's own overrun. The delays of risks add to it.
type Distribution string

// The distributions.
const (
	// TwoPoint lets a task overrun by its full deviation with some chance, and otherwise not at all.
	TwoPoint Distribution = "two-point"
	// Triangular lets every task take from its best case to its worst, most likely its duration.
	Triangular Distribution = "triangular"
	// Observed lets a task that states no deviation overrun as a [History] says, with
	// no upper limit. One that states it is drawn as under Triangular.
	Observed Distribution = "observed"
)

// A History says how the tasks of finished projects overran. A task of duration p, in a project whose median
// duration is m, is late with the chance Late. Its overrun is then lognormal, with the median Median·p·(p/m)^(−1/3).
type History struct {
	Late   float64 `json:"late"`
	Median float64 `json:"median"`
	// Spread is the standard deviation of the overrun's logarithm.
	Spread float64 `json:"spread"`
	// Tasks counts the user's finished tasks that it was fitted to, and LateTasks those that were late. The defaults have none.
	Tasks     int `json:"tasks,omitempty"`
	LateTasks int `json:"late_tasks,omitempty"`
}
