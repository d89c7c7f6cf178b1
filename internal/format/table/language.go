package table

import (
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// A language is the words of one language. Each string is a list of keys, as [Key] makes them.
type language struct {
	// titles has the usual headers of each field, the likeliest first. A bar begins a less likely
	// group, which comes after the group before it in every language.
	titles map[field]string
	// linkCodes has the codes of FS, SS, FF and SF.
	linkCodes string
	// months has what the name of each begins with. One that ends with a point is the whole word.
	months      [12]string
	constraints map[draft.Bound]string
	words       map[topic]string
	// recent marks titles that [ReadAsEarlier] does not know.
	recent bool
}

// A topic is something that a table has several words for.
type topic int

const (
	soonestWords topic = iota // the constraint As Soon As Possible
	latestWords
	finishedWords // a status
	startedWords
	waitingWords
	droppedWords
	silentWords // they say how the work goes, not how far it has come
	yesWords
	noWords
	totalWords
	materialWords    // the kind of a resource that is used up
	fillerWords      // they join a title to its unit
	elapsedWords     // they turn the unit beside them into time on the clock
	unconvertedWords // units of time or effort whose length no table gives
	// harmlessWords end the title of a column that cannot change a schedule: money,
	// effort, remarks, labels, and what a tool computes from the schedule.
	harmlessWords
	scheduleWords   // they end the title of a column that is no demand, but may matter
	describingWords // they end the title of one that says where a task is, whose it is or of what kind
	resourceWords   // trades and equipment, in the singular
	agentEndings    // of the plural of a trade
	measureWords    // a column of numbers with such a word in its title measures or numbers the tasks
	clockWords      // they turn the title of a date into that of its time of day
	milestoneWords  // the kind of a task that takes no time
	dayTitles       // of one date for both ends of a task
	craftTitles
	headcountTitles
	ceilingTitles // they are the worst case if no value is below the duration
	kindTitles
	vagueTitles // they may head either the names or the ids
	timeUnitTitles
	unitTitles
	resourceNameTitles
	resourceKindTitles
	resourceSheets
	calendarSheets
)

// A meaning is a field, with a rank among its titles: the lower, the likelier.
type meaning struct {
	field field
	rank  int
}

// A vocabulary is all languages together, since a table may mix them.
type vocabulary struct {
	meanings  map[string]meaning
	linkTypes map[string]project.LinkType
	bounds    map[string]draft.Bound
	words     map[topic]string
	recent    map[string]bool // the titles that only a recent entry has
}

var spoken = newVocabulary(languages)

func newVocabulary(languages []language) vocabulary {
	v := vocabulary{
		map[string]meaning{}, map[string]project.LinkType{}, map[string]draft.Bound{}, map[topic]string{}, map[string]bool{},
	}
	for _, f := range allFields {
		for k, key := range rankedTitles(languages, f) {
			if _, taken := v.meanings[key]; !taken {
				v.meanings[key] = meaning{f, 2 * k} // the ranks between are for a title with a remark
			}
		}
	}
	for _, l := range slices.Backward(languages) { // the recent ones stand last
		for _, keys := range l.titles {
			for key := range strings.FieldsSeq(keys) {
				v.recent[key] = l.recent
			}
		}
	}
	for _, l := range languages {
		for k, code := range strings.Fields(l.linkCodes) {
			v.linkTypes[code] = [...]project.LinkType{project.FS, project.SS, project.FF, project.SF}[k]
		}
		for bound, keys := range l.constraints {
			for key := range strings.FieldsSeq(keys) {
				v.bounds[key] = bound
			}
		}
		for t, keys := range l.words {
			v.words[t] += keys + " "
		}
	}
	return v
}

func rankedTitles(languages []language, f field) []string {
	var groups [][]string
	for _, l := range languages {
		for k, group := range strings.Split(l.titles[f], "|") {
			if k == len(groups) {
				groups = append(groups, nil)
			}
			groups[k] = append(groups[k], strings.Fields(group)...)
		}
	}
	return slices.Concat(groups...)
}

// lookUp returns the field that a key stands for, and its rank among the titles of that field.
func lookUp(key string) (f field, rank int) {
	m := spoken.meanings[key]
	return m.field, m.rank
}

// keys lists the topic's words in all languages.
func (t topic) keys() string { return spoken.words[t] }

func (t topic) has(key string) bool { return among(t.keys(), key) }

// hasSingular is like has, but also takes a plural.
func (t topic) hasSingular(key string) bool {
	return t.has(key) || t.has(strings.TrimSuffix(key, "s")) || t.has(strings.TrimSuffix(key, "es"))
}

// linkType reads the code of a link.
func linkType(code string) project.LinkType { return spoken.linkTypes[strings.ToUpper(code)] }

// monthOf returns the month that a word names, or 0.
func monthOf(word string) int {
	word += "."
	for _, l := range languages {
		for k, stems := range l.months {
			for stem := range strings.FieldsSeq(stems) {
				if strings.HasPrefix(word, stem) {
					return k + 1
				}
			}
		}
	}
	return 0
}
