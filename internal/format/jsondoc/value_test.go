package jsondoc

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

// tree returns what encoding/json makes of v, with numbers as text.
func tree(v Value) any {
	switch {
	case v.opens('{'):
		object := map[string]any{}
		for key, value := range v.members() {
			object[key.Text()] = tree(value)
		}
		return object
	case v.opens('['):
		list := []any{}
		for item := range v.elements() {
			list = append(list, tree(item))
		}
		return list
	case v.opens('"'):
		return v.Text()
	case v.Absent():
		return nil
	case v.text == "true" || v.text == "false":
		return v.text == "true"
	}
	return json.Number(v.text)
}

// FuzzParse checks that a document is split exactly as encoding/json splits it.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`{"a":[1,-2.5e3,{"b":null}],"\"":"]\\","":true}`, " [ [ ] ,\r\n{ } , \"\\ud83d\\ude00\" ] ", `7`, `{"a"`, "\"\xff\"",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v, err := parse([]byte(text), nil)
		if err != nil {
			return
		}
		var want any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil || !reflect.DeepEqual(tree(v), want) {
			t.Fatalf("got %#v, want %#v (%v)", tree(v), want, err)
		}
	})
}
