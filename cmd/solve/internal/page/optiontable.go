package page

import "slices"

// kindOption is another way to do each of some tasks. Its targets are IDs, and its amount is the duration.
const kindOption = "option"

func optionSheet() sheet {
	return sheet{name: "Options", columns: []column{
		{"Task", 16, "The ID of a task."},
		{"Option", 32, "Another way to do it. The way that the project states stays too."},
		{"Duration", 12, "A length, or a share of the planned one such as 50%."},
		{"Resources", 32, "The demands that change, such as welders[5]."},
		{"Cost", 12, "What it costs beyond the planned way."},
	}}
}

// optionWorkbook writes the statements as the command's table of options, with a row for each task.
func optionWorkbook(statements []statement) ([]byte, error) {
	options := optionSheet()
	for _, s := range statements {
		for _, task := range s.Targets {
			options.rows = append(options.rows, []string{task, s.Name, s.Amount, s.Uses, s.Cost})
		}
	}
	return workbook([]sheet{options})
}

// optionStatements undoes optionWorkbook.
func optionStatements(data []byte) []statement {
	options := optionSheet()
	var statements []statement
	var above []string
	for _, row := range rowsOf(data, options)[options.name] {
		if above == nil || !slices.Equal(row[1:], above[1:]) {
			statements = append(statements, statement{Kind: kindOption, Name: row[1], Amount: row[2], Uses: row[3], Cost: row[4]})
		}
		last := &statements[len(statements)-1]
		last.Targets = append(last.Targets, row[0])
		above = row
	}
	return statements
}
