package jsondoc

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// A Decoder fills Go values by their json tags. It is not safe for concurrent use.
type Decoder struct {
	// SkipUnknown passes over keys that the target lacks, instead of refusing them.
	SkipUnknown bool
	// TakeDates sends text under a key such as "due" to the field of "due_date", if there is one.
	TakeDates bool

	keys map[reflect.Type][]string // by field; empty for one that JSON does not set
}

// Decode stores v in the value that target points to, and calls it name in
// messages. An object must have the required keys. A key whose value is null
// counts as absent, and a field of type Value is kept for decoding later.
func (d *Decoder) Decode(v Value, name string, target any, required ...string) error {
	if err := d.decode(v, name, reflect.ValueOf(target).Elem()); err != nil {
		return err
	}
	return v.Require(required...)
}

// Require returns an error unless the object v has all the keys.
func (v Value) Require(keys ...string) error {
	for _, key := range keys {
		if v.Member(key).Absent() {
			return v.Errorf("the key %q is missing", key)
		}
	}
	return nil
}

func (d *Decoder) decode(v Value, name string, target reflect.Value) error {
	switch typed := target.Addr().Interface().(type) {
	case *Value:
		*typed = v
		return nil
	case *project.Decimal:
		var err error
		*typed, err = v.decimal(name)
		return err
	case *project.Delay:
		if err := typed.UnmarshalJSON([]byte(v.text)); err != nil {
			return v.Errorf("%s: %w", name, err)
		}
		return nil
	case json.Unmarshaler, encoding.TextUnmarshaler, *float64:
		if err := json.Unmarshal([]byte(v.text), typed); err != nil {
			return v.Errorf("%s cannot be %.40s", name, strings.Join(strings.Fields(v.text), " "))
		}
		return nil
	}
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return d.decode(v, name, target.Elem())
	case reflect.Struct:
		return d.decodeStruct(v, name, target)
	case reflect.Map:
		return d.decodeMap(v, name, target)
	case reflect.Slice, reflect.Array:
		return d.decodeList(v, name, target)
	}
	return v.decodeScalar(name, target)
}

func (v Value) decodeScalar(name string, target reflect.Value) error {
	switch {
	case target.Kind() == reflect.String:
		if !v.opens('"') {
			return v.mismatch(name, "text in quotes")
		}
		target.SetString(v.Text())
	case target.Kind() == reflect.Bool:
		if v.text != "true" && v.text != "false" {
			return v.mismatch(name, "true or false")
		}
		target.SetBool(v.text == "true")
	case target.CanInt():
		whole, err := v.whole(name)
		if err != nil {
			return err
		}
		if target.OverflowInt(whole) {
			return v.Errorf("%s %d is too large", name, whole)
		}
		target.SetInt(whole)
	default:
		return v.Errorf("%s has the unsupported type %v", name, target.Type())
	}
	return nil
}

func (v Value) decimal(name string) (project.Decimal, error) {
	if v.text == "" || v.text[0] != '-' && (v.text[0] < '0' || v.text[0] > '9') {
		return 0, v.mismatch(name, "a number")
	}
	value, err := project.ParseDecimal(v.text)
	if err != nil {
		return 0, v.Errorf("%s %w", name, err)
	}
	return value, nil
}

// whole reads an integer, which may be written as 3.0 or 1e3.
func (v Value) whole(name string) (int64, error) {
	if value, err := strconv.ParseInt(v.text, 10, 64); err == nil {
		return value, nil
	}
	value, err := v.decimal(name)
	if err == nil && value%project.One != 0 {
		err = v.mismatch(name, "a whole number")
	}
	return int64(value / project.One), err
}

func (d *Decoder) decodeStruct(v Value, name string, target reflect.Value) error {
	if !v.opens('{') {
		return v.mismatch(name, "an object")
	}
	keys := d.keysOf(target.Type())
	seen := make([]bool, len(keys))
	for key, value := range v.members() {
		text := key.Text()
		field := slices.Index(keys, text)
		if d.TakeDates && field >= 0 && target.Field(field).Kind() != reflect.String && value.opens('"') {
			field = max(field, slices.Index(keys, text+"_date"))
		}
		if field < 0 || text == "" {
			if d.SkipUnknown {
				continue
			}
			return key.Errorf("unknown key %.40q; %s", text, advice(text, keys))
		}
		if seen[field] {
			return key.Errorf("the key %q is repeated", text)
		}
		seen[field] = true
		if value.Absent() {
			continue
		}
		if err := d.decode(value, text, target.Field(field)); err != nil {
			return err
		}
	}
	return nil
}

func (d *Decoder) keysOf(t reflect.Type) []string {
	if keys, known := d.keys[t]; known {
		return keys
	}
	keys := make([]string, t.NumField())
	for k := range keys {
		if key, _, _ := strings.Cut(t.Field(k).Tag.Get("json"), ","); key != "-" {
			keys[k] = key
		}
	}
	if d.keys == nil {
		d.keys = map[reflect.Type][]string{}
	}
	d.keys[t] = keys
	return keys
}

// advice says what to write in place of an unknown key.
func advice(unknown string, keys []string) string {
	known := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return key == "" })
	for _, key := range known {
		if strings.EqualFold(key, unknown) {
			return fmt.Sprintf("keys are case-sensitive, so write %q", key)
		}
	}
	return "the keys here are " + strings.Join(known, ", ")
}

func (d *Decoder) decodeMap(v Value, name string, target reflect.Value) error {
	if !v.opens('{') {
		return v.mismatch(name, "an object")
	}
	target.Set(reflect.MakeMap(target.Type()))
	for key, value := range v.members() {
		index := reflect.ValueOf(key.Text()).Convert(target.Type().Key())
		if target.MapIndex(index).IsValid() {
			return key.Errorf("the key %.40q is repeated in %s", key.Text(), name)
		}
		item := reflect.New(target.Type().Elem()).Elem()
		if err := d.decode(value, name+"."+key.Text(), item); err != nil {
			return err
		}
		target.SetMapIndex(index, item)
	}
	return nil
}

func (d *Decoder) decodeList(v Value, name string, target reflect.Value) error {
	if !v.opens('[') {
		return v.mismatch(name, "a list")
	}
	fixed := target.Kind() == reflect.Array
	count, err := v.length(name)
	switch {
	case err != nil:
		return err
	case fixed && count != target.Len():
		return v.Errorf("%s must have exactly %d entries, not %d", name, target.Len(), count)
	case !fixed:
		target.Set(reflect.MakeSlice(target.Type(), count, count))
	}
	k := 0
	itemName := "an entry of " + name
	for item := range v.elements() {
		if err := d.decode(item, itemName, target.Index(k)); err != nil {
			return err
		}
		k++
	}
	return nil
}

// InTask marks err, which came from decoding the object v, with the task that v
// defines. The task's id may stand after the fault.
func InTask(v Value, err error) error {
	if fault, ok := errors.AsType[*project.Error](err); ok {
		task := project.Task{ID: v.Member("id").Text(), Name: v.Member("name").Text()}
		fault.Task = strings.TrimSpace(task.Label())
	}
	return err
}

// List decodes each item of a list. An empty list gives nil.
func List[T any](v Value, name string, decode func(Value, *T) error) ([]T, error) {
	count, err := v.length(name)
	if count == 0 {
		return nil, err
	}
	items := make([]T, count)
	k := 0
	for item := range v.elements() {
		if err := decode(item, &items[k]); err != nil {
			return nil, err
		}
		k++
	}
	return items, nil
}
