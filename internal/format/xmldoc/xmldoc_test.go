package xmldoc

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func keepAll(_, _ string) bool { return true }

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	root, err := Parse([]byte(text), keepAll)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestParse(t *testing.T) {
	const text = "<?xml version='1.0' encoding='utf-16'?>\n<p:a>\n<b k='1>2'> x&amp;\x01y&#2;z </b>\n<skip><b>no</b></skip><b/></p:a>"
	root, err := Parse([]byte(text), func(_, name string) bool { return name != "skip" })
	if err != nil {
		t.Fatal(err)
	}
	children := slices.Collect(root.All("b"))
	if root.Prefix != "p" || root.Name != "a" || len(root.Children) != 2 || len(children) != 2 {
		t.Fatalf("the root is %+v", root)
	}
	if got := root.Value("b"); got != "x& y    z" {
		t.Errorf("the text is %q", got)
	}
	full, empty := children[0], children[1]
	if full.Line != 3 || text[full.Close:full.End] != "</b>" || text[empty.Start:empty.End] != "<b/>" || empty.Close != empty.End {
		t.Errorf("the places are %+v and %+v", full, empty)
	}
	if got := Attributes([]byte(text), full); len(got) != 1 || got[0].Value != "1>2" {
		t.Errorf("the attributes are %v", got)
	}
	if got := root.Child("none").Child("b").Value("c"); got != "" {
		t.Errorf("a missing element has the text %q", got)
	}
}

func TestRoot(t *testing.T) {
	for text, want := range map[string]string{"<!-- <x> --><p:a><cut": "a", "id,duration": "", "": ""} {
		if got := Root([]byte(text)); got != want {
			t.Errorf("%q: %q, want %q", text, got, want)
		}
	}
}

func TestFaultsAndLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth) }
	tag := func(length int) string { return "<a k='" + strings.Repeat(">", length-len("<a k=''/>")) + "'/>" }
	const size, most = 4 << 20, freeElements + 4<<20/elementBytes
	elements := func(count int) string { return "<a>" + strings.Repeat("<b/>", count-1) + "</a>" }
	padded := func(text string) string { return text + strings.Repeat(" ", size-len(text)) }
	for _, c := range []struct{ name, text, want string }{
		{"empty", "", "line 1: the XML has no elements"},
		{"cut short", "<a>\n<b>", "line 2: the XML is damaged or cut short: unexpected EOF"},
		{"crossed", "<a><b></a>", "unexpected end element </a>"},
		{"deep", nested(limits.Nesting), ""},
		{"too deep", nested(limits.Nesting + 1), "nested deeper than the limit"},
		{"long tag", tag(maxTagBytes), ""},
		{"too long a tag", tag(maxTagBytes + 1), "line 1: a tag is longer than the limit"},
		{"long text", "<a>" + strings.Repeat("'", 2*maxTagBytes) + "</a>", ""},
		{"many elements", padded(elements(most)), ""},
		{"too many elements", padded(elements(most + 1)), fmt.Sprint("line 1: there are more elements than the limit of ", most)},
	} {
		_, err := Parse([]byte(c.text), keepAll)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

func TestEditorKeepsEveryOtherByte(t *testing.T) {
	const text = "<p:a >\n  <p:b>1</p:b><!-- note -->\n  <p:d/>\n</p:a>"
	for want, change := range map[string]func(e *Editor, root *Node){
		text:                                    func(*Editor, *Node) {},
		"<p:a ><!-- note -->\n  <p:d/>\n</p:a>": func(e *Editor, root *Node) { e.Remove(root.Child("b")) },
		"<p:a >\n  <p:g><p:k>&lt;</p:k></p:g><!-- note -->\n  <p:d/>\n</p:a>": func(e *Editor, root *Node) {
			e.Replace(root.Child("b"), Group(root, "g", "k", "<", "absent", ""))
		},
		"<p:a >\n  <p:b>1</p:b><!-- note -->\n  <c/>\n  <p:d/>\n  <e/>\n</p:a>": func(e *Editor, root *Node) {
			e.Insert(root, "<e/>", nil)
			e.Insert(root, "<c/>", []string{"d"})
		},
		"<p:a >\n  <p:b>1</p:b><!-- note -->\n  <p:d><x/><y/></p:d>\n</p:a>": func(e *Editor, root *Node) {
			e.Insert(root.Child("d"), "<x/>", nil)
			e.Insert(root.Child("d"), "<y/>", nil)
		},
	} {
		e := NewEditor([]byte(text))
		change(e, mustParse(t, text))
		if got := string(e.Bytes()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
