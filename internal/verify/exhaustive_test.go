package verify

import (
	"encoding/json"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/projectjson"
	"github.com/anchorplan/anchorplan/project"
)

// tiny returns a random project with every link type, and a plan whose times come
// from trying every scenario. Its sequence may be insufficient. Task j has the id j.
func tiny(random *rand.Rand) (proj, plan) {
	halves := func(n int) project.Decimal { return project.Decimal(random.IntN(n)) * one / 2 }
	n := 2 + random.IntN(7)
	p := &project.Project{Resources: []project.Resource{{ID: "a", Capacity: 2*one + halves(5)}, {ID: "b", Capacity: 2*one + halves(5)}}}
	l := &project.Plan{Problem: project.Adjustable, Status: project.Optimal, Budget: random.IntN(n + 1)}
	for j := range n {
		id := strconv.Itoa(j)
		p.Tasks = append(p.Tasks, project.Task{ID: id, Duration: halves(5), Deviation: new(halves(3)), Release: halves(3),
			Uses: map[string]project.Decimal{"a": halves(5), "b": halves(5)}})
		for i := range j {
			if random.IntN(4) == 0 {
				kind := []project.LinkType{project.FS, project.SS, project.FF, project.SF}[random.IntN(4)]
				p.Links = append(p.Links, project.Link{From: strconv.Itoa(i), To: id, Type: kind, Lag: halves(7) - one})
			}
			if random.IntN(3) == 0 {
				l.Sequence = append(l.Sequence, [2]string{strconv.Itoa(i), id})
			}
		}
	}
	baseline := make([]project.Decimal, n)
	for j := range baseline {
		baseline[j] = p.Tasks[j].Release + halves(2)*halves(30)/one*2
	}
	baseline, l.BaselineMakespan = simulate(p, l, baseline, 0)
	worst := slices.Clone(baseline)
	for late := range uint(1) << n {
		if bits.OnesCount(late) <= l.Budget {
			start, end := simulate(p, l, baseline, late)
			for j := range worst {
				worst[j] = max(worst[j], start[j])
			}
			l.WorstCaseMakespan = max(l.WorstCaseMakespan, end)
		}
	}
	for j, t := range p.Tasks {
		l.Tasks = append(l.Tasks, project.PlannedTask{ID: t.ID, Start: baseline[j], WorstStart: worst[j], Anchored: worst[j] == baseline[j]})
	}
	l.Objective, l.Bound = l.WorstCaseMakespan, l.WorstCaseMakespan
	return p, l
}

func allLinks(p proj, l plan) []project.Link {
	links := slices.Clone(p.Links)
	for _, pair := range l.Sequence {
		links = append(links, project.Link{From: pair[0], To: pair[1], Type: project.FS})
	}
	return links
}

func position(id string) int { return int(id[0] - '0') }

// simulate runs the scenario in which the tasks in the bit set late overrun.
func simulate(p proj, l plan, baseline []project.Decimal, late uint) (start []project.Decimal, end project.Decimal) {
	start, finish, links := slices.Clone(baseline), make([]project.Decimal, len(baseline)), allLinks(p, l)
	for j, t := range p.Tasks {
		for _, link := range links {
			if link.To != t.ID {
				continue
			}
			time := start[position(link.From)]
			if link.Type[0] == 'F' {
				time = finish[position(link.From)]
			}
			if link.Type[1] == 'F' {
				time -= t.Duration
			}
			start[j] = max(start[j], time+link.Lag)
		}
		finish[j] = start[j] + t.Duration + project.Decimal(late>>j&1)**t.Deviation
	}
	return start, slices.Max(finish)
}

// sufficient tries every set of tasks.
func sufficient(p proj, l plan) bool {
	before := make([]uint, len(p.Tasks))
	for j, t := range p.Tasks {
		for _, link := range allLinks(p, l) {
			if i := position(link.From); link.To == t.ID && link.Type == project.FS && link.Lag >= 0 {
				before[j] |= before[i] | 1<<i
			}
		}
	}
	for set := range uint(1) << len(p.Tasks) {
		for _, r := range p.Resources {
			var load project.Decimal
			for j, t := range p.Tasks {
				if set>>j&1 == 1 && before[j]&set == 0 && t.Duration+*t.Deviation > 0 {
					load += t.Uses[r.ID]
				}
			}
			if load > r.Capacity {
				return false
			}
		}
	}
	return true
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	const rounds = 600
	random, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for round := range rounds {
		p, l := tiny(random)
		want := sufficient(p, l)
		random.Shuffle(len(p.Tasks), func(i, j int) { p.Tasks[i], p.Tasks[j] = p.Tasks[j], p.Tasks[i] })
		switch err := Plan(p, l); {
		case want && err == nil:
			accepted++
		case want || err == nil || !strings.Contains(err.Error(), "can run at once"):
			t.Fatalf("round %d: sufficient is %v, but got %v", round, want, err)
		}
	}
	if accepted < rounds/5 || accepted > 4*rounds/5 {
		t.Errorf("%d of %d plans are valid: one side is barely tested", accepted, rounds)
	}
}

// TestHandOverFindsTheHeaviestUnorderedSet uses orders too large to enumerate
// the sets of, and checks both certificates instead: a flow at the least
// capacity that is accepted, and an unordered set of that weight just below it.
func TestHandOverFindsTheHeaviestUnorderedSet(t *testing.T) {
	random, fullWords := rand.New(rand.NewPCG(3, 4)), 0
	for round := range 60 {
		n := 20 + random.IntN(500)
		before, closure, demands := make([]row, 1), make([]big.Int, n+1), []demand(nil)
		precedes := func(i, j int32) bool { return closure[j].Bit(int(i)) == 1 }
		for j := int32(1); int(j) <= n; j++ {
			tails := []int32{max(0, j-41)} // with this one, each task is before others, and words fill up
			if round%3 == 0 {
				tails = nil
			}
			for range 1 + round%4 {
				tails = append(tails, max(0, j-1-random.Int32N(40)))
			}
			for _, i := range tails {
				closure[j].Or(&closure[j], &closure[i]).SetBit(&closure[j], int(i), 1)
			}
			before = append(before, nextRow(before, tails))
			for i := range int32(n) {
				if has := before[j].word(int(i/64))&bit(i) != 0; has != precedes(i, j) {
					t.Fatalf("round %d: that %d is before %d is given as %v", round, i, j, has)
				}
			}
			demands = append(demands, demand{j, project.Decimal(1 + random.IntN(1000))})
		}
		fullWords += before[n].full
		h := newHandOver(before)
		var peak project.Decimal
		clash := h.clash(demands, 0)
		for _, a := range clash {
			peak += a.amount
			if slices.ContainsFunc(clash, func(b demand) bool { return precedes(a.task, b.task) }) {
				t.Fatalf("round %d: task %d of the clash is before another", round, a.task)
			}
		}
		if h.clash(demands, peak-1) == nil || h.clash(demands, peak) != nil {
			t.Fatalf("round %d: %d is not the least capacity", round, peak)
		}
		got := make([]project.Decimal, n+1)
		for _, d := range append([]demand{{0, peak}}, demands...) {
			for _, g := range h.gifts[d.task] {
				got[g.taker] += g.amount
				d.amount -= g.amount
				if d.amount < 0 || g.amount < 0 || !precedes(d.task, g.taker) {
					t.Fatalf("round %d: task %d cannot give %+v", round, d.task, g)
				}
			}
		}
		if slices.ContainsFunc(demands, func(d demand) bool { return got[d.task] != d.amount }) {
			t.Fatalf("round %d: a task does not get its demand", round)
		}
	}
	if fullWords < 30 {
		t.Errorf("only %d words were left out", fullWords)
	}
}

func TestAgreesWithTheReferenceChecker(t *testing.T) {
	const checker = "../../../shared/tools/check_plan.py"
	if _, err := os.Stat(checker); err != nil {
		t.Skip("the reference checker is absent")
	}
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("python3 is absent")
	}
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 9 {
		p, l := tiny(random)
		if round%3 == 0 {
			l.Tasks[0].Start += one / 2
		}
		var text strings.Builder
		planText, err := json.Marshal(l)
		dir := t.TempDir()
		projectPath, planPath := filepath.Join(dir, "project.json"), filepath.Join(dir, "plan.json")
		err = errors.Join(err, projectjson.Write(&text, p), os.WriteFile(projectPath, []byte(text.String()), 0o600),
			os.WriteFile(planPath, planText, 0o600))
		if err != nil {
			t.Fatal(err)
		}
		out, _ := exec.Command("python3", "-B", checker, projectPath, planPath).CombinedOutput()
		if ours := Plan(p, l); !strings.HasPrefix(string(out), map[bool]string{true: "valid", false: "invalid"}[ours == nil]) {
			t.Errorf("round %d: got %v, but the reference says %s", round, ours, out)
		}
	}
}
