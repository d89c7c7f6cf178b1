//nolint:misspell // the headers are in four languages
package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/advice"
	"golang.org/x/text/unicode/norm"
)

// A field is the meaning of a column, under the name that --column gives it.
type field string

const (
	fieldID            field = "id"
	fieldName          field = "name"
	fieldDuration      field = "duration"
	fieldDeviation     field = "deviation"
	fieldWorst         field = "worst"
	fieldBest          field = "best"
	fieldWeight        field = "weight"
	fieldMustAnchor    field = "must_anchor"
	fieldPredecessors  field = "predecessors"
	fieldSuccessors    field = "successors"
	fieldSequence      field = "sequence"
	fieldLinkType      field = "link_type"
	fieldLag           field = "lag"
	fieldResources     field = "resources"
	fieldDemands       field = "demands"
	fieldCapacity      field = "capacity"
	fieldRelease       field = "release"
	fieldStartBy       field = "start_by"
	fieldDue           field = "due"
	fieldConstraint    field = "constraint"
	fieldConstraintAt  field = "constraint_date"
	fieldStart         field = "start"
	fieldLevel         field = "level"
	fieldWBS           field = "wbs"
	fieldParent        field = "parent"
	fieldMilestone     field = "milestone"
	fieldActive        field = "active"
	fieldComplete      field = "complete"
	fieldStatus        field = "status"
	fieldActualStart   field = "actual_start"
	fieldActualFinish  field = "actual_finish"
	fieldRemaining     field = "remaining"
	fieldFinish        field = "finish"
	fieldCalendar      field = "calendar"
	fieldQuantity      field = "quantity"
	fieldType          field = "type"
	fieldConstraint2   field = "constraint2"
	fieldConstraint2At field = "constraint2_date"
)

// The usual headers of each field as keys, the likeliest first, in English,
// French, German and Spanish.
var synonyms = [...]struct {
	field field
	keys  string
}{
	{fieldID, "id taskid activityid jobid identification identifier taskcode activitycode code n no nr num number numero nummer nº " +
		"taskno tasknumber activityno activitynumber vorgangsnr vorgangsnummer identifiant identificador codigo # ref key row rowid uid " +
		"uniqueid issuekey workitemkey issueid"},
	{fieldName, "name taskname activityname nomdelatache nom vorgangsname nombredetarea nombredelatarea nombre title tasktitle " +
		"taskdescription activitydescription description bezeichnung beschreibung libelle designation descripcion " + vagueNames +
		" itemname workpackage"},
	{fieldDuration, "duration duree dauer duracion taskduration activityduration originalduration plannedduration scheduleduration " +
		"scheduledduration nominalduration nominal dur mostlikely mostlikelyduration mostlikelytime likely likelyduration expected " +
		"expectedduration expectedtime estimatedduration estduration normalduration normaltime mostprobable estimate atcompletionduration " +
		"time length"},
	{fieldDeviation, "deviation overrun maxoverrun maximumoverrun maxdeviation possibleoverrun maxdelay dev ecart depassement " +
		"abweichung uberschreitung desviacion"},
	{fieldWorst, "worst worstcase worstcaseduration worstduration pessimistic pessimisticduration pessimisticdur pessimistictime " +
		"durationworstcase durationworst durationpessimistic durationmax maxduration maximumduration pessimiste dureepessimiste dureemax " +
		"dureemaximale pirecas pessimistisch pessimistischedauer maximaledauer maxdauer pesimista duracionpesimista duracionmaxima peorcaso"},
	{fieldBest, "best bestcase bestcaseduration optimistic optimisticduration optimisticdur optimistictime minduration minimumduration " +
		"optimiste dureeoptimiste optimistisch optimistischedauer optimista duracionoptimista"},
	{fieldWeight, "weight anchorweight poids gewicht gewichtung peso"},
	{fieldMustAnchor, "mustanchor mustbeanchored anchor fixedstart"},
	{fieldPredecessors, "predecessordetails predecessors predecessor predecesseurs predecesseur vorganger vorgaenger predecesoras " +
		"predecesora predecesores predecesor preds pred predecessorids predecessorid predecessortaskids predecessortasks " +
		"predecessoractivities immediatepredecessors immediatepredecessor dependencies dependency dependson deps depends after " +
		"precededby prerequisites antecedents anteriorites dependances dependencias relationships " +
		"dependenton blockedby inwardissuelinkblocks"},
	{fieldSuccessors, "successordetails successors successor successeurs nachfolger sucesoras sucesores succs succ successorids " +
		"successorid followedby blocks blocking outwardissuelinkblocks"},
	{fieldSequence, "sequencedafter"},
	{fieldLinkType, "linktype dependencytype relationshiptype relationtype relationship relation predecessortype"},
	{fieldLag, "lag lagtime predecessorlag decalage zeitabstand"},
	{fieldResources, "resourcenames nomsressources nomsdesressources nomsderessources ressourcennamen nombresdelosrecursos " +
		"nombresderecursos resources resourcename resource ressources ressource ressourcen recursos recurso uses assignedresources " +
		"resourcedemand assignedto crew crews trade"},
	{fieldCapacity, capacityKeys},
	{fieldRelease, "release releasedate releasetime notbefore startnoearlierthan earlieststart"},
	{fieldStartBy, "startby startnolaterthan"},
	{fieldDue, "due duedate duetime deadline finishnolaterthan echeance stichtag fechalimite"},
	{fieldConstraint, "constrainttype primaryconstraint typedecontrainte einschrankungsart tipoderestriccion"},
	{fieldConstraintAt, "constraintdate primaryconstraintdate datedecontrainte datecontrainte einschrankungstermin fechaderestriccion"},
	{fieldStart,
		"start startdate schedulestart scheduledstart plannedstart debut datededebut anfang anfangstermin comienzo inicio fechadeinicio " +
			"begindate begin starttime plannedstartdate timelinestart targetstart earlystart baselinestart"},
	{fieldFinish,
		"finish finishdate end enddate schedulefinish scheduledfinish plannedfinish plannedend fin datedefin ende endtermin fechadefin " +
			"endtime finishtime plannedfinishdate plannedenddate timelineend targetend earlyfinish baselinefinish baselineend"},
	{fieldLevel, "outlinelevel niveauhierarchique gliederungsebene niveldeesquema hierarchy level"},
	{fieldWBS, "outlinenumber wbs wbscode wbsid wbsno wbsnumber wbs# pspcode psp edt"},
	{fieldParent, "parent parentid parenttask parentkey"},
	{fieldMilestone, "milestone jalon meilenstein hito"},
	{fieldActive, "active actif aktiv activo"},
	{fieldComplete, "%complete percentcomplete complete %done %acheve %abgeschlossen %completado progress " +
		"completion %completed percentagecompleted activitycomplete durationcomplete physicalcomplete %progress progress% avancement " +
		"fortschritt"},
	{fieldStatus, "activitystatus taskstatus statuscategory status state statut etat estado"},
	{
		fieldActualStart,
		"actualstart actualstartdate datestarted startedon startedat debutreel aktuelleranfang istanfang comienzoreal inicioreal",
	},
	{
		fieldActualFinish, "actualfinish actualfinishdate actualend actualenddate completedat completeddate datecompleted completedon " +
			"datefinished finishedon finreelle aktuellesende istende finreal",
	},
	{
		fieldRemaining,
		"remainingduration remainingdur remdur remaining remainingtime dureerestante verbleibendedauer restdauer duracionrestante",
	},
	{fieldCalendar, "calendar calendarname taskcalendar activitycalendar calendrier calendrierdestaches kalender vorgangskalender calendario"},
	{fieldQuantity,
		"qty quantity units resourceqty resourcequantity resourceunits resourcecount assignmentunits crewsize headcount count demand " +
			"required unitsrequired quantite anzahl cantidad"},
	{fieldType, "activitytype tasktype issuetype worktype type"},
	{fieldConstraint2, "secondaryconstraint"},
	{fieldConstraint2At, "secondaryconstraintdate"},
}

const (
	// vagueNames may head either the names or the ids.
	vagueNames   = "task tasks activity activities job tache activite vorgang aufgabe tarea actividad"
	capacityKeys = "capacity capacities maxunits maximumunits capacitemax capacitemaximale capacite maxeinheiten maxeinh kapazitat " +
		"capacidadmaxima capacidad available availability maxunitstime unitsavailable availableunits"
)

// position returns where a list of words with spaces between them has word, or -1.
func position(list, word string) int {
	for from := 0; word != ""; from++ {
		at := strings.Index(list[from:], word)
		if at < 0 {
			break
		}
		from += at
		if end := from + len(word); (from == 0 || list[from-1] == ' ') && (end == len(list) || list[end] == ' ') {
			return from
		}
	}
	return -1
}

func among(list, word string) bool { return position(list, word) >= 0 }

// lookUp returns the field that a key stands for, and its rank among the synonyms.
func lookUp(key string) (f field, rank int) {
	for _, s := range synonyms {
		if rank := position(s.keys, key); rank >= 0 {
			return s.field, rank
		}
	}
	return "", 0
}

// words cuts a header at spaces, signs and changes of case, and folds each word
// to lower case without accents.
func words(header string) []string {
	var text strings.Builder
	previous := ' '
	for _, r := range norm.NFD.String(header) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r == '%' || r == '#':
			text.WriteString(" " + string(r) + " ")
		case unicode.IsUpper(r) && unicode.IsLower(previous), !unicode.IsLetter(r) && !unicode.IsDigit(r):
			text.WriteByte(' ')
		}
		previous = r
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			text.WriteRune(unicode.ToLower(r))
		}
	}
	return strings.Fields(text.String())
}

// Key folds a name so that case, accents and punctuation do not count.
func Key(name string) string { return strings.Join(words(name), "") }

// Columns returns the --column settings under the proper names of their fields.
// A field that is set to "none", so that no column holds it, has the empty title.
func Columns(settings map[string]string) (map[string]string, error) {
	columns := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		f, _ := lookUp(Key(name))
		var known []string
		for _, s := range synonyms {
			known = append(known, string(s.field))
			if Key(name) == Key(string(s.field)) {
				f = s.field
			}
		}
		if Key(name) == string(fieldDemands) {
			f = fieldDemands
		}
		if f == "" {
			return nil, advice.Fault(advice.Column,
				fmt.Errorf("there is no field %.40q; the fields are: %s, %s", name, strings.Join(known, ", "), fieldDemands))
		}
		columns[string(f)] = settings[name]
		if settings[name] == "none" {
			columns[string(f)] = ""
		}
	}
	return columns, nil
}
