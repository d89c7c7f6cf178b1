// Package pmxml reads the XML export of Primavera P6. It holds the tables of XER under
// other names, so this package only renames them for package p6.
package pmxml

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/p6"
	"github.com/anchorplan/anchorplan/internal/format/xmldoc"
	"github.com/anchorplan/anchorplan/project"
)

var roots = []string{"APIBusinessObjects", "BusinessObjects"}

// Detect reports whether text is P6 XML.
func Detect(text []byte) bool { return slices.Contains(roots, xmldoc.Root(text)) }

// Read returns the project in P6 XML, given as UTF-8; opts.Project chooses among
// several. Baselines are not read. opts.Columns must come from table.Columns.
func Read(text []byte, opts project.ReadOptions) (*draft.Draft, error) {
	wanted := wantedElements()
	root, err := xmldoc.Parse(text, func(parent, name string) bool { return wanted[[2]string{parent, name}] })
	if err != nil {
		return nil, err
	}
	if err := checkProjects(root); err != nil {
		return nil, err
	}
	c := &converter{
		text: text, tables: map[string][]p6.Record{}, layouts: map[*mapping]*p6.Layout{}, calendars: map[string]*xmldoc.Node{},
		rated: map[string]bool{},
	}
	for rate := range root.All("ResourceRate") {
		c.rated[rate.Value("ResourceObjectId")] = true
	}
	c.addChildren(root)
	readHours := func(s *draft.Sketch, id string) error { return readCalendar(s, c.calendars[id]) }
	return p6.Read(&p6.File{Tables: c.tables, ReadHours: readHours}, opts)
}

// maxProjects limits the projects of a file. Each gives records to several tables, even if it is empty.
const maxProjects = 10_000

func checkProjects(root *xmldoc.Node) error {
	count := 0
	for n := range root.All("Project") {
		count++
		if count > maxProjects {
			return p6.LineError(n.Line, fmt.Errorf("there are more projects than the limit of %d", maxProjects))
		}
	}
	return nil
}

// wantedElements returns the pairs of parent and child that are read.
func wantedElements() map[[2]string]bool {
	wanted := map[[2]string]bool{}
	for _, root := range roots {
		for _, name := range holders[""] {
			wanted[[2]string{root, name}] = true
		}
	}
	for parent, names := range holders {
		for _, name := range names {
			wanted[[2]string{parent, name}] = true
		}
	}
	for parent, list := range mappings {
		for _, m := range list {
			for _, c := range m.columns {
				wanted[[2]string{parent, c.element}] = true
			}
		}
	}
	return wanted
}

// A converter turns elements into the records of XER's tables.
type converter struct {
	text      []byte
	tables    map[string][]p6.Record
	layouts   map[*mapping]*p6.Layout
	calendars map[string]*xmldoc.Node // by ObjectId
	rated     map[string]bool         // the resources that have a ResourceRate
}

func (c *converter) addChildren(owner *xmldoc.Node) {
	ownerID := owner.Value("ObjectId")
	for _, n := range owner.Children {
		switch n.Name {
		case "Project":
			c.completeProject(n)
		case "Calendar":
			c.calendars[n.Value("ObjectId")] = n
		case "ScheduleOptions":
			setDefault(n, "RelationshipLagCalendar", owner.Value("RelationshipLagCalendar"))
		}
		for k := range mappings[n.Name] {
			// Older versions state a limit on the resource itself, which rates by date override.
			if m := &mappings[n.Name][k]; n.Name != "Resource" || m.table != "RSRCRATE" || !c.rated[n.Value("ObjectId")] {
				c.add(m, n, ownerID)
			}
		}
		c.addChildren(n)
	}
}

// completeProject gives a project an id if it has none, and marks one that is there only as the far end of links.
func (c *converter) completeProject(n *xmldoc.Node) {
	setDefault(n, "ObjectId", fmt.Sprint("line ", n.Line, " at ", n.Start))
	setDefault(n, rootMark, "Y")
	isExternal := func(a xml.Attr) bool { return a.Name.Local == "external" && yesNo[a.Value] == "Y" }
	if slices.ContainsFunc(xmldoc.Attributes(c.text, n), isExternal) {
		setDefault(n, externalMark, "N")
	}
}

func setDefault(n *xmldoc.Node, name, value string) {
	if n.Value(name) == "" {
		n.Children = slices.Insert(n.Children, 0, &xmldoc.Node{Name: name, Text: value})
	}
}

var asCell = strings.NewReplacer("\t", " ", `"`, `""`)

func (c *converter) add(m *mapping, n *xmldoc.Node, ownerID string) {
	layout := c.layout(m)
	cells := make([]string, len(layout.Columns))
	length := 0
	for _, column := range m.columns {
		value := ownerID
		at := layout.Columns[column.name]
		if column.element != fromOwner {
			child := n.Child(column.element)
			if child == nil {
				continue
			}
			value = child.Text
		}
		if code, known := column.codes[value]; known {
			value = code
		}
		cells[at] = cmp.Or(cells[at], asCell.Replace(value))
		length = max(length, at+1)
	}
	c.tables[m.table] = append(c.tables[m.table], p6.Record{Layout: layout, Line: n.Line, Text: strings.Join(cells[:length], "\t")})
}

func (c *converter) layout(m *mapping) *p6.Layout {
	if c.layouts[m] == nil {
		layout := &p6.Layout{Columns: map[string]int{}, Titles: map[string]string{}}
		for _, column := range m.columns {
			if _, seen := layout.Columns[column.name]; !seen {
				layout.Columns[column.name] = len(layout.Columns)
				layout.Titles[column.name] = "<" + column.element + ">"
			}
		}
		c.layouts[m] = layout
		layout.Width = len(layout.Columns)
	}
	return c.layouts[m]
}
