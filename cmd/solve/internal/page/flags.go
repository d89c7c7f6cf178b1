package page

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/internal/phrase"
)

// The options that a request may set. None takes a path: the server itself names the side tables.
const (
	switches = "fit-capacities no-resources soft-dates"
	valued   = "budget calendar capacity chance column confidence deadline deviation distribution encoding holidays " +
		"ignore-resource nominal-deadline project start-date status-date time-limit workdays workers"
)

func isAmong(list string, option advice.Option) bool {
	return slices.Contains(strings.Fields(list), string(option))
}

// flagsOf returns the words of the command line that make the settings of a form, and name its files.
func flagsOf(f *form, tables []table) ([]string, error) {
	var words []string
	for _, s := range f.Settings {
		flag := "--" + string(s.Option)
		switch {
		case isAmong(switches, s.Option) && s.Value == "true":
			words = append(words, flag)
		case isAmong(switches, s.Option), namesTable(s.Option) && s.Value == "":
			words = append(words, flag+"="+s.Value)
		case !isAmong(valued, s.Option):
			return nil, fmt.Errorf("the page has no option %.40q", s.Option)
		case s.Option == advice.IgnoreResource:
			words = append(words, flag, s.Key)
		case s.Key != "":
			words = append(words, flag, s.Key+"="+s.Value)
		default:
			words = append(words, flag, s.Value)
		}
	}
	for _, t := range tables {
		words = append(words, "--"+string(t.option), t.name)
	}
	for _, past := range f.history {
		words = append(words, "--history", past.name)
	}
	return words, nil
}

// commandLine returns the command that repeats a run, in a folder that holds its files.
func commandLine(f *form, flags []string) string {
	words := []string{"solve", "anchor", operand(f.project.name)}
	if f.plan != nil {
		words = []string{"solve", "replan", operand(f.project.name), operand(f.plan.name)}
	}
	words = append(words, flags...)
	for k, word := range words {
		words[k] = phrase.ShellWord(word)
		if word == "" {
			words[k] = "''"
		}
	}
	return strings.Join(words, " ")
}

// operand keeps a name from being taken for a flag.
func operand(name string) string {
	if strings.HasPrefix(name, "-") {
		return "./" + name
	}
	return name
}

// settingsInForce lists how a request reads and assumes, with what it has taken over from a plan.
func settingsInForce(r *job.Request) []advice.Setting {
	read, assume := r.Read, r.Solve.Assumptions
	all := []advice.Setting{
		advice.Encoding.To(read.Encoding), advice.Project.To(read.Project), advice.StartDate.To(read.StartDate),
		advice.Workdays.To(read.Workdays), advice.Holidays.To(strings.Join(read.Holidays, ",")),
		advice.FitCapacities.To(onlyTrue(assume.FitCapacities)), advice.NoResources.To(onlyTrue(assume.NoResources)),
		advice.SoftDates.To(onlyTrue(assume.SoftDates)), advice.Option("budget").To(fmt.Sprint(r.Budget())),
	}
	if assume.Deviation != nil {
		all = append(all, advice.Deviation.To(assume.Deviation.String()+"%"))
	}
	for _, id := range assume.IgnoreResources {
		all = append(all, advice.IgnoreResource.For(id, "true"))
	}
	for _, id := range slices.Sorted(maps.Keys(assume.Capacities)) {
		all = append(all, advice.Capacity.For(id, assume.Capacities[id].String()))
	}
	return slices.DeleteFunc(all, func(s advice.Setting) bool { return s.Value == "" })
}

func onlyTrue(on bool) string {
	if on {
		return "true"
	}
	return ""
}
