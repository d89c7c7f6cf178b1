package xmldoc

import (
	"encoding/xml"
	"iter"
	"strings"
)

// A Node is an element, with its place in the text.
type Node struct {
	Name, Prefix string
	Text         string // without the space around it
	Children     []*Node
	Line         int
	// The element is text[Start:End], and its end tag begins at Close. That is End if it has none.
	Start, Close, End int
}

// Parse returns the root of text with the elements that keep wants. It does not ask
// about those below one that is refused.
func Parse(text []byte, keep func(parent, name string) bool) (*Node, error) {
	d := NewDecoder(text)
	var open []*Node
	var content []byte
	skipped := 0 // the depth within an element that is not kept
	for {
		offset := int(d.InputOffset())
		token, err := d.Token()
		if err != nil {
			return nil, d.Fault(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			content = content[:0]
			if skipped > 0 || len(open) > 0 && !keep(open[len(open)-1].Name, token.Name.Local) {
				skipped++
				continue
			}
			if err := d.Keep(); err != nil {
				return nil, d.Fault(err)
			}
			open = append(open, &Node{Name: token.Name.Local, Prefix: token.Name.Space, Line: d.Line(), Start: offset})
		case xml.CharData:
			if skipped == 0 {
				content = append(content, token...)
			}
		case xml.EndElement:
			if skipped > 0 {
				skipped--
				continue
			}
			n := open[len(open)-1]
			n.Text = strings.TrimSpace(string(content))
			n.Close = offset
			n.End = int(d.InputOffset())
			content = content[:0]
			open = open[:len(open)-1]
			if len(open) == 0 {
				return n, nil
			}
			open[len(open)-1].Children = append(open[len(open)-1].Children, n)
		}
	}
}

// Attributes returns those of an element of text.
func Attributes(text []byte, n *Node) []xml.Attr {
	tag := text[n.Start:]
	token, _ := NewDecoder(tag[:tagLength(tag)]).Token() // Parse has read it
	element, _ := token.(xml.StartElement)
	return element.Attr
}

// All yields the children of a name. n may be nil.
func (n *Node) All(name string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for _, child := range n.Children {
			if child.Name == name && !yield(child) {
				return
			}
		}
	}
}

// Child returns the first child of a name, or nil. n may be nil.
func (n *Node) Child(name string) *Node {
	for child := range n.All(name) {
		return child
	}
	return nil
}

// Value returns the text of the first child of a name, or "".
func (n *Node) Value(name string) string {
	if child := n.Child(name); child != nil {
		return child.Text
	}
	return ""
}
