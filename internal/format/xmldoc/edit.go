package xmldoc

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
)

// An Editor changes the elements of a parsed text, and keeps every other byte. No element
// may be changed both as a whole and within.
type Editor struct {
	text  []byte
	edits []edit
	// opened gives the edit that puts content into an element of the form <a/>.
	opened map[*Node]int
}

// An edit replaces text[from:to]. Those at one place apply in the order in which they were made.
type edit struct {
	from, to     int
	with, endTag string
}

// NewEditor edits text, in which the nodes have their offsets.
func NewEditor(text []byte) *Editor { return &Editor{text: text, opened: map[*Node]int{}} }

// Bytes returns the changed text.
func (e *Editor) Bytes() []byte {
	out := make([]byte, 0, len(e.text))
	done := 0
	for _, change := range slices.SortedStableFunc(slices.Values(e.edits), func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) }) {
		out = append(append(out, e.text[done:change.from]...), change.with+change.endTag...)
		done = change.to
	}
	return append(out, e.text[done:]...)
}

func qualified(parent *Node, name string) string {
	if parent.Prefix == "" {
		return name
	}
	return parent.Prefix + ":" + name
}

// Element returns an element in the namespace of parent, around content that is XML already.
func Element(parent *Node, name, content string) string {
	return "<" + qualified(parent, name) + ">" + content + "</" + qualified(parent, name) + ">"
}

// Group is like [Element] for an element that holds one for each pair of a name and a text, unless that is empty.
func Group(parent *Node, name string, pairs ...string) string {
	var content strings.Builder
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			content.WriteString(Element(parent, pair[0], Escape(pair[1])))
		}
	}
	return Element(parent, name, content.String())
}

// Escape returns text as XML.
func Escape(text string) string {
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(text)) // a buffer does not fail
	return escaped.String()
}

// spaceBefore returns where the white space before an offset begins.
func (e *Editor) spaceBefore(offset int) int { return len(bytes.TrimRight(e.text[:offset], " \t\r\n")) }

// Replace puts some XML in the place of n.
func (e *Editor) Replace(n *Node, with string) {
	e.edits = append(e.edits, edit{from: n.Start, to: n.End, with: with})
}

// Remove takes n away, with the white space before it.
func (e *Editor) Remove(n *Node) {
	e.edits = append(e.edits, edit{from: e.spaceBefore(n.Start), to: n.End})
}

// Insert adds a child to parent: before the first child that has one of the later names, or
// else last. It is indented like its siblings, so that Remove undoes it exactly.
func (e *Editor) Insert(parent *Node, child string, later []string) {
	if parent.Close == parent.End {
		if _, open := e.opened[parent]; !open {
			e.opened[parent] = len(e.edits)
			e.edits = append(e.edits,
				edit{from: parent.End - len("/>"), to: parent.End, with: ">", endTag: "</" + qualified(parent, parent.Name) + ">"})
		}
		e.edits[e.opened[parent]].with += child
		return
	}
	at := parent.Close
	indent := ""
	if k := slices.IndexFunc(parent.Children, func(n *Node) bool { return slices.Contains(later, n.Name) }); k >= 0 {
		at = parent.Children[k].Start
	}
	if len(parent.Children) > 0 {
		first := parent.Children[0].Start
		indent = string(e.text[e.spaceBefore(first):first])
	}
	at = e.spaceBefore(at)
	e.edits = append(e.edits, edit{from: at, to: at, with: indent + child})
}
