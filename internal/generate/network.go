package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// ends is the number of tasks that start a network, and about the number that
// end it, as in PSPLIB.
const ends = 3

// mostArcs counts the arcs, with the dummies', when each task of the first half
// precedes each of the second.
func mostArcs(tasks int) int { return tasks*tasks/4 + tasks }

// A network grows one task at a time. The predecessors of a new task are not
// ordered among themselves, so no arc is ever redundant.
//
// A chain has tasks+1 arcs, with the dummies'. Following a tip, a task without
// a successor, adds none to that count, because it replaces the tip's arc to the
// dummy end. Every other predecessor adds one extra arc, and so does every
// further task without a predecessor.
type network struct {
	random *rand.Rand
	tasks  int
	// stage is the size of the groups of consecutive tasks that have no arcs
	// within them. Dense networks need large ones.
	stage int
	// reach is how far back from its stage a task looks for extra predecessors.
	reach int

	extras    int // still to add
	preds     [][]int
	ancestors [][]uint64
	tips      []int // of the earlier stages
	followed  []bool
}

// randomNetwork returns the predecessors of each task in a network of exactly
// so many arcs. It tries the freest shape first and then ever larger stages,
// which end in the shape of mostArcs.
func randomNetwork(random *rand.Rand, tasks, arcs int) ([][]int, error) {
	const triesPerShape = 4
	half := (tasks + 1) / 2
	for stage := min(half, max(1, arcs/tasks-1)); ; stage = min(half, stage+1+stage/2) {
		for range triesPerShape {
			w := network{random: random, tasks: tasks, stage: stage, reach: stage, extras: arcs - tasks - 1}
			if stage == 1 {
				w.reach = 3 * w.width()
			}
			w.grow()
			if w.extras == 0 {
				return w.preds, nil
			}
		}
		if stage == half {
			return nil, fmt.Errorf("no network of %d tasks with %d arcs was found", tasks, arcs)
		}
	}
}

// width is the number of tips to keep, which makes a network about as deep as it is wide.
func (w *network) width() int { return max(ends, int(math.Sqrt(float64(w.tasks)))) }

func (w *network) grow() {
	w.preds = make([][]int, w.tasks)
	w.ancestors = make([][]uint64, w.tasks)
	w.followed = make([]bool, w.tasks)
	for first := 0; first < w.tasks; first += w.stage {
		end := min(first+w.stage, w.tasks)
		for j := first; j < end; j++ {
			w.add(j, first)
		}
		for j := first; j < end; j++ {
			w.tips = append(w.tips, j)
		}
	}
}

// add links task j to tasks of the stages that end before first.
func (w *network) add(j, first int) {
	w.ancestors[j] = make([]uint64, j/64+1)
	if j == 0 {
		return
	}
	if j >= ends || w.extras == 0 || w.stage > 1 {
		left := w.tasks - j
		quota := min(w.extras, (w.extras+w.random.IntN(left))/left)
		w.followTips(j, quota)
		w.followOthers(j, first, quota)
	}
	if len(w.preds[j]) == 0 {
		w.extras--
	}
	slices.Sort(w.preds[j])
}

// followTips takes as many tips as steer their number towards the width, and
// towards ends as the tasks run out.
func (w *network) followTips(j, quota int) {
	aim := min(w.width(), ends+(w.tasks-1-j)/2)
	count := min(len(w.tips)-aim+w.random.IntN(3), ends)
	if w.stage > 1 {
		count = 2*quota + 1 // a stage uses up the tips of the one before
	}
	if quota == 0 {
		count = max(count, 1)
	}
	for ; count > 0 && len(w.tips) > 0; count-- {
		k := w.random.IntN(len(w.tips))
		last := len(w.tips) - 1
		w.follow(j, w.tips[k])
		w.tips[k] = w.tips[last]
		w.tips = w.tips[:last]
	}
}

// followOthers adds up to quota extra arcs.
func (w *network) followOthers(j, first, quota int) {
	if quota == 0 {
		return
	}
	from := max(0, first-w.reach)
	for _, offset := range w.random.Perm(first - from) {
		i := from + offset
		if !w.followed[i] || w.precedes(i, j) || slices.ContainsFunc(w.preds[j], func(other int) bool { return w.precedes(other, i) }) {
			continue
		}
		w.follow(j, i)
		w.extras--
		quota--
		if quota == 0 {
			return
		}
	}
}

func (w *network) precedes(i, j int) bool { return i < j && w.ancestors[j][i/64]>>(i%64)&1 != 0 }

func (w *network) follow(j, i int) {
	w.preds[j] = append(w.preds[j], i)
	w.followed[i] = true
	w.ancestors[j][i/64] |= 1 << (i % 64)
	for k, word := range w.ancestors[i] {
		w.ancestors[j][k] |= word
	}
}
