package simulate

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// A model says how the overruns of a run are drawn.
//
// Each task gets a rank from 0 to 1, and the higher its rank, the longer it takes. With a correlation ρ
// the rank is that of √ρ·z + √(1−ρ)·e among normal numbers, where z is drawn once for the run
// and e for each task. So in a bad run many tasks are late together, yet each is late as often as before.
type model struct {
	tasks       []law
	risks       []risk
	correlation float64
	spread      float64
}

// A law is the distribution of one task's own overrun.
type law struct {
	shape project.Distribution
	// onTime is the rank up to which it is not late, and onTimeScore the normal number of that rank.
	onTime, onTimeScore float64
	// size is the deviation, or the median of an observed overrun. early is how much less than its duration it can take.
	size, early float64
}

// A risk is one of the project, with what one unit of its delay adds to each open task.
type risk struct {
	*project.Risk
	hits []hit
}

type hit struct {
	task  int
	scale float64
}

func newModel(n *replay.Network, opts Options) *model {
	m := &model{tasks: make([]law, len(n.Baseline)), correlation: opts.correlation()}
	own := make([]project.Decimal, len(n.Baseline)) // the deviations without the risks
	for j := range own {
		own[j] = *n.Project.Tasks[j].Deviation
	}
	for k := range n.Project.Risks {
		r := risk{Risk: &n.Project.Risks[k]}
		for _, id := range r.Tasks {
			j := n.Index[id]
			if t := &n.Project.Tasks[j]; !t.Done {
				own[j] -= r.Delay.Most(t.Duration)
				r.hits = append(r.hits, hit{j, delayScale(r.Delay, t.Duration)})
			}
		}
		m.risks = append(m.risks, r)
	}
	median := float64(n.Stated.MedianDuration())
	if n.Project.Unit != n.Stated.Unit {
		median *= float64(axis.Of(n.Stated).UnitMinutes)
	}
	for j := range m.tasks {
		m.tasks[j] = lawOf(&n.Stated.Tasks[j], &n.Project.Tasks[j], own[j], median, opts)
		m.tasks[j].onTimeScore = distuv.UnitNormal.Quantile(m.tasks[j].onTime)
	}
	if opts.History != nil {
		m.spread = opts.History.Spread
	}
	return m
}

func delayScale(d project.Delay, duration project.Decimal) float64 {
	if d.Percent {
		return float64(duration) / float64(100*project.One)
	}
	return 1
}

func lawOf(stated, resolved *project.Task, deviation project.Decimal, median float64, opts Options) law {
	if stated.Deviation != nil && *stated.Deviation == 0 {
		deviation = 0 // not what rounding has left of its risks
	}
	size := float64(max(deviation, 0))
	switch {
	case opts.Distribution == project.TwoPoint && resolved.Chance != nil:
		return law{shape: project.TwoPoint, onTime: 1 - *resolved.Chance, size: size}
	case opts.Distribution == project.TwoPoint:
		return law{shape: project.TwoPoint, onTime: 1 - *opts.Chance, size: size}
	case opts.Distribution == project.Observed && overrunIsOpen(stated):
		duration := float64(resolved.Duration)
		typical := opts.History.Median * math.Cbrt(duration*duration*cmp.Or(median, duration))
		return law{shape: project.Observed, onTime: 1 - opts.History.Late, size: typical}
	case resolved.Best != nil && resolved.Remaining == nil:
		return law{shape: project.Triangular, size: size, early: float64(max(resolved.Duration-*resolved.Best, 0))}
	}
	return law{shape: project.Triangular, size: size}
}

// triangular returns the value of a rank, from low to high with the mode between.
func triangular(rank, low, mode, high float64) float64 {
	if rank*(high-low) < mode-low {
		return low + math.Sqrt(rank*(high-low)*(mode-low))
	}
	return high - math.Sqrt((1-rank)*(high-low)*(high-mode))
}

// A draw holds the overruns of one run.
type draw struct {
	*model
	source *rand.ChaCha8
	random *rand.Rand
	// overrun is each task's own with the delays of its risks. delay is by risk, and 0 for one that does not happen.
	own, overrun []int64
	delay        []float64
}

func (m *model) newDraw() *draw {
	source := new(rand.ChaCha8)
	return &draw{
		model: m, source: source, random: rand.New(source),
		own: make([]int64, len(m.tasks)), overrun: make([]int64, len(m.tasks)), delay: make([]float64, len(m.risks)),
	}
}

// uniform returns a number that is neither 0 nor 1.
func (d *draw) uniform() float64 {
	const steps = 1 << 52
	return (float64(d.source.Uint64()%steps) + 0.5) / steps
}

// next draws the run with a number.
func (d *draw) next(seed, stream, run uint64) {
	var key [32]byte
	for k, word := range []uint64{seed, stream, run} {
		binary.LittleEndian.PutUint64(key[8*k:], word)
	}
	d.source.Seed(key)
	if d.correlation > 0 {
		d.drawTogether()
	} else {
		for j := range d.tasks {
			d.own[j] = d.value(&d.tasks[j], d.uniform())
		}
	}
	copy(d.overrun, d.own)
	for k, r := range d.risks {
		happens, size := d.uniform() < r.Chance, d.uniform()
		d.delay[k] = 0
		if happens {
			d.delay[k] = triangular(size, float64(r.Delay.Least), float64(r.Delay.Likeliest), float64(r.Delay.Greatest))
			d.addRisk(k, 1)
		}
	}
}

// drawTogether finds a rank only for the tasks that need one: most are simply on time.
func (d *draw) drawTogether() {
	shared, apart := math.Sqrt(d.correlation)*d.random.NormFloat64(), math.Sqrt(1-d.correlation)
	for j := range d.tasks {
		l, score := &d.tasks[j], shared+apart*d.random.NormFloat64()
		switch {
		case score <= l.onTimeScore:
			d.own[j] = 0
		case l.shape == project.Triangular:
			d.own[j] = d.value(l, distuv.UnitNormal.CDF(score))
		default:
			d.own[j] = d.value(l, 1)
		}
	}
}

func (d *draw) value(l *law, rank float64) int64 {
	switch {
	case l.shape == project.Triangular && l.early == 0:
		return int64(triangular(rank, 0, 0, 1) * l.size)
	case l.shape == project.Triangular:
		return int64(triangular(rank, -l.early, 0, l.size))
	case rank <= l.onTime:
		return 0
	case l.shape == project.TwoPoint:
		return int64(l.size)
	}
	const longest = float64(limits.Horizon * project.One / limits.Tasks) // so that no sum overflows
	return int64(min(l.size*math.Exp(d.spread*d.random.NormFloat64()), max(longest, 10*l.size)))
}

// addRisk adds the delay of risk k to its tasks, or with the sign −1 takes it off again.
func (d *draw) addRisk(k int, sign int64) {
	for _, h := range d.risks[k].hits {
		d.overrun[h.task] += sign * int64(d.delay[k]*h.scale)
	}
}
