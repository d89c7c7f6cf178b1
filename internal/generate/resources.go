package generate

import (
	"math"
	"math/rand/v2"

	"github.com/anchorplan/anchorplan/project"
)

// drawDemands gives out exactly count demands. If they go round, every task gets one.
func drawDemands(random *rand.Rand, p *project.Project, count int) {
	cells := len(p.Tasks) * len(p.Resources)
	everyTask := count >= len(p.Tasks)
	if everyTask {
		cells -= len(p.Tasks)
		count -= len(p.Tasks)
	}
	for j := range p.Tasks {
		uses := map[string]project.Decimal{}
		sure := -1
		if everyTask {
			sure = random.IntN(len(p.Resources))
		}
		for k, r := range p.Resources {
			if k == sure {
				uses[r.ID] = draw(random)
				continue
			}
			if random.IntN(cells) < count {
				uses[r.ID] = draw(random)
				count--
			}
			cells--
		}
		if len(uses) > 0 {
			p.Tasks[j].Uses = uses
		}
	}
}

func setCapacities(p *project.Project, preds [][]int, strength float64) {
	start := make([]int, len(p.Tasks))
	finish := make([]int, len(p.Tasks))
	end := 0
	for j := range p.Tasks {
		for _, i := range preds[j] {
			start[j] = max(start[j], finish[i])
		}
		finish[j] = start[j] + int(p.Tasks[j].Duration/project.One)
		end = max(end, finish[j])
	}
	change := make([]project.Decimal, end+1) // of the load, by time
	for k := range p.Resources {
		r := &p.Resources[k]
		var largest, load, peak project.Decimal
		clear(change)
		for j := range p.Tasks {
			demand := p.Tasks[j].Uses[r.ID]
			change[start[j]] += demand
			change[finish[j]] -= demand
			largest = max(largest, demand)
		}
		for _, step := range change {
			load += step
			peak = max(peak, load)
		}
		r.Capacity = largest + project.Decimal(math.Round(strength*(peak-largest).Float64()))*project.One
	}
}
