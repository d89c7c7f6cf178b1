//nolint:misspell // the words are in several languages
package table

import "github.com/anchorplan/anchorplan/internal/format/draft"

// languages holds every word by which a table is understood, but for the names of the units of
// time, which all formats share with worktime. To add a language, add an entry.
var languages = []language{
	{ // English
		titles: map[field]string{
			fieldID: "id taskid activityid jobid identification identifier taskcode activitycode code n no nr num number | " +
				"taskno tasknumber activityno activitynumber | # ref key row rowid uid uniqueid issuekey workitemkey issueid",
			fieldName: "name taskname activityname | title tasktitle taskdescription activitydescription description | " +
				"task tasks activity activities job | itemname workpackage",
			fieldDuration: "duration | taskduration activityduration originalduration plannedduration scheduleduration " +
				"scheduledduration nominalduration nominal dur mostlikely mostlikelyduration mostlikelytime likely likelyduration " +
				"expected expectedduration expectedtime estimatedduration estduration normalduration normaltime mostprobable estimate " +
				"atcompletionduration time length",
			fieldDeviation: "deviation overrun maxoverrun maximumoverrun maxdeviation possibleoverrun maxdelay dev",
			fieldWorst: "worst worstcase worstcaseduration worstduration pessimistic pessimisticduration pessimisticdur pessimistictime " +
				"durationworstcase durationworst durationpessimistic durationmax maxduration maximumduration",
			fieldBest: "best bestcase bestcaseduration optimistic optimisticduration optimisticdur optimistictime minduration " +
				"minimumduration",
			fieldProbability: "probability taskprobability existenceprobability probabilityofexistence probabilityofoccurrence " +
				"probabilityneeded likelihood",
			fieldChance:     "overrunchance chanceofoverrun overrunprobability probabilityofoverrun",
			fieldOfRisks:    "ofwhichrisks",
			fieldWeight:     "weight anchorweight",
			fieldMustAnchor: "mustanchor mustbeanchored anchor fixedstart",
			fieldPredecessors: "predecessordetails predecessors predecessor | preds pred predecessorids predecessorid predecessortaskids " +
				"predecessortasks predecessoractivities immediatepredecessors immediatepredecessor dependencies dependency dependson " +
				"deps depends after precededby prerequisites | relationships dependenton blockedby inwardissuelinkblocks",
			fieldSuccessors: "successordetails successors successor | succs succ successorids successorid followedby blocks blocking " +
				"outwardissuelinkblocks",
			fieldSequence: "sequencedafter",
			fieldLinkType: "linktype dependencytype relationshiptype relationtype relationship relation predecessortype",
			fieldLag:      "lag lagtime predecessorlag",
			fieldResources: "resourcenames | resources resourcename resource | uses assignedresources resourcedemand assignedto " +
				"crew crews trade",
			fieldCapacity: "capacity capacities maxunits maximumunits | available availability " +
				"maxunitstime unitsavailable availableunits",
			fieldRelease:      "release releasedate releasetime notbefore startnoearlierthan earlieststart",
			fieldStartBy:      "startby startnolaterthan",
			fieldDue:          "due duedate duetime deadline finishnolaterthan",
			fieldConstraint:   "constrainttype primaryconstraint",
			fieldConstraintAt: "constraintdate primaryconstraintdate",
			fieldStart: "start startdate schedulestart scheduledstart plannedstart | begindate begin starttime plannedstartdate " +
				"timelinestart targetstart earlystart baselinestart",
			fieldFinish: "finish finishdate end enddate schedulefinish scheduledfinish plannedfinish plannedend | endtime finishtime " +
				"plannedfinishdate plannedenddate timelineend targetend earlyfinish baselinefinish baselineend",
			fieldLevel:     "outlinelevel | hierarchy level",
			fieldWBS:       "outlinenumber wbs wbscode wbsid wbsno wbsnumber wbs#",
			fieldParent:    "parent parentid parenttask parentkey",
			fieldMilestone: "milestone",
			fieldActive:    "active",
			fieldComplete: "%complete percentcomplete complete %done | progress completion %completed percentagecompleted " +
				"activitycomplete durationcomplete physicalcomplete %progress progress%",
			fieldStatus:      "activitystatus taskstatus statuscategory status state",
			fieldActualStart: "actualstart actualstartdate datestarted startedon startedat",
			fieldActualFinish: "actualfinish actualfinishdate actualend actualenddate completedat completeddate datecompleted " +
				"completedon datefinished finishedon",
			fieldRemaining: "remainingduration remainingdur remdur remaining remainingtime",
			fieldCalendar:  "calendar calendarname taskcalendar activitycalendar",
			fieldQuantity: "qty quantity units resourceqty resourcequantity resourceunits resourcecount assignmentunits crewsize " +
				"headcount count demand required unitsrequired",
			fieldType:          "activitytype tasktype issuetype worktype type",
			fieldConstraint2:   "secondaryconstraint",
			fieldConstraint2At: "secondaryconstraintdate",
		},
		linkCodes: "FS SS FF SF",
		months:    [12]string{"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"},
		constraints: map[draft.Bound]string{
			draft.StartOn:    "muststarton mso starton mandatorystart mandstart",
			draft.StartFrom:  "startnoearlierthan snet startonorafter msoa",
			draft.StartBy:    "startnolaterthan snlt startonorbefore msob",
			draft.FinishOn:   "mustfinishon mfo finishon meo mandatoryfinish mandfin",
			draft.FinishFrom: "finishnoearlierthan fnet finishonorafter meoa",
			draft.FinishBy:   "finishnolaterthan fnlt finishonorbefore meob",
		},
		words: map[topic]string{
			soonestWords:  "assoonaspossible asap",
			latestWords:   "aslateaspossible alap",
			finishedWords: "done complete completed finished closed resolved tkcomplete",
			startedWords:  "inprogress started workingonit doing ongoing underway wip inreview tkactive",
			waitingWords: "notstarted todo open new backlog planned pending scheduled ready futuretask future upcoming " +
				"selectedfordevelopment tknotstart",
			droppedWords:  "cancelled canceled wontdo dropped",
			silentWords:   "onschedule ontrack late delayed overdue atrisk stuck blocked onhold waiting active",
			yesWords:      "y yes true",
			noWords:       "n no false",
			totalWords:    "total totals subtotal grandtotal sum",
			materialWords: "material rtmat cost consumable nonrenewable",
			fillerWords:   "in working work",
			elapsedWords:  "calendar cal elapsed",
			unconvertedWords: "year years yr yrs quarter quarters fortnight fortnights mth mths shift shifts sprint sprints " +
				"sec secs second seconds man person mandays manhours persondays",
			harmlessWords: "cost costs price budget rate amount value total work effort slack float priority note notes comment " +
				"comments remark remarks variance id uid wbs index unnamed order year phase area zone floor buffer anchored critical " +
				"summary es ef ls lf description name title color colour url mail email phone label labels tag tags " +
				"category group section column location discipline created updated reporter creator watchers votes sprint resolution " +
				"attachment attachments components version versions environment key points viewed spent ratio indicators initials " +
				"role coordinator subitems files contractor subcontractor supplier vendor company",
			scheduleWords: "start finish end date baseline actual remaining duration status percent probability min max",
			describingWords: "phase area zone floor label labels tag tags category group section location discipline sprint " +
				"components priority role coordinator contractor subcontractor supplier vendor company note notes comment comments " +
				"remark remarks description",
			resourceWords: "resource res crew team gang squad staff labour labor labourer laborer manpower workforce personnel people " +
				"person man men worker hand fte headcount engineer technician tech operator driver supervisor foreman foremen inspector " +
				"surveyor designer developer devs tester analyst specialist helper apprentice fitter pipefitter welder rigger scaffolder " +
				"electrician mechanic millwright boilermaker carpenter joiner mason bricklayer plumber painter insulator ironworker " +
				"mechanical electrical instrument civil equipment plant machine crane hoist lift forklift excavator digger dozer " +
				"bulldozer loader truck lorry van rig pump mixer compressor generator roller paver kiln oven press lathe bay dock",
			agentEndings: "ers ors ists ians ics men",
			measureWords: "no nr num number # permit ptw wo ticket ref serial seq sequence step rev revision drawing line item code " +
				"pert mean median average avg expected estimate likely sd std stdev stddev sigma deviation percentile maximum " +
				"minimum low high lower upper score rating rank risk impact severity likelihood complexity criticality factor level " +
				"stage shift unit train elevation length width height depth size volume mass weight ton tonne kg km m2 m3 meter metre " +
				"liter litre pressure temperature diameter layer door error time hour day week month year offset delay lead",
			clockWords:     "time hour clock",
			milestoneWords: "milestone gate event checkpoint",
			dayTitles:      "date day workdate shiftdate",
			craftTitles:    "trade craft crafts craftcode skill skills discipline workcenter workcentre",
			headcountTitles: "crewsize headcount teamsize gangsize crew men manpower people persons workers " +
				"noofmen noofpeople noofworkers",
			ceilingTitles:      "maximum max longest",
			kindTitles:         "kind type category class",
			vagueTitles:        "task tasks activity activities job",
			timeUnitTitles:     "durationunit durationunits timeunit timeunits unitoftime",
			unitTitles:         "unit units uom unitofmeasure",
			resourceNameTitles: "resourcename",
			resourceKindTitles: "resourcetype type",
			resourceSheets:     "resources resource resourcetable rsrc capacities capacity",
			calendarSheets:     "calendar calendars holidays daysoff nonworkingdays",
		},
	},
	{ // French
		titles: map[field]string{
			fieldID: "numero | identifiant", fieldName: "nomdelatache nom | libelle designation | tache activite", fieldDuration: "duree",
			fieldDeviation: "ecart depassement", fieldWorst: "pessimiste dureepessimiste dureemax dureemaximale pirecas",
			fieldBest: "optimiste dureeoptimiste", fieldWeight: "poids",
			fieldPredecessors: "predecesseurs predecesseur | antecedents anteriorites dependances", fieldSuccessors: "successeurs",
			fieldLag: "decalage", fieldResources: "nomsressources nomsdesressources nomsderessources | ressources ressource",
			fieldCapacity: "capacitemax capacitemaximale capacite", fieldDue: "echeance", fieldConstraint: "typedecontrainte",
			fieldConstraintAt: "datedecontrainte datecontrainte", fieldStart: "debut datededebut", fieldFinish: "fin datedefin",
			fieldLevel: "niveauhierarchique", fieldMilestone: "jalon", fieldActive: "actif", fieldComplete: "%acheve | avancement",
			fieldStatus: "statut etat", fieldActualStart: "debutreel", fieldActualFinish: "finreelle", fieldRemaining: "dureerestante",
			fieldCalendar: "calendrier calendrierdestaches", fieldQuantity: "quantite",
		},
		linkCodes: "FD DD FF DF",
		months:    [12]string{"jan", "fev", "mar", "avr", "mai", "juin", "juil", "aou", "sep", "oct", "nov", "dec"},
		constraints: map[draft.Bound]string{
			draft.StartOn: "doitcommencerle", draft.StartFrom: "debutauplustotle", draft.StartBy: "debutauplustardle",
			draft.FinishOn: "doitfinirle", draft.FinishFrom: "finauplustotle", draft.FinishBy: "finauplustardle",
		},
		words: map[topic]string{
			soonestWords: "desquepossible", latestWords: "leplustardpossible", finishedWords: "termine terminee acheve achevee",
			startedWords: "encours", waitingWords: "noncommence noncommencee afaire", droppedWords: "annule annulee",
			yesWords: "oui vrai", noWords: "non faux", materialWords: "materiel cout", fillerWords: "en ouvres",
			elapsedWords: "calendaires", unconvertedWords: "ans annees", harmlessWords: "cout couts travail marge priorite",
			scheduleWords: "fin", vagueTitles: "tache activite", unitTitles: "unite", resourceNameTitles: "nomdelaressource",
			resourceWords: "ressource equipe ouvrier personne effectif soudeur monteur electricien mecanicien macon grue pelle camion",
			agentEndings:  "eurs iens iers", measureWords: "numero permis moyenne niveau", clockWords: "heurede heure",
			milestoneWords: "jalon", dayTitles: "jour", craftTitles: "metier", headcountTitles: "effectif",
			resourceSheets: "ressources", calendarSheets: "joursferies",
		},
	},
	{ // German
		titles: map[field]string{
			fieldID: "nummer | vorgangsnr vorgangsnummer", fieldName: "vorgangsname | bezeichnung beschreibung | vorgang aufgabe",
			fieldDuration: "dauer", fieldDeviation: "abweichung uberschreitung",
			fieldWorst: "pessimistisch pessimistischedauer maximaledauer maxdauer", fieldBest: "optimistisch optimistischedauer",
			fieldWeight: "gewicht gewichtung", fieldPredecessors: "vorganger vorgaenger", fieldSuccessors: "nachfolger",
			fieldLag: "zeitabstand", fieldResources: "ressourcennamen | ressourcen", fieldCapacity: "maxeinheiten maxeinh kapazitat",
			fieldDue: "stichtag", fieldConstraint: "einschrankungsart", fieldConstraintAt: "einschrankungstermin",
			fieldStart: "anfang anfangstermin", fieldFinish: "ende endtermin", fieldLevel: "gliederungsebene", fieldWBS: "pspcode psp",
			fieldMilestone: "meilenstein", fieldActive: "aktiv", fieldComplete: "%abgeschlossen | fortschritt",
			fieldActualStart: "aktuelleranfang istanfang", fieldActualFinish: "aktuellesende istende",
			fieldRemaining: "verbleibendedauer restdauer", fieldCalendar: "kalender vorgangskalender", fieldQuantity: "anzahl",
		},
		linkCodes: "EA AA EE AE",
		months:    [12]string{"jan", "feb", "mar mrz", "apr", "mai", "jun", "jul", "aug", "sep", "okt", "nov", "dez"},
		constraints: map[draft.Bound]string{
			draft.StartOn: "mussanfangenam", draft.StartFrom: "anfangnichtfruherals", draft.StartBy: "anfangnichtspaterals",
			draft.FinishOn: "mussendenam", draft.FinishFrom: "endenichtfruherals", draft.FinishBy: "endenichtspaterals",
		},
		words: map[topic]string{
			soonestWords: "sofruhwiemoglich", latestWords: "sospatwiemoglich", finishedWords: "abgeschlossen erledigt fertig",
			startedWords: "inbearbeitung inarbeit begonnen", waitingWords: "nichtbegonnen offen geplant", droppedWords: "storniert",
			yesWords: "j ja wahr", noWords: "nein falsch", totalWords: "summe gesamt", materialWords: "kosten",
			unconvertedWords: "jahre schichten personentage", harmlessWords: "kosten arbeit puffer prioritat notizen",
			scheduleWords: "ende", vagueTitles: "vorgang aufgabe", timeUnitTitles: "zeiteinheit", unitTitles: "einheit",
			resourceWords: "ressource kolonne personal personen mitarbeiter arbeiter monteur schweißer schlosser elektriker kran bagger",
			measureWords:  "nummer mittelwert stufe", clockWords: "uhrzeit szeit zeit", milestoneWords: "meilenstein",
			dayTitles: "datum", craftTitles: "gewerk", headcountTitles: "personen mitarbeiter", kindTitles: "art",
			resourceNameTitles: "ressourcenname", resourceKindTitles: "art", resourceSheets: "ressourcen", calendarSheets: "feiertage",
		},
	},
	{ // Spanish
		titles: map[field]string{
			fieldID: "nº | identificador codigo", fieldName: "nombredetarea nombredelatarea nombre | descripcion | tarea actividad",
			fieldDuration: "duracion", fieldDeviation: "desviacion", fieldWorst: "pesimista duracionpesimista duracionmaxima peorcaso",
			fieldBest: "optimista duracionoptimista", fieldWeight: "peso",
			fieldPredecessors: "predecesoras predecesora predecesores predecesor | dependencias", fieldSuccessors: "sucesoras sucesores",
			fieldResources: "nombresdelosrecursos nombresderecursos | recursos recurso", fieldCapacity: "capacidadmaxima capacidad",
			fieldDue: "fechalimite", fieldConstraint: "tipoderestriccion", fieldConstraintAt: "fechaderestriccion",
			fieldStart: "comienzo inicio fechadeinicio", fieldFinish: "fechadefin", fieldLevel: "niveldeesquema", fieldWBS: "edt",
			fieldMilestone: "hito", fieldActive: "activo", fieldComplete: "%completado", fieldStatus: "estado",
			fieldActualStart: "comienzoreal inicioreal", fieldActualFinish: "finreal", fieldRemaining: "duracionrestante",
			fieldCalendar: "calendario", fieldQuantity: "cantidad",
		},
		linkCodes: "FC CC FF CF",
		months:    [12]string{"ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"},
		constraints: map[draft.Bound]string{
			draft.StartOn: "debecomenzarel", draft.StartFrom: "nocomenzarantesdel", draft.StartBy: "nocomenzardespuesdel",
			draft.FinishOn: "debefinalizarel", draft.FinishFrom: "nofinalizarantesdel", draft.FinishBy: "nofinalizardespuesdel",
		},
		words: map[topic]string{
			soonestWords: "loantesposible", latestWords: "lomastardeposible",
			finishedWords: "completado completada terminado terminada finalizado finalizada", startedWords: "encurso enprogreso",
			waitingWords: "noiniciado noiniciada pendiente", droppedWords: "cancelado cancelada", yesWords: "si verdadero",
			noWords: "falso", materialWords: "costo coste", elapsedWords: "naturales corridos", unconvertedWords: "anos",
			harmlessWords: "costo coste precio trabajo demora holgura prioridad notas", vagueTitles: "tarea actividad",
			unitTitles: "unidad", resourceNameTitles: "nombredelrecurso", resourceKindTitles: "tipo", resourceSheets: "recursos",
			calendarSheets: "festivos", agentEndings: "ores eros istas", measureWords: "permiso media promedio nivel",
			resourceWords: "recurso cuadrilla equipo obrero operario persona soldador electricista mecanico albanil grua camion",
			clockWords:    "horade hora", milestoneWords: "hito", dayTitles: "fecha", craftTitles: "oficio especialidad",
			headcountTitles: "personas", kindTitles: "tipo",
		},
	},
	{ // Portuguese
		recent: true,
		titles: map[field]string{
			fieldName: "nomedatarefa nome | descricao | tarefa atividade", fieldDuration: "duracao", fieldDeviation: "desvio",
			fieldWorst: "pessimista duracaopessimista duracaomaxima piorcaso", fieldBest: "otimista duracaootimista",
			fieldPredecessors: "predecessoras predecessora predecessores antecessoras", fieldSuccessors: "sucessoras sucessora sucessores",
			fieldLag: "latencia", fieldResources: "nomesdosrecursos nomesderecursos",
			fieldCapacity: "unidadesmaximas unidmaximas capacidade",
			fieldDue:      "datalimite prazofinal", fieldConstraint: "tipoderestricao", fieldConstraintAt: "datadarestricao dataderestricao",
			fieldStart: "datadeinicio", fieldFinish: "termino conclusao fim datadetermino datadefim",
			fieldLevel: "niveldaestruturadetopicos niveldedestaque", fieldWBS: "eap", fieldMilestone: "marco", fieldActive: "ativo ativa",
			fieldComplete: "%concluida %concluido", fieldStatus: "situacao", fieldActualFinish: "terminoreal conclusaoreal",
			fieldRemaining: "duracaorestante", fieldCalendar: "calendariodatarefa", fieldQuantity: "quantidade",
		},
		linkCodes: "TI II TT IT",
		months:    [12]string{"jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set. setem", "out. outub", "nov", "dez"},
		constraints: map[draft.Bound]string{
			draft.StartOn: "deveiniciarem", draft.StartFrom: "naoiniciarantesde", draft.StartBy: "naoiniciardepoisde",
			draft.FinishOn: "deveterminarem", draft.FinishFrom: "naoterminarantesde", draft.FinishBy: "naoterminardepoisde",
		},
		words: map[topic]string{
			soonestWords: "omaisbrevepossivel omaiscedopossivel", latestWords: "omaistardepossivel", finishedWords: "concluida concluido",
			startedWords: "emandamento emcurso", waitingWords: "naoiniciada naoiniciado tarefafutura pendente", yesWords: "sim verdadeiro",
			noWords: "nao", materialWords: "custo", fillerWords: "em uteis", elapsedWords: "decorridos",
			harmlessWords: "custo preco trabalho folga prioridade anotacoes observacoes", vagueTitles: "tarefa atividade",
			resourceWords: "operador pedreiro eletricista guindaste caminhao", measureWords: "permissao", milestoneWords: "marco",
			dayTitles: "data", craftTitles: "especialidade", headcountTitles: "efetivo pessoas", unitTitles: "unidade",
			resourceNameTitles: "nomedorecurso", calendarSheets: "feriados",
		},
	},
	{ // English, as databases and scripts name their columns
		recent: true,
		titles: map[field]string{
			fieldID:       "| | taskids activityids",
			fieldName:     "| | | tasknames activitynames",
			fieldDuration: "| durations",
			fieldPredecessors: "| | predecessorcode predecessorcodes predcode predid predids predecessortask predecessortaskid " +
				"predecessortaskcode predtaskcode predecessoractivity predecessoractivityid predecessorno predecessornumber",
			fieldSuccessors: "| successorcode successorcodes succcode succid succids successortask successortaskid successortaskcode " +
				"succtaskcode successoractivity successoractivityid successorno successornumber",
			fieldLinkType: "reltype predtype deptype predecessorlinktype predecessorrelationship",
			fieldLag:      "lags predlag linklag relationshiplag",
		},
	},
}
