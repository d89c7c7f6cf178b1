module github.com/anchorplan/anchorplan

go 1.26.0

require (
	golang.org/x/sync v0.25.0 // indirect
	gonum.org/v1/gonum v0.17.0 // indirect
)
