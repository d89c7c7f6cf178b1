package page

import "net/http"

// serveBlankWorkbook sends the columns of a first project, with no rows.
func serveBlankWorkbook(w http.ResponseWriter, _ *http.Request) {
	data, err := workbook(blankSheets())
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	attach(w, file{"project.xlsx", data})
}

func blankSheets() []sheet {
	return []sheet{
		{name: "Tasks", columns: []column{
			{"ID", 10, "A short code of your choice, such as 1 or A10."},
			{"Name", 44, "What is to be done."},
			{"Duration", 12, "How long it should take, such as 5d or 4h. A bare number is in days."},
			{"Worst case", 12, "The longest that you believe it can take. You may leave it empty."},
			{"Predecessors", 22, "The IDs of the tasks that come first, such as 3;5. A link may have a type and a lag: 4SS+2d."},
			{"Resources", 32, "What it holds while it runs, such as Fitter[2], Crane."},
		}},
		{name: "Resources", columns: []column{
			{"Resource", 28, "Its name, as on the sheet Tasks."},
			{"Capacity", 12, "How many there are."},
		}},
	}
}
