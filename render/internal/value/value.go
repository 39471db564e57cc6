// Package value holds the values of a scene's keys as they were typed, each with the place to
// blame for it, and evaluates them as numbers and formulas.
package value

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// An Error is a fault in what the user gave, and where it is.
type Error struct {
	Place string // a file and line, a flag, or a field of some options
	Err   error
}

func (e *Error) Error() string { return e.Place + ": " + e.Err.Error() }

// Unwrap returns the fault without its place.
func (e *Error) Unwrap() error { return e.Err }

// A Value is a scalar as typed, or a list. The zero Value is one that was not given.
// A list never changes once it is in a scene, so copies may share it.
type Value struct {
	Text  string
	List  []Value // not nil for a list
	Place string  // "file:line: key", a flag, or a field of some options
	// Override is set if a flag or an option gave the value, and not the scene itself.
	Override bool
}

// ListOf makes a list of scalars that are all at one place.
func ListOf(place string, texts []string) Value {
	list := Value{Place: place, List: make([]Value, len(texts))}
	for i, text := range texts {
		list.List[i] = Value{Text: text, Place: place}
	}
	return list
}

// Errorf returns an *Error at v's place.
func (v Value) Errorf(format string, args ...any) error {
	return &Error{Place: v.Place, Err: fmt.Errorf(format, args...)}
}

// Blame gives v's place to an error that has none yet. It returns nil for nil.
func (v Value) Blame(err error) error {
	if _, placed := errors.AsType[*Error](err); placed || err == nil {
		return err
	}
	return &Error{Place: v.Place, Err: err}
}

// Split reads a scalar as a list with commas between its entries, as a flag gives one.
func (v Value) Split() Value {
	list := Value{Place: v.Place, Override: true}
	for text := range strings.SplitSeq(v.Text, ",") {
		list.List = append(list.List, Value{Text: strings.TrimSpace(text), Place: v.Place, Override: true})
	}
	return list
}

// Items returns the entries of a list. A scalar is a list of one.
func (v Value) Items() []Value {
	if v.List == nil {
		return []Value{v}
	}
	return v.List
}

// HasRows reports whether v is a list that begins with a list.
func (v Value) HasRows() bool { return len(v.List) > 0 && v.List[0].List != nil }

// Width is the length of v's first row, or 0 if it has none.
func (v Value) Width() int {
	if len(v.List) == 0 {
		return 0
	}
	return len(v.List[0].List)
}

// Found describes v for a message.
func (v Value) Found() string {
	if v.List != nil {
		return fmt.Sprintf("a list of %d", len(v.List))
	}
	return Quote(v.Text)
}

// OneOf returns v's text, which must be among two or more choices.
func (v Value) OneOf(choices ...string) (string, error) {
	if v.List == nil && slices.Contains(choices, v.Text) {
		return v.Text, nil
	}
	last := len(choices) - 1
	expected := strings.Join(choices[:last], ", ") + " or " + choices[last]
	return "", v.Errorf("expected %s, but found %s%s", expected, v.Found(), Suggest(v.Text, choices, ""))
}

// Equal reports whether two values read the same, wherever they were given.
func Equal(a, b Value) bool {
	if a.Text != b.Text || len(a.List) != len(b.List) {
		return false
	}
	// Copies of a scene share their long lists, whose entries then need no comparing.
	if len(a.List) == 0 || &a.List[0] == &b.List[0] {
		return true
	}
	return slices.EqualFunc(a.List, b.List, Equal)
}

// Each reads every one of some values, and stops at the first error.
func Each[T any](values []Value, read func(Value) (T, error)) ([]T, error) {
	results := make([]T, len(values))
	for i, v := range values {
		result, err := read(v)
		if err != nil {
			return nil, err
		}
		results[i] = result
	}
	return results, nil
}

// A Table is keys and their values.
type Table map[string]Value

// Keys lists the keys in order.
func (t Table) Keys() []string { return slices.Sorted(maps.Keys(t)) }

// Has reports whether a key is given.
func (t Table) Has(key string) bool {
	_, given := t[key]
	return given
}

// First returns the value of the first of some keys that is given.
func (t Table) First(keys ...string) (v Value, given bool) {
	i := slices.IndexFunc(keys, t.Has)
	if i < 0 {
		return Value{}, false
	}
	return t[keys[i]], true
}
