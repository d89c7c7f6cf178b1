package table

import (
	"errors"
	"io"

	"github.com/anchorplan/anchorplan/project"
)

// WriteCSV writes the plan.
func WriteCSV(io.Writer, *project.Project, *project.Plan) error { return errors.ErrUnsupported }
