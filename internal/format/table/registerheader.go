//nolint:misspell // the words are in several languages
package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A registerPart is the meaning of a column in a risk register.
type registerPart string

const (
	partID           registerPart = "id"
	partName         registerPart = "name"
	partTasks        registerPart = "tasks"
	partProbability  registerPart = "probability"
	partLeast        registerPart = "least delay"
	partLikeliest    registerPart = "delay"
	partGreatest     registerPart = "greatest delay"
	partStatus       registerPart = "status"
	partActive       registerPart = "active"
	partKind         registerPart = "kind"
	partDistribution registerPart = "distribution"
)

func (p registerPart) isDelay() bool {
	return p == partLeast || p == partLikeliest || p == partGreatest
}

// The words of a register's titles.
const (
	// otherMeasures are not time, and laterStates not the risk as it is now.
	otherMeasures = "cost costs eur usd gbp budget score rating rank level exposure quality safety kosten cout coste costo"
	laterStates   = "post residual target after mitigated"
	riskWords     = "risk risiko risque riesgo"
	needlessWords = "pre mitigation current inherent initial of the if on occurrence occurring case du de del " + riskWords
	listWords     = "affected impacted linked mapped related hit id ids code codes name names s betroffene"
	timeWords     = "delay delays schedule time duration extra verzogerung retard retraso"
	impactWords   = "impact impacts auswirkung impacto"
)

// registerTitles gives each part its titles, from the likeliest, once the needless words are gone.
var registerTitles = []struct {
	part   registerPart
	titles string
}{
	{partID, "id no nr number ref code # n"},
	{partName, "name title event description"},
	{partProbability, "probability prob chance likelihood wahrscheinlichkeit eintrittswahrscheinlichkeit probabilite probabilidad"},
	{partStatus, "status state statut estado"},
	{partActive, "active enabled include included"},
	{partKind, "threatopportunity threatoropportunity to type kind"},
	{partDistribution, "distribution shape"},
}

// delayTitles are what stands beside the words for time and impact.
var delayTitles = map[registerPart]string{
	partLeast:     "min minimum least best optimistic low",
	partLikeliest: "likely mostlikely likeliest ml mostprobable mode",
	partGreatest:  "max maximum greatest worst pessimistic high",
}

const taskTitles = "tasks activities affects appliesto vorgange taches tareas task activity vorgang tache tarea wbs"

// A registerColumn is what a title says.
type registerColumn struct {
	title string
	part  registerPart
	rank  int // the lower, the likelier
	// telling says that no table of tasks has such a title, and vague that its numbers may be scores or money.
	telling, vague bool

	unit             worktime.Unit
	elapsed, percent bool
}

func without(all []string, list string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(word string) bool { return among(list, word) })
}

func readRegisterColumn(title string) registerColumn {
	c := registerColumn{title: title}
	all := words(fmt.Sprintf("%.100s", title))
	has := func(list string) bool { return len(without(all, list)) < len(all) }
	if len(all) == 0 || has(otherMeasures) || has(laterStates) && !has("pre") || strings.ContainsAny(title, "$€£") {
		return c
	}
	c.percent = has("% percent pct")
	rest := without(all, needlessWords+" mitigated % percent pct")
	key := strings.Join(rest, "")
	for _, t := range registerTitles {
		if at := position(t.titles, key); at >= 0 {
			c.part = t.part
			c.rank = at
			c.telling = has(riskWords) && (t.part == partID || t.part == partName)
		}
	}
	listed := position(taskTitles, strings.Join(without(rest, listWords), ""))
	switch {
	case c.part == partProbability && c.percent:
		c.rank = -1
	case c.part != "":
	case key == "" && has(riskWords) && !c.percent:
		c.part = partName
		c.rank = position(registerTitles[1].titles, "event")
		c.telling = true
	case listed >= 0:
		c.part = partTasks
		c.rank = listed
		c.telling = has("affected impacted affects applies")
		if has("name names") {
			c.rank += len(taskTitles)
		}
	default:
		c.readDelay(rest)
	}
	return c
}

func (c *registerColumn) readDelay(all []string) {
	rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool {
		if among("min most", word) { // they are no minutes or months here
			return false
		}
		unit, elapsed := headerUnit(word)
		c.elapsed = c.elapsed || elapsed || elapsedWords.has(word)
		if unit != 0 {
			c.unit = unit
			return true
		}
		return fillerWords.has(word) || elapsedWords.has(word)
	})
	key := strings.Join(without(rest, timeWords+" "+impactWords), "")
	for part, titles := range delayTitles {
		if among(titles, key) {
			c.part = part
		}
	}
	timed := c.unit != 0 || c.percent || len(without(rest, timeWords)) < len(rest)
	impact := len(without(rest, impactWords)) < len(rest)
	if key == "" && len(rest) > 0 {
		c.part = partLikeliest
		c.rank = 2
		if c.unit != 0 {
			c.rank = 1
		} else if !timed {
			c.rank = 3
		}
	}
	c.vague = impact && c.unit == 0 && !c.percent && (!timed || key == "")
	c.telling = c.part != "" && (impact || slices.Contains(rest, "delay"))
}

// findRegister returns the register on a sheet, or nil. It has probabilities, and a title that speaks of risks or their impact.
func findRegister(s *Sheet) *register {
	for k, line := range s.rows[:min(len(s.rows), headerRows)] {
		r := &register{block: block{sheet: s, body: s.rows[k+1:]}, headerRow: line.number, of: map[registerPart]int{}}
		telling := strings.Contains(Key(s.Name), "register")
		for at := range line.cells {
			c := readRegisterColumn(line.text(at))
			r.parts = append(r.parts, c)
			r.columns = append(r.columns, column{title: c.title})
			if taken := r.at(c.part); c.part != "" && (taken < 0 || c.rank < r.parts[taken].rank) {
				r.of[c.part] = at
			}
			telling = telling || c.telling
		}
		if telling && r.at(partProbability) >= 0 && len(r.of) > 1 {
			return r
		}
	}
	return nil
}

// checkHeader refuses two columns with an equal claim to a part that shapes the risks.
func (r *register) checkHeader() error {
	for k, c := range r.parts {
		shapes := c.part.isDelay() || c.part == partProbability || c.part == partTasks
		if taken := r.at(c.part); shapes && taken != k && r.parts[taken].rank == c.rank {
			return r.sheet.errorf(r.headerRow, "the columns %q and %q both look like the %s; put Cost or Residual in the title of one",
				r.parts[taken].title, c.title, c.part)
		}
	}
	return nil
}
