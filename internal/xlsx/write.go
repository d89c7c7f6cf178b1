package xlsx

import (
	"errors"
	"io"

	"github.com/anchorplan/anchorplan/project"
)

// Write writes the plan.
func Write(io.Writer, *project.Project, *project.Plan) error { return errors.ErrUnsupported }
